/** The rows of samples, gathered by column. */
import { DualtreeError, quote } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../limits.js';
import { type DecimalMark, decimalPlaces, isMissing, isMoment, isNumber, normalize } from './cells.js';
import { forEachRow } from './rows.js';
import { type Structure, SUMMARY } from './structure.js';

export interface Column {
  position: number;
  name: string;
  /** How a message names it. */
  label: string;
  /** Gathered if the column may be kept. */
  cells?: string[];
  /** Gathered if it may be a signal. NaN stands for a cell that is no number. */
  values?: Float64Array;
  decimals: number;
  /** The first cell that is no finite number. */
  fault?: string;
}

export function faultIn(cell: string, line: number, label: string): string {
  if (cell === '')
    return `line ${line} has an empty cell in ${label}. Fill it, remove the row, or choose others with --columns.`;
  const what =
    isMissing(cell) || Math.abs(Number(cell.replace(',', '.'))) === Infinity
      ? 'a finite number'
      : isNumber(cell)
        ? 'a number with the same decimal mark as the others'
        : 'a number';
  return `line ${line} has ${quote(cell)} in ${label}, which is not ${what}.`;
}

function store(column: Column, row: number, cell: string, line: number, decimal: DecimalMark): void {
  column.cells?.push(cell);
  if (!column.values) return;
  if (row === column.values.length) {
    const grown = new Float64Array(Math.max(16, 2 * row));
    grown.set(column.values);
    column.values = grown;
  }
  const text = normalize(cell, decimal);
  const value = Number(text);
  column.values[row] = value;
  if (text !== undefined && Number.isFinite(value))
    column.decimals = Math.max(column.decimals, Math.min(decimalPlaces(text), 400));
  else column.fault ??= faultIn(cell, line, column.label);
}

/** Fills the columns, and returns the number of rows. Notes and totals at the very end are left out. */
export function readBody(
  body: string,
  { start, types }: Structure,
  { delimiter, decimal }: { delimiter: string; decimal: DecimalMark },
  columns: readonly Column[],
  warnings: string[],
): number {
  const textColumns = columns.filter(({ cells }) => cells).length;
  const isNote = (cells: string[]): boolean =>
    types[0] !== 'text' &&
    !isMissing(cells[0]) &&
    !/^[+-]?[.,]?\d/.test(cells[0]) &&
    !isNumber(cells[0]) &&
    !isMoment(cells[0]) &&
    (SUMMARY.test(cells[0]) || !cells.some(isNumber));
  let [rows, previousLine, gaps, firstGap] = [0, start.number - 1, 0, 0];
  let note: { cell: string; line: number } | undefined;
  forEachRow(body, delimiter, start.number, (cells, line) => {
    if (isNote(cells)) {
      note ??= { cell: cells[0], line };
      return;
    }
    if (note) throw new DualtreeError(faultIn(note.cell, note.line, columns[0].label));
    if (cells.length > types.length && cells.slice(types.length).some((cell) => cell && !cell.startsWith('#'))) {
      throw new DualtreeError(`line ${line} has ${cells.length} cells, and the other rows have ${types.length}.`);
    }
    checkLimit(rows + 1, LIMITS.tableRows, 'row', 'Save it as a .npy array.');
    checkLimit((rows + 1) * textColumns, 2 * LIMITS.tableRows, 'text cell', 'Remove the columns of text.');
    for (const column of columns) store(column, rows, cells[column.position] ?? '', line, decimal);
    if (line > previousLine + 1 && gaps++ === 0) firstGap = previousLine + 1;
    previousLine = line;
    rows++;
  });
  if (note) warnings.push(`the text from line ${note.line} on (${quote(note.cell)}) is left out.`);
  // In a single column, an empty row and an empty cell look the same.
  if (types.length === 1 && gaps > 0 && gaps < rows - 1) {
    warnings.push(`line ${firstGap} holds no sample and is skipped. If a sample is missing there, fill it in.`);
  }
  for (const column of columns) column.values = column.values?.subarray(0, rows);
  return rows;
}
