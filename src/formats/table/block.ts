/** Where the samples are: in the longest block of rows that fit the columns. */
import { DualtreeError, option, quote } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { checkLimit, LIMITS } from '../limits.js';
import { findFirst, spoiledRow } from './first-row.js';
import { type ColumnType, columnTypes, filledWidth, isStrict, lineKinds, typeOf } from './kinds.js';
import { isHeading, type Run, resembles, type Table } from './likeness.js';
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
