/** How a line is cut into cells: its delimiter, a time stamp before it, and labels before its numbers. */
import { DualtreeError, option, quote } from '../../core/errors.js';
import type { ReadOptions } from '../types.js';
import { isMissing, isMoment, isNumber, normalize } from './cells.js';
import { commonest } from './kinds.js';
import type { LikelyRows } from './likely-rows.js';
import { COMMENT, type Dialect, type Line, STAMP, splitLine, splitRow } from './rows.js';

export const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t', space: ' ', pipe: '|' } as const;

/** Such as `ax:` or `flow rate = `, at the start of a cell and before a number. */
const LABEL = /(?<![^\s,;|])>?\p{L}[\p{L}\d_]{0,40}(?: \p{L}[\p{L}\d_]{0,40}){0,3} ?[:=] ?(?=[-+.]?\.?\d)/gu;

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
