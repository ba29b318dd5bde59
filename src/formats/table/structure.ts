/** Where a table's titles end, which row names the columns, and which columns hold numbers. */
import { DualtreeError } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { TableLayout } from '../types.js';
import { isMissing, isMoment, isNumber } from './cells.js';
import { COMMENT, type Line, splitLine } from './rows.js';

export type ColumnType = 'number' | 'moment' | 'text' | 'empty';

export interface Structure extends Pick<TableLayout, 'titles' | 'headerPrefix' | 'units'> {
  /** The first line of samples. */
  start: Line;
  types: ColumnType[];
  /** Empty where a column has no name. */
  names: string[];
  /** Whether there is just one line of samples. */
  single: boolean;
}

interface Row extends Line {
  cells: string[];
  comment: boolean;
}

/** The first cell of a row that a spreadsheet adds under the samples. */
export const SUMMARY = /^(total|sum|summe|mean|average|min|max)\b/i;
const UNIT = /^([[(].*[\])]|[mµμunk]?(s|V|A|g|m|Pa|Hz|N|W|T)|sec|seconds?|volts?|°?[CFK]|%|-|dB|m\/s.?.?|)$/i;

function typeOf(cell: string): ColumnType {
  if (isNumber(cell)) return 'number';
  if (isMissing(cell)) return 'empty';
  return isMoment(cell) ? 'moment' : 'text';
}

function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  // Of equals, the one that comes last.
  return values.reduce<T | undefined>(
    (best, value) => ((counts.get(value) ?? 0) >= (counts.get(best as T) ?? 0) ? value : best),
    undefined,
  );
}

function columnTypes(rows: readonly Row[]): ColumnType[] {
  const numeric = rows.filter(({ cells }, i) => cells.some(isNumber) && (i === 0 || !SUMMARY.test(cells[0])));
  if (numeric.length === 0) {
    throw new DualtreeError(
      rows.length <= 1
        ? 'the table is empty: it has no row of numbers.'
        : 'it has no row of numbers. If it is a table, give --delimiter, and remove any units from its cells.',
    );
  }
  const later = numeric.slice(numeric.length >> 1);
  const width = commonest(later.map(({ cells }) => cells.length)) ?? 0;
  if (numeric.length > 1) checkLimit(width, LIMITS.tableColumns, 'column', 'Put each signal in a column, not a row.');
  const body = later.filter(({ cells }) => cells.length === width);
  return Array.from({ length: width }, (_, c) => {
    const seen = body.map(({ cells }) => typeOf(cells[c])).filter((type) => type !== 'empty');
    return commonest(seen) ?? (numeric.slice(1).some(({ cells }) => isNumber(cells[c] ?? '')) ? 'number' : 'empty');
  });
}

/** Whether a row could be samples. One with a gap could, and is reported later by its line. */
function fits({ cells }: Row, types: readonly ColumnType[]): boolean {
  const agrees = (type: ColumnType, c: number): boolean =>
    type === 'text' || type === 'empty' || [type, 'empty'].includes(typeOf(cells[c] ?? ''));
  const filled = types.length === 1 ? isMissing(cells[0]) : false;
  return (filled || cells.some(isNumber)) && types.every(agrees) && !cells.slice(types.length).some(Boolean);
}

/** pandas names its columns 0, 1, 2 if nobody else did, and leaves the index's name empty. */
function isNumberedHeader(row: Row, next: Row | undefined): boolean {
  const numbered = (cells: string[]): boolean => cells.length > 0 && cells.every((cell, c) => cell === String(c));
  if (row.cells[0] === '' && numbered(row.cells.slice(1))) return next !== undefined;
  if (row.cells.length < 3 || !numbered(row.cells) || !next?.cells.every((cell) => /[.,]/.test(cell))) return false;
  throw new DualtreeError(
    `line ${row.number} counts 0, 1, 2, and could be names or samples. Give --header or --no-header.`,
  );
}

