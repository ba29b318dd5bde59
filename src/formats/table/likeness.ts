/** How far a row is like the others of its table. */
import { isNumber, normalize } from './cells.js';
import { type ColumnType, type LineKind, typeOf } from './kinds.js';
import { type Dialect, type Line, splitRow, splitSamples } from './rows.js';

/** So many rows show the range of a column's values. */
export const FEWEST_FOR_RANGE = 8;
/** A value so many times their range away from the others is `remote`: more than a signal settles by. */
const REMOTE_RANGES = 20;

/** Rows with no line of text between them. */
export interface Run {
  first: Line;
  last: Line;
  /** How many are samples. */
  rows: number;
  /** The nearest line of text above it. */
  heading?: Line;
  /** The lines of text and the blank lines between it and the run before. */
  distance: number;
}

export interface Table {
  text: string;
  dialect: Dialect;
  types: ColumnType[];
  kindOf: (line: Line) => LineKind;
}

export function toNumber(cell = ''): number {
  return Number(normalize(cell, '.') ?? normalize(cell, ','));
}

/** How a row's numbers differ from those of other rows: one lies far outside their range, or is whole among fractions. */
export function contrast(
  cells: readonly string[],
  others: readonly string[][],
  types: readonly ColumnType[],
): { far: boolean; remote: boolean; whole: boolean } {
  const result = { far: false, remote: false, whole: false };
  if (others.length < FEWEST_FOR_RANGE) return result;
  const isWhole = (cell: string): boolean => /^[+-]?\d+$/.test(cell);
  for (const [c, type] of types.entries()) {
    if (type !== 'number' || !isNumber(cells[c] ?? '')) continue;
    const column = others.map((row) => row[c] ?? '').filter(isNumber);
    if (column.length === 0) continue;
    const values = column.map(toNumber);
    const [low, high, value] = [Math.min(...values), Math.max(...values), toNumber(cells[c])];
    result.far ||= value < 2 * low - high || value > 2 * high - low;
    result.remote ||= high > low && Math.max(low - value, value - high) > REMOTE_RANGES * (high - low);
    result.whole ||= isWhole(cells[c]) && !column.some(isWhole);
  }
  return result;
}

export function resembles(line: Line, studied: readonly string[][], { dialect, types }: Table): boolean {
  const cells = splitSamples(line.text, dialect);
  const { far, whole } = contrast(cells, studied, types);
  return !far && !whole && !types.some((type, c) => type === 'empty' && cells[c]);
}

/** Whether a line has a word over each column of numbers. */
export function isHeading(line: Line | undefined, { dialect, types }: Table): boolean {
  if (!line) return false;
  const cells = splitRow(line.text, dialect);
  const fits = types.length === 1 || dialect.delimiter !== ' ' || cells.length === types.length;
  return (
    fits &&
    types.every(
      (type, c) =>
        type !== 'number' || (c === 0 && types.length > 1 && /^-?$/.test(cells[0])) || typeOf(cells[c]) === 'text',
    )
  );
}
