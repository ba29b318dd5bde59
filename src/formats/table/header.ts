/** The names and units of the columns, from the lines above the samples. */
import { counted } from '../../core/format.js';
import type { TableLayout } from '../types.js';
import type { Block } from './block.js';
import { isMoment, isNumber, unquote } from './cells.js';
import { filledWidth, isStrict } from './kinds.js';
import { roleByName } from './names.js';
import { COMMENT, type Dialect, isBlank, type Line, splitLine, splitRow } from './rows.js';

export interface Header extends Pick<TableLayout, 'titles' | 'headerPrefix' | 'units'> {
  /** Empty where a column has no name. There may be more than the rows have cells. */
  names: string[];
  /** The header's lines as they came. */
  rows: string[][];
}

const UNIT = new RegExp(
  '^([[(].*[\\])]|[mµμunkMG]?(s|V|A|g|m|Pa|Hz|N|W|T|J|Ω|ohms?|bar|l|rad)(/\\w{1,3}.?.?)?|secs?|(milli|micro|nano)?(seconds?|volts?|amps?|amperes?)|' +
    '(°|deg ?)?[CFK]|deg(rees?)?|°|%\\w*|-+|dB\\w?|a\\.?u\\.?|rpm|ppm|psi|sequence|[hmsdy]+([:./-][hmsdy]+)+|)$',
  'i',
);
/** The rows of units and the like that may stand under the names. */
const MOST_ROWS_UNDER_NAMES = 3;
/** Among blanks, a name may have its unit in brackets, or be in single quotation marks. */
const SPACED_NAME = /'[^']*'|\S+(?: [[(][^\])]*[\])])?/g;

/** A line's cells as the names of the columns, unless it is a title. */
function namesIn(text: string, dialect: Dialect, { types, first }: Block): string[] | undefined {
  const filled = filledWidth(types);
  const spaced = dialect.delimiter === ' ';
  let cells = splitRow(text, dialect);
  if (spaced && cells.length > types.length) {
    const splits = [text.match(SPACED_NAME) ?? [], text.trim().split(/\s{2,}|\t/)];
    cells = splits.find(({ length }) => length === types.length) ?? cells;
  }
  // R has no name for the row labels, nor a serial monitor for its time stamps.
  if (cells.length === filled - 1 && filled > 1 && (first.text.startsWith('"') || dialect.afterStamp))
    cells = ['', ...cells];
  // A title that is padded with delimiters has only its first cell, or its date too. One in prose has too many words.
  const isTitle = (filled > 1 && !cells.slice(1).some(Boolean)) || (cells.length === 2 && isMoment(cells[1]));
  const wider = cells.slice(types.length).some(Boolean);
  return cells.length < filled || isTitle || (wider && (spaced || types.length === 1)) ? undefined : cells.map(unquote);
}

/** Whether a row says something about the columns that the row above names. */
function describes(lower: readonly string[], upper: readonly string[], { types }: Block): boolean {
  const over = (row: readonly string[]): string[] => row.filter((_, c) => isStrict(types[c]));
  const [cells, names] = [over(lower), over(upper)];
  if (lower.every((cell) => UNIT.test(cell))) return true;
  // A row that names an axis is the names, unless the row above has done so.
  const roles = cells.map((cell) => (UNIT.test(cell) ? undefined : roleByName(cell)));
  if (roles.some((role, c) => role && role !== roleByName(names[c] ?? ''))) return false;
  const units = cells.filter((cell) => UNIT.test(cell)).length;
  const isDistinct = (row: readonly string[]): boolean => new Set(row).size === row.length;
  const repeats = !isDistinct(cells) && isDistinct(names) && names.slice(1).every(Boolean);
  return (
    2 * units > cells.length ||
    (upper.length === lower.length && (repeats || (2 * units === cells.length && units > 1)))
  );
}

