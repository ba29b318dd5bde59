/** Where the samples are: in the longest block of rows that fit the columns. */
import { DualtreeError, option, quote } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { checkLimit, LIMITS } from '../limits.js';
import { isMissing, isMoment, isNumber, normalize } from './cells.js';
import { type ColumnType, columnTypes, filledWidth, isStrict, type LineKind, lineKinds, typeOf } from './kinds.js';
import {
  COMMENT,
  type Dialect,
  isBlank,
  type Line,
  linesOf,
  type Place,
  placeAfter,
  splitRow,
  splitSamples,
} from './rows.js';

/** So many rows show the range of a column's values. */
const FEWEST_FOR_RANGE = 8;
/** A block that another outgrows so many times may be a table of its own, even if its values are alike. */
const DWARFED = 4;
/** Rows that are studied at the top of a block, and as many again spread over it. */
const ROWS_STUDIED = 200;
const CELLS_STUDIED = 2 ** 18;
const MOST_RUNS = 2 ** 12;

export interface Block {
  /** The first row of samples. */
  first: Line;
  /** The offset past the last. */
  end: number;
  types: ColumnType[];
  /** Whether it is a single row. */
  single: boolean;
  /** Some of its rows, in order. */
  studied: string[][];
}

/** Rows with no line of text between them. */
interface Run {
  first: Line;
  last: Line;
  /** How many are samples. */
  rows: number;
  /** The nearest line of text above it. */
  heading?: Line;
  /** The lines of text and the blank lines between it and the run before. */
  distance: number;
}

interface Table {
  text: string;
  dialect: Dialect;
  types: ColumnType[];
  kindOf: (line: Line) => LineKind;
}

function findRuns({ text, kindOf }: Table, top: Place): Run[] {
  const runs: Run[] = [];
  let open: Run | undefined;
  let heading: Line | undefined;
  let distance = 0;
  for (const line of linesOf(text, top)) {
    const kind = kindOf(line);
    if (kind === 'comment') continue;
    if (kind === 'blank' || kind === 'text') distance++;
    if (kind === 'blank') continue;
    if (kind === 'text') {
      heading = line;
      if (runs.length < MOST_RUNS) open = undefined;
      continue;
    }
    if (!open) {
      open = { first: line, last: line, rows: 0, heading, distance };
      runs.push(open);
    }
    open.last = line;
    if (kind === 'samples') checkLimit(++open.rows, LIMITS.tableRows, 'row', 'Save it as a .npy array.');
    distance = 0;
  }
  return runs.filter(({ rows }) => rows > 0);
}

/** Rows of samples from the top of a run, from all along it, and its last. */
function study({ text, dialect, types, kindOf }: Table, { first, last, rows }: Run): string[][] {
  const count = Math.max(2, Math.min(ROWS_STUDIED, Math.floor(CELLS_STUDIED / types.length)));
  const stride = Math.ceil(rows / count);
  const studied: string[][] = [];
  let index = 0;
  for (const line of linesOf(text, first, last.offset + 1)) {
    const wanted = index < count || index % stride === 0 || line.offset === last.offset;
    if (wanted && kindOf(line) === 'samples') studied.push(splitSamples(line.text, dialect));
    if (!isBlank(line)) index++;
  }
  return studied;
}

function toNumber(cell = ''): number {
  return Number(normalize(cell, '.') ?? normalize(cell, ','));
}

/** How a row's numbers differ from those of other rows: one lies far outside their range, or is whole among fractions. */
function contrast(
  cells: readonly string[],
  others: readonly string[][],
  types: readonly ColumnType[],
): { far: boolean; whole: boolean } {
  const result = { far: false, whole: false };
  if (others.length < FEWEST_FOR_RANGE) return result;
  const isWhole = (cell: string): boolean => /^[+-]?\d+$/.test(cell);
  for (const [c, type] of types.entries()) {
    if (type !== 'number' || !isNumber(cells[c] ?? '')) continue;
    const column = others.map((row) => row[c] ?? '').filter(isNumber);
    if (column.length === 0) continue;
    const values = column.map(toNumber);
    const [low, high, value] = [Math.min(...values), Math.max(...values), toNumber(cells[c])];
    result.far ||= value < 2 * low - high || value > 2 * high - low;
    result.whole ||= isWhole(cells[c]) && !column.some(isWhole);
  }
  return result;
}

function resembles(line: Line, studied: readonly string[][], { dialect, types }: Table): boolean {
  const cells = splitSamples(line.text, dialect);

  const { far, whole } = contrast(cells, studied, types);
  return !far && !whole && !types.some((type, c) => type === 'empty' && cells[c]);
}