/** The index of the first row of samples. */
function findStart(
  rows: readonly Row[],
  types: readonly ColumnType[],
  header: boolean | undefined,
  warnings: string[],
): number {
  const first = Math.max(
    0,
    rows.findIndex((row) => fits(row, types)),
  );
  const isWide = (row: Row | undefined): row is Row =>
    row !== undefined && row.cells.length >= types.findLastIndex((type) => type !== 'empty') + 1;
  if (header) return isWide(rows[first - 1]) ? first : first + 1;
  if (header === undefined && first === 0 && isNumberedHeader(rows[0], rows[1])) return 1;
  // A row with some numbers is a header only if they look like names. Otherwise it holds samples and a mistake.
  const above = rows[first - 1];
  if (!isWide(above)) return first;
  const numbers = above.cells.filter((cell, c) => types[c] === 'number' && isNumber(cell));
  const garbled = types.length === 1 && /^[+-]?\d*[.,]\d/.test(above.cells[0]);
  if (numbers.length === 0 && !garbled) return first;
  const named = isWide(rows[first - 2]) && !rows[first - 2].cells.some((cell) => cell === '' || isNumber(cell));
  if (header === false || garbled || named || isNumber(above.cells[0])) return first - 1;
  warnings.push(`line ${above.number} is taken for the header, although it holds numbers.`);
  return first;
}

export function findStructure(
  lines: readonly Line[],
  delimiter: string,
  header: boolean | undefined,
  warnings: string[],
): Structure {
  const all = lines.map((line) => ({
    ...line,
    cells: splitLine(line.text, delimiter),
    comment: COMMENT.test(line.text),
  }));
  const rows = all.filter(({ comment }) => !comment);
  const types = columnTypes(rows);
  const first = findStart(rows, types, header, warnings);
  const start = rows[first];
  if (!start) throw new DualtreeError('the table is empty: it has no row of numbers under its header.');
  const above = all.slice(0, all.indexOf(start));
  const structure = { start, types, names: types.map(() => ''), single: first === rows.length - 1 };
  const titlesUpTo = (end: number): string[][] => above.slice(0, end).map(({ cells }) => cells);

  const filled = types.findLastIndex((type) => type !== 'empty') + 1;
  const namesIn = (cells: string[]): string[] | undefined => {
    // R leaves out the name of the row labels, and a title padded with delimiters has only its first cell.
    const padded = cells.length === filled - 1 && filled > 1 && start.text.startsWith('"') ? ['', ...cells] : cells;
    const isTitle = filled > 1 && !padded.slice(1).some(Boolean);
    return padded.length >= filled && !padded.slice(types.length).some(Boolean) && !isTitle
      ? types.map((_, c) => padded[c] ?? '')
      : undefined;
  };
  if (header === false) return { ...structure, titles: titlesUpTo(above.length) };
  const last = above.findLastIndex(({ comment }) => !comment);
  const names = last < 0 ? undefined : namesIn(above[last].cells);
  if (names) {
    const upper =
      last > 0 && !above[last - 1].comment && names.every((name) => UNIT.test(name)) && namesIn(above[last - 1].cells);
    if (upper && filled > 1)
      return { ...structure, names: upper, units: names, headerPrefix: '', titles: titlesUpTo(last - 1) };
    return { ...structure, names, headerPrefix: '', titles: titlesUpTo(last) };
  }
  // numpy.savetxt writes its header as a comment, and a header may start with a column called #.
  const closest = above.at(-1);
  if (closest?.comment) {
    const [marks] = /^\s*[#%/]+ ?/.exec(closest.text) ?? [''];
    const whole = closest.cells[0] === '#' && delimiter !== ' ';
    const commented = namesIn(whole ? closest.cells : splitLine(closest.text.slice(marks.length), delimiter));
    if (commented)
      return {
        ...structure,
        names: commented,
        headerPrefix: whole ? '' : marks.trimStart(),
        titles: titlesUpTo(above.length - 1),
      };
  }
  if (
    last >= 0 &&
    filled > 1 &&
    above[last].cells.filter(Boolean).length > 1 &&
    delimiter !== ' ' &&
    !structure.single
  ) {
    warnings.push(
      `line ${above[last].number} has ${above[last].cells.length} cells and the rows below have ${filled}, so it is taken for a title.`,
    );
  }
  return { ...structure, titles: titlesUpTo(above.length) };
}
