/** What a table's columns hold, and what a line is, measured by them. */
import { DualtreeError, option } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../limits.js';
import { isMissing, isMoment, isNumber } from './cells.js';
import { COMMENT, type Dialect, isBlank, type Line, splitSamples } from './rows.js';

/** A `setting` is the value of a key in the column to its left. Oscilloscopes put those beside their first samples. */
export type ColumnType = 'number' | 'moment' | 'text' | 'empty' | 'setting';

/**
 * A row of `samples` has a number, and nothing that its columns forbid. A `hollow` row has only gaps for its numbers.
 * A `faulty` row starts like samples, but has a word among them, or too many cells.
 */
export type LineKind = 'samples' | 'hollow' | 'faulty' | 'text' | 'comment' | 'blank';

/** The first cell of a row that a spreadsheet adds under the samples. */
const SUMMARY = /^(total|sum|summe|mean|average|min|max)\b/i;
const MOST_PATTERNS = 2 ** 14;

export function typeOf(cell = ''): ColumnType {
  if (isNumber(cell)) return 'number';
  if (isMissing(cell)) return 'empty';
  return isMoment(cell) ? 'moment' : 'text';
}

/** Whether a column of this type admits nothing else but gaps. */
export function isStrict(type: ColumnType): boolean {
  return type === 'number' || type === 'moment';
}

/** How many columns there are, up to the last that holds anything. */
export function filledWidth(types: readonly ColumnType[]): number {
  return types.findLastIndex((type) => type !== 'empty') + 1;
}

/** Of equals, the one that comes last. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T | undefined, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return values.reduce<T | undefined>(
    (best, value) => ((counts.get(value) ?? 0) >= (counts.get(best) ?? 0) ? value : best),
    undefined,
  );
}

function holdsSettings(rows: readonly string[][], c: number): boolean {
  const last = rows[rows.length - 1];
  const filled = rows.filter((cells) => cells[c]);
  return (
    c > 0 && !last[c] && !last[c - 1] && filled.length > 0 && filled.every((cells) => typeOf(cells[c - 1]) === 'text')
  );
}

/** The types of the columns of some rows. Titles come first, so the later half is the surer evidence. */
export function columnTypes(rows: readonly string[][]): ColumnType[] {
  const numeric = rows.filter((cells, i) => cells.some(isNumber) && (i === 0 || !SUMMARY.test(cells[0])));
  if (numeric.length === 0) {
    throw new DualtreeError(
      rows.length <= 1
        ? 'the table is empty: it has no row of numbers.'
        : `it has no row of numbers. If it is a table, give ${option('delimiter')}, and remove any units from its cells.`,
    );
  }
  const later = numeric.slice(numeric.length >> 1);
  const width = commonest(later.map((cells) => cells.length)) ?? 0;
  if (numeric.length === 1) return numeric[0].map((cell) => typeOf(cell));
  checkLimit(width, LIMITS.tableColumns, 'column', 'Put each signal in a column, not a row.');
  const body = later.filter((cells) => cells.length === width);
  const wide = numeric.filter((cells) => cells.length === width);
  return Array.from({ length: width }, (_, c) => {
    if (holdsSettings(wide, c)) return 'setting';
    const seen = body.map((cells) => typeOf(cells[c])).filter((type) => type !== 'empty');
    return commonest(seen) ?? (numeric.slice(1).some((cells) => isNumber(cells[c] ?? '')) ? 'number' : 'empty');
  });
}

/** Whether a row has cells beyond the table's columns. A comment may end it. */
export function overflows(cells: readonly string[], width: number): boolean {
  return cells.length > width && cells.slice(width).some((cell) => cell && !cell.startsWith('#'));
}

export function kindOfCells(cells: readonly string[], types: readonly ColumnType[]): LineKind {
  const seen = types.map((type, c) => (isStrict(type) ? typeOf(cells[c]) : undefined));
  const agrees = types.every((type, c) => !isStrict(type) || seen[c] === type || seen[c] === 'empty');
  const numbers = types.some((type, c) => type === 'number' && seen[c] === type);
  if (agrees && !overflows(cells, types.length)) {
    if (numbers) return 'samples';
    return isStrict(types[0]) || cells.length >= filledWidth(types) ? 'hollow' : 'text';
  }
  // Prose may start with a number.
  if (!agrees && overflows(cells, types.length) && typeOf(cells[cells.length - 1]) === 'text') return 'text';
  if (!isStrict(types[0]) || seen[0] === 'empty') return numbers ? 'faulty' : 'text';
  return seen[0] === types[0] || /^[+-]?\d*[.,]\d/.test(cells[0]) ? 'faulty' : 'text';
}

/** Tells lines apart. Lines that differ only in their digits are alike, and few are ever split. */
export function lineKinds(dialect: Dialect, types: readonly ColumnType[]): (line: Line) => LineKind {
  const known = new Map<string, LineKind>();
  const kindOf = (line: Line): LineKind => {
    if (isBlank(line)) return 'blank';
    const cells = splitSamples(line.text, dialect);
    const kind = kindOfCells(cells, types);
    if (!COMMENT.test(line.text)) return kind;
    // A label may start as a comment does.
    const labelled = types[0] === 'text' && cells.length >= filledWidth(types) && /\w/.test(cells[0]);
    return labelled && (kind === 'samples' || (kind === 'hollow' && !/\s/.test(cells[0]))) ? kind : 'comment';
  };
  return (line) => {
    const pattern = line.text.replace(/\d+/g, '0');
    const kind = known.get(pattern) ?? kindOf(line);
    if (known.size < MOST_PATTERNS) known.set(pattern, kind);
    return kind;
  };
}
