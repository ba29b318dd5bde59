/** Whether a table's numbers have a decimal point or a comma. */
import { DualtreeError, option, quote } from '../../core/errors.js';
import type { Block } from './block.js';
import { type DecimalMark, normalize } from './cells.js';
import { COMMENT, type Dialect, linesOf, splitSamples } from './rows.js';

export const DECIMAL_MARKS = { point: '.', comma: ',' } as const;

/** Gathers what the numbers of a table say about its decimal mark. */
class DecimalEvidence {
  mark: DecimalMark | undefined;
  /** The first number such as 1,234 or 1.234, which reads both ways. */
  private doubt: { cell: string; line: number } | undefined;
  private bareIntegers = false;

  see(cell: string, line: number): void {
    if (this.mark) return;
    const [point, comma] = [normalize(cell, '.'), normalize(cell, ',')];
    if (point === comma) this.bareIntegers ||= point !== undefined && point.length <= 3;
    else if (point === undefined || comma === undefined) this.mark = point === undefined ? ',' : '.';
    else this.doubt ??= { cell, line };
  }

  decide(delimiter: string, warnings: string[]): DecimalMark {
    if (this.mark || !this.doubt) return this.mark ?? '.';
    const { cell, line } = this.doubt;
    const doubt = `${quote(cell)} on line ${line} could have a decimal mark or a thousands separator`;
    const fix = `Give ${option('decimal', 'point')} or ${option('decimal', 'comma')}.`;
    // Semicolons are the delimiter of the places that write decimal commas, and group thousands with points.
    if (cell.includes(',') ? delimiter !== ';' || this.bareIntegers : delimiter === ';' && this.bareIntegers) {
      throw new DualtreeError(`${doubt}. ${fix}`);
    }
    if (delimiter === ';') warnings.push(`${doubt}, and is read as a decimal. ${fix}`);
    return cell.includes(',') ? ',' : '.';
  }
}

export function detectDecimal(
  text: string,
  { first, end, types }: Block,
  dialect: Dialect,
  warnings: string[],
): DecimalMark {
  const { delimiter } = dialect;
  if (delimiter !== ';' && !text.includes(delimiter === ',' ? '"' : ',', first.offset)) return '.';
  const evidence = new DecimalEvidence();
  for (const line of linesOf(text, first, end)) {
    if (COMMENT.test(line.text) && types[0] !== 'text') continue;
    for (const [c, cell] of splitSamples(line.text, dialect).entries())
      if (types[c] === 'number') evidence.see(cell, line.number);
    if (evidence.mark) break;
  }
  return evidence.decide(delimiter, warnings);
}
