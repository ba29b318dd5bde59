/** Which marks separate the cells and the decimals. */
import { DualtreeError, option, quote } from '../../core/errors.js';
import type { ReadOptions } from '../types.js';
import type { Block } from './block.js';
import { type DecimalMark, isMissing, isMoment, isNumber, normalize } from './cells.js';
import { commonest } from './kinds.js';
import {
  COMMENT,
  type Dialect,
  isBlank,
  type Line,
  linesOf,
  type Place,
  STAMP,
  splitLine,
  splitRow,
  splitSamples,
} from './rows.js';

export const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t', space: ' ', pipe: '|' } as const;

const LINES_STUDIED = 1000;
/** Very wide rows say enough in fewer lines. */
const [CHARACTERS_STUDIED, FEWEST_STUDIED] = [2 ** 21, 8];
const STARTS_WITH_NUMBER = /^[\s"'[(,;|]*[-+\u2212]?[.,]?\d/;
/** Such as `ax:` or `flow rate = `, at the start of a cell and before a number. */
const LABEL = /(?<![^\s,;|])>?\p{L}[\p{L}\d_]{0,40}(?: \p{L}[\p{L}\d_]{0,40}){0,3} ?[:=] ?(?=[-+.]?\.?\d)/gu;

export interface LikelyRows {
  rows: Line[];
  /** The line before the first of them, which may be a comment. */
  above?: Line;
}

interface Streak {
  /** The line before it, and its last. */
  from: Place;
  to: Place;
  length: number;
  /** Whether no line follows it. */
  last: boolean;
  /** The lines of the whole text that have a digit. */
  total: number;
}

/** The longest streak of lines that have the same key, and have one. Blank lines and comments do not count. */
function longestStreak(text: string, top: Place, keyOf: (line: string) => string | false): Streak {
  let run = { from: top, to: top, length: 0, key: false as string | false };
  let [best, total, previous] = [run, 0, top];
  for (const line of linesOf(text, top)) {
    if (isBlank(line)) continue;
    if (!COMMENT.test(line.text)) {
      const key = keyOf(line.text);
      if (key !== run.key) run = { from: previous, to: line, length: 0, key };
      run.to = line;
      if (key !== false && ++run.length >= best.length) best = run;
      if (/\d/.test(line.text)) total++;
    }
    previous = line;
  }
  return { ...best, last: best === run, total };
}

/**
 * Lines that are mostly samples, found before anything is known of their cells: a long streak of lines that start with
 * a number, or else of lines with the same separators. Failing that, they are those in the middle of the text.
 */
export function likelyRows(text: string, top: Place): LikelyRows {
  const numeric = longestStreak(text, top, (line) => STARTS_WITH_NUMBER.test(line) && '');
  const { total } = numeric;
  const isLong = ({ length, last }: Streak): boolean =>
    length >= 4 && (4 * length >= total || (last && length >= FEWEST_STUDIED));
  const streak = isLong(numeric)
    ? numeric
    : longestStreak(text, top, (line) => /\d/.test(line) && line.replace(/[^,;|\t]+/g, ''));
  const found = streak === numeric || streak.length >= FEWEST_STUDIED;
  const skip = found ? 0 : Math.max(0, (total - LINES_STUDIED) >> 1);
  const end = found ? streak.to.offset + 1 : text.length;
  // Where every row starts like a comment, it is a label that does.
  const isRow = (line: Line): boolean => !COMMENT.test(line.text) || (total === 0 && /^.\w.*\d/.test(line.text));
  const likely: LikelyRows = { rows: [] };
  let [seen, characters] = [0, 0];
  for (const line of linesOf(text, found ? streak.from : top, end)) {
    if (isBlank(line)) continue;
    if (!isRow(line)) {
      if (likely.rows.length === 0) likely.above = line;
      continue;
    }
    if (seen++ < skip) continue;
    characters += line.text.length;
    const count = likely.rows.push(line);
    if (count >= LINES_STUDIED || (characters > CHARACTERS_STUDIED && count >= FEWEST_STUDIED)) break;
  }
  return likely;
}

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
      `Give ${option('decimal', 'comma')} for one column, or ${option('delimiter', 'comma')} for two.`,
  );
}

