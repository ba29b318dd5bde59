/** The rows of samples, gathered by column. */
import { DualtreeError, option, quote } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { Gaps } from '../types.js';
import { type DecimalMark, decimalPlaces, isMissing, isNumber, normalize } from './cells.js';
import { type ColumnType, type LineKind, overflows } from './kinds.js';
import { COMMENT, type Dialect, isBlank, type Line, splitSamples } from './rows.js';

interface Flaw {
  line: number;
  cell: string;
}

export interface Column {
  position: number;
  type: ColumnType;
  name: string;
  unit: string;
  /** How a message names it. */
  label: string;
  /** Gathered if the column may be kept. */
  cells?: string[];
  /** The rows whose cells were in quotation marks. */
  quoted: number[];
  /** Gathered if it may be a signal. NaN stands for a cell that is no number. */
  values?: Float64Array;
  decimals: number;
  gaps: Gaps;
  firstGap?: Flaw;
  /** The first cell that is neither a finite number nor a gap. */
  firstFault?: Flaw;
}

export function emptyColumn(position: number, type: ColumnType, name: string, unit = ''): Column {
  const label = `column ${name ? quote(name) : position + 1}`;
  return { position, type, name, unit, label, quoted: [], decimals: 0, gaps: { rows: [], cells: [] } };
}

export function describeFlaw({ line, cell }: Flaw, label: string): string {
  if (cell === '') return `line ${line} has an empty cell in ${label}.`;
  if (/^"[^"]*$/.test(cell)) return `line ${line} opens a quotation mark that is never closed, in ${label}.`;
  const infinite = isMissing(cell) || Math.abs(Number(cell.replace(',', '.'))) === Infinity;
  const what = infinite
    ? 'a finite number'
    : isNumber(cell)
      ? 'a number with the same decimal mark as the others'
      : 'a number';
  return `line ${line} has ${quote(cell)} in ${label}, which is not ${what}.`;
}

/** Returns whether the cell is a finite number, or need not be one. */
export function store(column: Column, row: number, cell: string, line: number, decimal: DecimalMark): boolean {
  column.cells?.push(cell);
  if (!column.values) return true;
  if (row === column.values.length) {
    const grown = new Float64Array(Math.max(16, 2 * row));
    grown.set(column.values);
    column.values = grown;
  }
  const text = normalize(cell, decimal);
  const value = Number(text);
  if (text !== undefined && Number.isFinite(value)) {
    column.values[row] = value;
    column.decimals = Math.max(column.decimals, Math.min(decimalPlaces(text), 400));
    return true;
  }
  column.values[row] = Number.NaN;
  if (isMissing(cell)) {
    column.firstGap ??= { line, cell };
    column.gaps.rows.push(row);
    column.gaps.cells.push(cell);
  } else column.firstFault ??= { line, cell };
  return false;
}

/** The lines amid the samples that gave no row. */
export interface Skipped {
  /** With nothing on them. */
  blank: number[];
  /** With delimiters, and nothing between them. */
  empty: number[];
  comments: Line[];
}

export interface Body {
  lines: () => Iterable<Line>;
  dialect: Dialect;
  decimal: DecimalMark;
  kindOf: (line: Line) => LineKind;
  /** The characters that it takes up. */
  size: number;
}

const MOST_COMMENTS_NOTED = 1000;

/** Fills the columns. Lines of the kinds in `asGaps` become rows of gaps. */
export function readBody(
  body: Body,
  columns: readonly Column[],
  asGaps: readonly ('blank' | 'empty')[],
): { rows: number; skipped: Skipped } {
  const { dialect, decimal, kindOf } = body;
  const textColumns = columns.filter(({ cells }) => cells).length;
  const skipped: Skipped = { blank: [], empty: [], comments: [] };
  const quoted: number[] = [];
  let rows = 0;
  for (const line of body.lines()) {
    if (isBlank(line)) {
      const kind = /\S/.test(line.text) || (dialect.delimiter === '\t' && line.text.includes('\t')) ? 'empty' : 'blank';
      if (!asGaps.includes(kind)) {
        if (skipped[kind].length <= LIMITS.tableRows) skipped[kind].push(line.number);
        continue;
      }
    } else if (COMMENT.test(line.text) && kindOf(line) === 'comment') {
      if (skipped.comments.length < MOST_COMMENTS_NOTED) skipped.comments.push(line);
      continue;
    }
    quoted.length = 0;
    const cells = isBlank(line) ? [] : splitSamples(line.text, dialect, quoted);
    checkLimit(rows + 1, LIMITS.tableRows, 'row', 'Save it as a .npy array.');
    checkLimit((rows + 1) * textColumns, 2 * LIMITS.tableRows, 'text cell', 'Remove the columns of text.');
    // A cell that is there takes a character, so this holds memory to the size of the file.
    if (rows * columns.length > 4 * body.size + 2 ** 20)
      throw new DualtreeError(
        `most of the rows up to line ${line.number} lack most of the table's ${columns.length} cells.`,
      );
    let sound = !overflows(cells, columns.length);
    for (const column of columns)
      sound = store(column, rows, cells[column.position] ?? '', line.number, decimal) && sound;
    for (const position of quoted) if (columns[position]?.cells) columns[position].quoted.push(rows);
    if (!sound) checkRow(line, cells, body, columns);
    rows++;
  }
  for (const column of columns) column.values = column.values?.subarray(0, rows);
  return { rows, skipped };
}

/** Refuses a row whose cells cannot be told to their columns, whichever of those are signals. */
function checkRow(line: Line, cells: readonly string[], { dialect, kindOf }: Body, columns: readonly Column[]): void {
  if (kindOf(line) === 'text' && !cells.some(isNumber)) {
    throw new DualtreeError(
      `line ${line.number} has ${quote(line.text.trim())} amid the samples, which is not a number. ` +
        `Remove the line, or read only what follows it with ${option('skip', line.number - 1)}.`,
    );
  }
  const last = columns.findLastIndex(({ type }) => type === 'number');
  // Among blanks, nothing shows which cell is missing.
  const short = dialect.delimiter === ' ' && cells.length > 0 && cells.length <= last;
  if (short || overflows(cells, columns.length)) {
    const width = columns.findLastIndex(({ type }) => type !== 'empty') + 1;
    throw new DualtreeError(
      `line ${line.number} has ${cells.length} cells, and the other rows have ${width}.${short ? ' Write NaN where a sample is missing.' : ''}`,
    );
  }
}

/** Draws a straight line across each run of NaNs, and a level one at either end. */
export function bridge(values: Float64Array): void {
  let known = -1;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    if (known < 0) values.fill(values[i], 0, i);
    else
      for (let k = known + 1; k < i; k++)
        values[k] = values[known] + ((values[i] - values[known]) * (k - known)) / (i - known);
    known = i;
  }
  values.fill(values[known], known + 1);
}