/** numpy.savetxt writes its header as a comment, and a header may start with a column called #. */
function commentedNames(
  line: Line,
  dialect: Dialect,
  block: Block,
): Pick<Header, 'names' | 'headerPrefix'> | undefined {
  const [marks] = /^\s*[#%/]+ ?/.exec(line.text) ?? [''];
  const whole = splitLine(line.text, dialect.delimiter)[0] === '#' && dialect.delimiter !== ' ';
  const names = namesIn(whole ? line.text : line.text.slice(marks.length), dialect, block);
  // A setting such as "columns: 2" may have a word for each column.
  const fits = names && !names.slice(block.types.length).some(Boolean) && !/[:=]$/.test(names[0]);
  return fits ? { names, headerPrefix: whole ? '' : marks.trimStart() } : undefined;
}

/** Without a header, the labels in the rows name the columns: `ax:1.5`, or `ax: 1.5` among blanks. */
function namesByLabel({ labels }: Dialect, { types, studied }: Block): string[] {
  return types.map((type, c) => {
    const before = studied[0]?.[c - 1] ?? '';
    const labelled =
      type === 'number' && /\p{L}[:=]$/u.test(before) && studied.every((cells) => cells[c - 1] === before);
    return (labels?.[c] || (labelled ? before : '')).replace(/\s*[:=]\s*$/, '');
  });
}

/** `above` are all the lines before the block, of which the first `skipped` are titles whatever they hold. */
export function findHeader(
  above: readonly Line[],
  skipped: number,
  dialect: Dialect,
  block: Block,
  header: boolean | undefined,
  warnings: string[],
): Header {
  const { types } = block;
  const filled = filledWidth(types);
  const cellsOf = ({ text }: Line): string[] =>
    text.trim() === '' && !text.includes('\t') ? [] : splitLine(text, dialect.delimiter);
  const titlesBefore = (line?: Line): string[][] => above.slice(0, line && above.indexOf(line)).map(cellsOf);
  const lines = header === false ? [] : above.slice(skipped).filter((line) => !isBlank(line));
  const last = lines.findLastIndex(({ text }) => !COMMENT.test(text));
  const namesAt = (index: number): string[] | undefined =>
    index < 0 || COMMENT.test(lines[index].text) ? undefined : namesIn(lines[index].text, dialect, block);

  let [top, names] = [last, namesAt(last)];
  let units: string[] | undefined;
  // A row of units may have only its first.
  if (
    !names &&
    last >= 0 &&
    cellsOf(lines[last]).length >= filled &&
    cellsOf(lines[last]).every((cell) => UNIT.test(cell)) &&
    namesAt(last - 1)
  )
    names = cellsOf(lines[last]);
  while (names && filled > 1 && last - top < MOST_ROWS_UNDER_NAMES) {
    const upper = namesAt(top - 1);
    if (!upper || !describes(names, upper, block)) break;
    if (!units || names.some((cell) => !/^-*$/.test(cell))) units = names;
    [top, names] = [top - 1, upper];
  }
  if (names) {
    if (
      header === undefined &&
      top === last &&
      names.some((name, c) => types[c] === 'number' && isNumber(name)) &&
      !names.every((name) => /^\d*$/.test(name))
    )
      warnings.push(`line ${lines[last].number} is taken for the header, although it holds numbers.`);
    const rows = lines.slice(top).map(cellsOf);
    return { names, rows, headerPrefix: '', titles: titlesBefore(lines[top]), ...(units && { units }) };
  }
  const closest = lines.at(-1);
  const commented = closest && COMMENT.test(closest.text) && commentedNames(closest, dialect, block);
  if (commented) return { ...commented, rows: [], titles: titlesBefore(closest) };
  const cells = last < 0 ? [] : cellsOf(lines[last]);
  if (
    filled > 1 &&
    cells.filter(Boolean).length > 1 &&
    !isNumber(cells[0]) &&
    dialect.delimiter !== ' ' &&
    !block.single
  )
    warnings.push(
      `line ${lines[last].number} has ${counted(cells.length, 'cell')} and the rows below have ${filled}, so it is taken for a title.`,
    );
  return { names: namesByLabel(dialect, block), rows: [], titles: titlesBefore() };
}