/** Whether a line has a word over each column of numbers. */
function isHeading(line: Line | undefined, { dialect, types }: Table): boolean {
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

/**
 * The longest run, and those beside it that are more of the same. The text between these is then a fault amid the
 * samples, and no reason to drop some of them.
 */
function extend(
  runs: readonly Run[],
  longest: Run,
  studied: readonly string[][],
  table: Table,
): [from: number, to: number] {
  const several = filledWidth(table.types) > 1;
  const isSmall = (run: Run): boolean => DWARFED * run.rows < longest.rows;
  const joinsAbove = (upper: Run, lower: Run): boolean => {
    // A setting in the titles, such as "Points,256", starts like a row with a label.
    if (!isStrict(table.types[0]) && splitRow(upper.last.text, table.dialect).length !== table.types.length)
      return false;
    const [upperNamed, lowerNamed] = [isHeading(upper.heading, table), isHeading(lower.heading, table)];
    if (isStrict(table.types[0]) && upperNamed && !lowerNamed && lower.distance === 1) return true;
    const apart = lower.distance > 1 || (several && lowerNamed && !upperNamed);
    return resembles(upper.last, studied, table) && !(apart && isSmall(upper));
  };
  const joinsBelow = (lower: Run): boolean =>
    resembles(lower.first, studied, table) && !(lower.distance > 1 && isSmall(lower));
  const at = runs.indexOf(longest);
  let [from, to] = [at, at];
  while (from > 0 && joinsAbove(runs[from - 1], runs[from])) from--;
  while (to + 1 < runs.length && joinsBelow(runs[to + 1])) to++;
  return [from, to];
}

/** The rows of a run up to the first that is samples beyond doubt, and one more. */
function openingRows({ text, dialect, types, kindOf }: Table, run: Run): { lines: Line[]; firm: number } {
  const lines: Line[] = [];
  let firm = -1;
  for (const line of linesOf(text, run.first, run.last.offset + 1)) {
    const kind = kindOf(line);
    if (kind === 'blank' || kind === 'comment') continue;
    lines.push(line);
    if (firm >= 0 || lines.length > LIMITS.titleLines) break;
    const full = (): boolean => splitRow(line.text, dialect).length >= filledWidth(types);
    if (kind === 'samples' && !COMMENT.test(line.text) && full()) firm = lines.length - 1;
  }
  return { lines, firm: Math.max(0, firm) };
}

/** Whether a row above the first sure one is samples too, with a gap or a fault that is reported by its line. */
function isEarlyRow(line: Line, table: Table): boolean {
  const { dialect, types, kindOf } = table;
  const cells = splitSamples(line.text, dialect);
  if (COMMENT.test(line.text)) return !/\s/.test(cells[0]);
  if (cells.length !== types.length && cells.findLastIndex(Boolean) + 1 !== filledWidth(types)) return false;
  const saysGap = (cell: string, c: number): boolean =>
    isStrict(types[c]) && (isMoment(cell) || (cell !== '' && isMissing(cell)));
  if (kindOf(line) === 'hollow') return cells.some(saysGap);
  return isStrict(types[0]) && cells[0] !== '';
}

/** Whether a first row that counts 0, 1, 2, as pandas names columns if nobody else did, holds names. */
function isNumberedHeader(line: Line, studied: readonly string[][], table: Table, warnings: string[]): boolean {
  const cells = splitSamples(line.text, table.dialect);
  const rest = studied.slice(1);
  const counts = (names: string[]): boolean => names.length > 0 && names.every((name, c) => name === String(c));
  // The name of an index is left empty.
  if (cells[0] === '' && counts(cells.slice(1))) return rest.length > 0;
  const { far, whole } = contrast(cells, rest, table.types);
  const [header, samples] = [option('header', true), option('header', false)];
  if (!counts(cells) || rest.length === 0) {
    if (far && whole)
      warnings.push(
        `line ${line.number} is unlike the rows below, and is read as samples. If it is none, give ${header}.`,
      );
    return false;
  }
  const doubt = `line ${line.number} counts ${cells.slice(0, 3).join(', ')}`;
  if (rest.length < FEWEST_FOR_RANGE) {
    if (cells.length < 3 || !rest[0].every((cell) => /[.,]/.test(cell))) return false;
    throw new DualtreeError(`${doubt}, and could be names or samples. Give ${header} or ${samples}.`);
  }
  // An axis that starts at 0 goes on in even steps.
  const [second, third] = rest.map((row) => toNumber(row[0]));
  if (second !== 0 && Math.abs(third - 2 * second) < 0.01 * Math.abs(second)) return false;
  const named = cells.length > 1 ? far || whole : far && whole;
  if (named)
    warnings.push(
      `${doubt}, and is taken for the names of the columns. If it is samples, give ${samples}; ${header} says that it is not.`,
    );
  else if (far || whole || cells.length > 1)
    warnings.push(`${doubt}, and is read as samples. If it names the columns, give ${header}.`);
  return named;
}

/** The first row of samples in a run. A row with numbers never becomes a title or the header without a word. */
function findFirst(
  run: Run,
  studied: readonly string[][],
  table: Table,
  header: boolean | undefined,
  warnings: string[],
): Line {
  const { dialect, types, kindOf } = table;
  const { lines, firm } = openingRows(table, run);
  const named = isHeading(run.heading, table);
  let first = firm;
  while (first > 0 && (named || isEarlyRow(lines[first - 1], table))) first--;
  // Dashes under the names are a rule, or units that are none.
  while (first < firm && types.length > 1 && /^[-\s,;|]+$/.test(lines[first].text)) first++;
  const above = lines[first - 1] ?? run.heading;
  const cells = above ? splitRow(above.text, dialect) : [];
  const wide = cells.length >= filledWidth(types);
  if (header ? !wide : header === undefined && !named && isNumberedHeader(lines[first], studied, table, warnings))
    first++;
  else if (header === undefined && first > 0 && !wide && kindOf(above) !== 'hollow')
    warnings.push(
      `line ${above.number} has ${counted(cells.length, 'cell')} and the rows below have ${filledWidth(types)}, so it is taken for a title.`,
    );
  if (!lines[first]) throw new DualtreeError('the table is empty: it has no row of numbers under its header.');
  return lines[first];
}

/** The row above the block, if it is samples with a word among them and not the header. */
function spoiledRow(
  first: Line,
  top: Place,
  studied: readonly string[][],
  table: Table,
  header: boolean | undefined,
): Line | undefined {
  let [upper, lower]: (Line | undefined)[] = [];
  for (const line of linesOf(table.text, top, first.offset))
    if (!isBlank(line) && !COMMENT.test(line.text)) [upper, lower] = [lower, line];
  if (!lower || header || (header === undefined && !isHeading(upper, table))) return undefined;
  const { dialect, types } = table;
  const cells = splitSamples(lower.text, dialect);
  if (cells.length !== types.length) return undefined;
  const numbers = types.some((type, c) => type === 'number' && isNumber(cells[c]));
  const labelled = types[0] === 'text' && studied.some(([label]) => label === cells[0]);
  return labelled || (numbers && resembles(lower, studied, table)) ? lower : undefined;
}

function reportLeftOut(runs: readonly Run[], block: Block, last: Line, table: Table, warnings: string[]): void {
  const { text, dialect, types } = table;
  const { first } = block;
  // Settings such as "Samples,256" fit a table whose first column is empty, and are titles beyond doubt.
  const isData = (run: Run): boolean => types[0] === 'text' || typeOf(splitRow(run.first.text, dialect)[0]) !== 'text';
  const above = runs.filter((run) => run.last.offset < first.offset && isData(run));
  if (above.length > 0) {
    const rows = above.reduce((sum, run) => sum + run.rows, 0);
    warnings.push(
      `the samples are the longest block of numbers, from line ${first.number}. The ${counted(rows, 'row')} of numbers from line ` +
        `${above[0].first.number} on ${rows === 1 ? 'stays' : 'stay'} among the titles; to transform those, save them by themselves.`,
    );
  }
  for (const line of linesOf(text, placeAfter(last))) {
    if (isBlank(line) || COMMENT.test(line.text)) continue;
    const fix = ` If it holds samples, ${option('skip', line.number - 1)} reads them.`;
    const [cell] = splitRow(line.text, dialect).filter(Boolean);
    warnings.push(
      `the text from line ${line.number} on (${quote(cell)}) is left out.${/\d/.test(text.slice(line.offset)) ? fix : ''}`,
    );
    return;
  }
}

/** `likely` are lines that are mostly samples, which give a first idea of the columns. */
export function findBlock(
  text: string,
  top: Place,
  dialect: Dialect,
  likely: readonly Line[],
  header: boolean | undefined,
  warnings: string[],
): Block {
  const types = columnTypes(likely.map((line) => splitSamples(line.text, dialect)));
  const table: Table = { text, dialect, types, kindOf: lineKinds(dialect, types) };
  const runs = findRuns(table, top);
  if (runs.length === 0)
    throw new DualtreeError(
      `its rows have no columns of numbers in common. If it is a table, give ${option('delimiter')}.`,
    );
  const longest = runs.reduce((best, run) => (run.rows >= best.rows ? run : best));
  const studied = study(table, longest);
  const [from, to] = extend(runs, longest, studied, table);
  const sure = findFirst(runs[from], studied, table, header, warnings);
  const first = spoiledRow(sure, top, studied, table, header) ?? sure;
  const { last } = runs[to];
  // A column may be empty in the lines that were seen first, and not further on.
  const later =
    studied.length > 1 && types.includes('empty') && types.length <= LIMITS.tableColumns ? columnTypes(studied) : [];
  const filledIn = types.map((type, c) => (type === 'empty' && later[c] !== 'moment' ? (later[c] ?? type) : type));
  const block = { first, end: placeAfter(last).offset, types: filledIn, single: first.offset === last.offset, studied };
  reportLeftOut(runs, block, last, table, warnings);
  return block;
}
