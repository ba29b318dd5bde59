/** Which marks separate the cells and the decimals. */
import { DualtreeError, quote } from '../../core/errors.js';
import { type DecimalMark, isMissing, isMoment, isNumber, normalize } from './cells.js';
import { COMMENT, type Line, splitLine } from './rows.js';

export const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t', space: ' ', pipe: '|' } as const;

/** Whether a delimiter splits most rows and bares a number in them, and what share of the cells then make sense. */
function trial(lines: readonly string[], delimiter: string): { splits: boolean; clean: number } {
  const rows = lines.map((line) => splitLine(line, delimiter).slice(0, 200));
  const cells = rows.flat();
  const split = rows.filter((row) => row.length > 1 && row.some(isNumber));
  const clean = cells.filter((cell) => isNumber(cell) || isMissing(cell) || isMoment(cell));
  return { splits: split.length > 0 && 2 * split.length >= rows.length, clean: clean.length / cells.length };
}

/** For lines such as `1,5`: true if the comma is a decimal mark, and false if it parts two columns. */
function commaIsDecimal(data: readonly Line[], above: Line | undefined): boolean {
  const pairs = data.map(({ text }) => text.trim().split(','));
  const names = above && splitLine(above.text, ',').length;
  const bare = pairs.filter((pair) => pair.length === 1).length;
  // A name such as "Current, mA" has a comma of its own, and a blank after it that the numbers lack.
  const twoNames = names === 2 && !above?.text.includes(', ');
  if (twoNames) return false;
  if (bare > 0 || pairs.some(([whole, part]) => whole === '-0' || /^0\d/.test(part))) return true;
  const [first, second] = pairs.map(([whole]) => Number(whole));
  const counts = second > first && pairs.every(([whole], i) => Number(whole) === first + i * (second - first));
  if (pairs.length >= 3 && counts) return false;
  if (above && names === 1 && !COMMENT.test(above.text)) return true;
  throw new DualtreeError(
    `${quote(data[0].text)} on line ${data[0].number} could be one number or two. ` +
      'Give --decimal comma for one column, or --delimiter comma for two.',
  );
}

/** A single column gets a delimiter that it does not contain. */
export function detectDelimiter(lines: readonly Line[], decimal: DecimalMark | undefined): string {
  const rows = lines.filter(({ text }) => !COMMENT.test(text) && /\d/.test(text));
  // Titles come first, so the later half is the surer evidence.
  const later = rows.slice(rows.length >> 1).map(({ text }) => text);
  const unmistakable = ['\t', ';', '|'].find((mark) => trial(later, mark).splits);
  const [comma, space] = [trial(later, ','), trial(later, ' ')];
  if (unmistakable === '\t') {
    // Tabs may only pad cells that commas, semicolons or blanks separate.
    const clean = trial(later, '\t').clean;
    const padded = [';', ','].find((mark) => later.every((text) => text.includes(`${mark}\t`)));
    const aligned =
      later.some((text) => text.includes('\t\t')) &&
      new Set(later.map((text) => splitLine(text, '\t').length)).size > 1;
    return padded ?? (space.clean === 1 && (clean < 1 || aligned) ? ' ' : '\t');
  }
  if (unmistakable) return unmistakable;
  const isLone = ({ text }: Line): boolean => !/\s/.test(text.trim()) && isNumber(text.trim());
  const data = rows.filter(isLone);
  const others = rows.filter((line) => !isLone(line));
  const lone =
    data.length > 0 &&
    !others.some(({ text }) => /^[+-]?\d[^\s,]*,\S/.test(text)) &&
    others.filter(({ number }) => number > data[0].number).length <= data.length / 10;
  if (
    lone &&
    data.every(({ text }) => /^[^,.]*(,[^,.]*)?$/.test(text)) &&
    data.some(({ text }) => text.includes(','))
  ) {
    const isDecimal = decimal ? decimal === ',' : commaIsDecimal(data, lines[lines.indexOf(data[0]) - 1]);
    return isDecimal ? ';' : ',';
  }
  if (lone && decimal !== '.' && data.every(({ text }) => normalize(text.trim(), ',')) && comma.splits) return ';';
  if (space.splits && (!comma.splits || (space.clean === 1 && comma.clean < 1))) return ' ';
  return ',';
}

/** Gathers what the numbers of a table say about its decimal mark. */
export class DecimalEvidence {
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
    const fix = 'Give --decimal point or --decimal comma.';
    // Semicolons are the delimiter of the places that write decimal commas, and group thousands with points.
    if (cell.includes(',') ? delimiter !== ';' || this.bareIntegers : delimiter === ';' && this.bareIntegers) {
      throw new DualtreeError(`${doubt}. ${fix}`);
    }
    if (delimiter === ';') warnings.push(`${doubt}, and is read as a decimal. ${fix}`);
    return cell.includes(',') ? ',' : '.';
  }
}