/** A single column gets a delimiter that it does not contain. */
function detectDelimiter(lines: readonly Line[], above: Line | undefined, decimal: ReadOptions['decimal']): string {
  const rows = lines.filter(({ text }) => /\d/.test(text));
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
  const isLone = ({ text }: Line): boolean => !/\s|,$/.test(text.trim()) && isNumber(text.trim());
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
    const isDecimal = decimal ? decimal === 'comma' : commaIsDecimal(data, lines[lines.indexOf(data[0]) - 1] ?? above);
    return isDecimal ? ';' : ',';
  }
  if (lone && decimal !== 'point' && data.every(({ text }) => normalize(text.trim(), ',')) && comma.splits) return ';';
  if (!space.splits || !comma.splits) return space.splits ? ' ' : ',';
  if (space.clean !== comma.clean) return space.clean > comma.clean ? ' ' : ',';
  // Whoever groups thousands with blanks has commas for decimals.
  if (comma.clean === 1 && later.some((text) => /,\d+ \d{3}\b/.test(text))) return ' ';
  // Rows such as `ok 3,75` read both ways, and only their header has one of the marks alone.
  const header = lines[lines.findIndex(({ text }) => /\d,\d/.test(text)) - 1]?.text ?? ',';
  return !header.includes(',') && splitLine(header, ' ').length === splitLine(later[0], ' ').length ? ' ' : ',';
}

/** What four in five of the values are. */
function nearlyAll(values: readonly string[]): string | undefined {
  const value = commonest(values);
  return values.filter((other) => other === value).length >= 0.8 * values.length ? value : undefined;
}

/** What follows the time stamp that a serial monitor or a logger puts before each row, whatever the row's own delimiter. */
function detectStamp(later: readonly Line[]): string | undefined {
  const after = nearlyAll(later.map(({ text }) => STAMP.exec(text)?.[2] ?? ''));
  if (after !== ' ') return after || undefined;
  // A blank is a delimiter like any other, unless the rest of the row has another.
  const rests = later.map(({ text }) => text.replace(STAMP, ''));
  const isApart = (rest: string): boolean =>
    /[,;|\t]/.test(rest) && /^([-+.\d]+\s*[,;|\t]|\p{L}\w*[:=])/u.test(rest) && !rest.split(/\s+/).every(isNumber);
  return later[later.length - 1].text.startsWith('[') || rests.every(isApart) ? after : undefined;
}

export function detectDialect(
  { rows, above }: LikelyRows,
  given: string | undefined,
  decimal: ReadOptions['decimal'],
): Dialect {
  const later = rows.slice(rows.length >> 1).filter(({ text }) => /\d/.test(text));
  const afterStamp = later.length > 0 ? detectStamp(later) : undefined;
  const unstamped = (text: string): string => (afterStamp ? text.replace(STAMP, '') : text);
  const labelled = later.length > 1 && nearlyAll(later.map(({ text }) => (unstamped(text).match(LABEL) ?? []).join()));
  const bare = rows.map((line) => ({
    ...line,
    text: labelled ? unstamped(line.text).replace(LABEL, ' ') : unstamped(line.text),
  }));
  // Whoever writes a point in the time stamp writes one in the numbers.
  const pointed = afterStamp && /:\d\d\.\d/.test(later[0].text) ? 'point' : undefined;
  const dialect: Dialect = {
    delimiter: given ?? detectDelimiter(bare, above, decimal ?? pointed),
    ...(afterStamp && { afterStamp }),
  };
  if (!labelled) return dialect;
  const split = later.slice(-50).map(({ text }) => splitRow(text, dialect));
  const labelIn = (cell = ''): string => {
    const [label = ''] = cell.match(LABEL) ?? [];
    return cell.startsWith(label) && isNumber(cell.slice(label.length)) ? label : '';
  };
  const width = commonest(split.map(({ length }) => length)) ?? 0;
  const labels = Array.from({ length: width }, (_, c) => nearlyAll(split.map((cells) => labelIn(cells[c]))) ?? '');
  return labels.some(Boolean) ? { ...dialect, labels } : dialect;
}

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
