/** Where the header ends and the samples begin, when the rows there could be either. */
import { DualtreeError, option } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { LIMITS } from '../limits.js';
import { isMissing, isMoment, isNumber } from './cells.js';
import { filledWidth, isStrict } from './kinds.js';
import { contrast, FEWEST_FOR_RANGE, isHeading, type Run, resembles, type Table, toNumber } from './likeness.js';
import { COMMENT, isBlank, type Line, linesOf, type Place, splitRow, splitSamples } from './rows.js';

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

function unlikeTheRest({ number }: Line, fix: string): string {
  return `line ${number} is unlike the rows below, and is read as samples. If it is none, ${fix}.`;
}

/** Whether a first row that counts 0, 1, 2, as pandas names columns if nobody else did, holds names. */
function isNumberedHeader(line: Line, studied: readonly string[][], table: Table, warnings: string[]): boolean {
  const cells = splitSamples(line.text, table.dialect);
  const rest = studied.slice(1);
  const counts = (names: string[]): boolean => names.length > 0 && names.every((name, c) => name === String(c));
  // The name of an index is left empty.
  if (cells[0] === '' && counts(cells.slice(1))) return rest.length > 0;
  const { far, remote, whole } = contrast(cells, rest, table.types);
  const [header, samples] = [option('header', true), option('header', false)];
  if (!counts(cells) || rest.length === 0) {
    if (remote || (far && whole)) warnings.push(unlikeTheRest(line, `give ${header}`));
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
export function findFirst(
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
  if (named && header === undefined) {
    // Some programs count the samples under their names.
    const { remote, whole } = contrast(splitSamples(lines[first].text, dialect), studied.slice(1), types);
    if (remote && whole) warnings.push(unlikeTheRest(lines[first], 'remove it'));
  }
  return lines[first];
}

/** The row above the block, if it is samples with a word among them and not the header. */
export function spoiledRow(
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
