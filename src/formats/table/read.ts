/** A table from its text: the dialect, the block of samples, the header above it, and then the columns. */
import { checkChoice, checkInteger } from '../../core/checks.js';
import { DualtreeError, option, quote } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { type ByteSource, readAll } from '../byte-source.js';
import { checkLimit, LIMITS } from '../limits.js';
import { checkFinite } from '../samples.js';
import { decodeText, detectEncoding, garbledWord, hasByteOrderMark } from '../text.js';
import type { Channel, KeptColumn, ReadOptions, ReadResult, TableLayout, TableSource } from '../types.js';
import { type Block, findBlock } from './block.js';
import { type Body, bridge, type Column, describeFlaw, emptyColumn, readBody, type Skipped, store } from './body.js';
import { isMissing, isNumber } from './cells.js';
import { chosenPositions, prepareColumns, type Sorted, sortColumns } from './columns.js';
import { DELIMITERS, detectDecimal, detectDialect, likelyRows } from './dialect.js';
import { findHeader, type Header } from './header.js';
import { kindOfCells, lineKinds } from './kinds.js';
import {
  checkLineLengths,
  type Dialect,
  isBlank,
  type Line,
  linesOf,
  type Place,
  placeAfter,
  splitSamples,
} from './rows.js';

const TOP: Place = { number: 1, offset: 0 };
const BRIDGE = option('gaps', 'bridge');

async function readText(
  input: ByteSource,
  encoding: string | undefined,
  warnings: string[],
): Promise<{ text: string; marked: boolean }> {
  const unknown =
    'its format is not known. dualtree reads WAV and other audio, PNG, JPEG, TIFF, WebP, NPY, NPZ and text tables.';
  const head = await input.peek(4096);
  if (!decodeText(head, encoding) && (head.length > 3 || !hasByteOrderMark(head))) throw new DualtreeError(unknown);
  const bytes = await readAll(input, LIMITS.tableBytes, 'Save it as a .npy array.');
  const detected = encoding ?? detectEncoding(bytes);
  const text = decodeText(bytes, detected);
  if (text === undefined) throw new DualtreeError(unknown);
  const garbled = garbledWord(text, encoding === undefined && detected === 'windows-1252');
  if (garbled) {
    warnings.push(
      `read as ${detected}, it has text such as ${quote(garbled)}. Give ${option('encoding')} with its code page, such as shift_jis, gbk or windows-1251.`,
    );
  }
  return { text, marked: hasByteOrderMark(bytes) || detected !== 'utf-8' };
}

function linesAbove(text: string, end: number, most = Infinity): Line[] {
  const lines: Line[] = [];
  for (const line of linesOf(text, TOP, end)) {
    if (line.number > most) break;
    checkLimit(lines.push(line), LIMITS.titleLines, 'line', 'That is for the titles above the samples: remove them.');
  }
  return lines;
}

interface Structure {
  dialect: Dialect;
  block: Block;
  header: Header;
  /** Where the body starts: after the header, and so perhaps with empty rows. */
  start: Place;
}

function findStructure(
  text: string,
  skipped: readonly Line[],
  declared: string | undefined,
  options: ReadOptions,
  warnings: string[],
): Structure {
  const top = skipped.length > 0 ? placeAfter(skipped[skipped.length - 1]) : TOP;
  const likely = likelyRows(text, top);
  const attempt = (dialect: Dialect, notes: string[]): Structure => {
    const block = findBlock(text, top, dialect, likely.rows, options.header, notes);
    const above = linesAbove(text, block.first.offset);
    const header = findHeader(above, skipped.length, dialect, block, options.header, notes);
    const last = header.headerPrefix === undefined ? undefined : above.findLast((line) => !isBlank(line));
    return { dialect, block, header, start: last ? placeAfter(last) : block.first };
  };
  const delimiter = options.delimiter ? DELIMITERS[options.delimiter] : declared;
  const { labels, ...plain } = detectDialect(likely, delimiter, options.decimal);
  if (!labels) return attempt(plain, warnings);
  const notes: string[] = [];
  const structure = attempt({ ...plain, labels }, notes);
  // Under a name of its own and beside plain numbers, a column such as id=5 is text.
  const { header, block } = structure;
  if (header.headerPrefix === '' && block.types.some((type, c) => type === 'number' && !labels[c]))
    return attempt(plain, warnings);
  warnings.push(...notes);
  return structure;
}

interface Columns extends Pick<Sorted, 'signals' | 'rate'> {
  kept: KeptColumn[];
  /** The names of all the columns that are written back. */
  names: string[];
}

/** One row of samples, perhaps after a label. */
function readRow({ first }: Block, { dialect, decimal }: Body): Columns {
  const cells = splitSamples(first.text, dialect);
  while (cells.at(-1) === '') cells.pop();
  const labelled = /^\p{L}/u.test(cells[0]) && !isMissing(cells[0]);
  const start = labelled ? 1 : 0;
  const signal = emptyColumn(start, 'number', labelled ? cells[0] : 'row');
  signal.values = new Float64Array(cells.length - start);
  for (let c = start; c < cells.length; c++) {
    const flawed = signal.firstFault ?? signal.firstGap;
    store(signal, c - start, cells[c], first.number, decimal);
    if (flawed !== (signal.firstFault ?? signal.firstGap)) signal.label = `column ${c + 1}`;
  }
  return {
    signals: [signal],
    kept: labelled ? [{ name: '', position: 0, cells: [cells[0]] }] : [],
    rate: undefined,
    names: [],
  };
}

/** Says which lines amid the samples gave no row, unless an axis shows that none is missing. */
function reportSkipped(
  { blank, empty, comments }: Skipped,
  rows: number,
  complete: boolean,
  body: Body,
  block: Block,
  warnings: string[],
): void {
  const amid = blank.filter((line) => line > block.first.number);
  // A blank line after every row is just a way to end lines.
  if (!complete && amid.length > 0 && amid.length < rows - 1) {
    const fix = block.types.length === 1 ? `give ${BRIDGE}` : 'write NaN in each column';
    warnings.push(`line ${amid[0]} holds no sample and is skipped. If a sample is missing there, ${fix}.`);
  }
  if (!complete && empty.length > 0)
    warnings.push(
      `line ${empty[0]} has only empty cells and is skipped. If samples are missing there, give ${BRIDGE}.`,
    );
  const holdsRow = ({ text }: Line): boolean =>
    kindOfCells(splitSamples(text.replace(/^[\s#%/]+/, ''), body.dialect), block.types) === 'samples';
  const dropped = comments.filter((line) => line.number > block.first.number && (!complete || holdsRow(line)));
  if (dropped.length > 0) {
    const more = dropped.length > 1 ? `, like ${dropped.length - 1} more` : '';
    warnings.push(`line ${dropped[0].number} amid the samples is a comment, and is left out${more}.`);
  }
}

function toKept({ name, position, cells = [], quoted }: Column): KeptColumn {
  return { name, position, cells, ...(quoted.length > 0 && { quoted: quoted.length === cells.length || quoted }) };
}

function readColumns(body: Body, { block, header }: Structure, options: ReadOptions, warnings: string[]): Columns {
  const chosen =
    options.columns &&
    chosenPositions(
      options.columns,
      block.types.map((_, c) => header.names[c] ?? ''),
    );
  const read = (asGaps: ('blank' | 'empty')[]) => {
    const columns = prepareColumns(block, header, chosen);
    const notes: string[] = [];
    return { columns, notes, ...readBody(body, columns, asGaps), ...sortColumns(columns, chosen, notes) };
  };
  let result = read([]);
  const { blank, empty } = result.skipped;
  const isAmid = (line: number): boolean => line > block.first.number;
  // In a single column, a blank line and an empty cell look the same.
  const blanks = options.gaps && block.types.length === 1 && blank.some(isAmid) && blank.length < result.rows - 1;
  if (!result.complete && (blanks || empty.some((line) => options.gaps || isAmid(line))))
    result = read(blanks ? ['blank', 'empty'] : ['empty']);
  const { columns, signals, rate, notes } = result;
  reportSkipped(result.skipped, result.rows, result.complete, body, block, warnings);
  warnings.push(...notes.filter((text) => options.rate === undefined || !text.includes(' rate')));
  const isSignal = new Set(signals);
  // Neither a delimiter at the end of each line makes a column, nor a name with nothing under it.
  const holds = (column: Column): boolean =>
    isSignal.has(column) ||
    Boolean(column.cells?.some(Boolean)) ||
    (column.name !== '' && column.position < block.types.length);
  const written = columns.slice(0, columns.findLastIndex(holds) + 1);
  return {
    signals,
    rate,
    kept: written.filter((column) => !isSignal.has(column)).map(toKept),
    names: written.map(({ name }) => name),
  };
}

/** Refuses the first cell that is no sample, and says how to get past a gap. */
function checkSignals(signals: readonly Column[], bridging: boolean): void {
  const flaws = signals.flatMap(({ firstFault, firstGap, label }) =>
    [firstFault, bridging ? undefined : firstGap].flatMap((flaw) => (flaw ? [{ ...flaw, label }] : [])),
  );
  if (flaws.length === 0) return;
  const first = flaws.reduce((earliest, flaw) => (flaw.line < earliest.line ? flaw : earliest));
  const others = signals.length > 1 ? `, or choose others with ${option('columns')}` : '';
  const fix = isMissing(first.cell)
    ? ` Give ${BRIDGE} to bridge the gaps and write them back as they are${others}.`
    : '';
  throw new DualtreeError(describeFlaw(first, first.label) + fix);
}

function toChannel(
  { values = new Float64Array(0), name, position, gaps, label }: Column,
  { precision }: ReadOptions,
): Channel {
  if (gaps.rows.length === values.length) throw new DualtreeError(`${label} has no number at all.`);
  if (gaps.rows.length > 0) bridge(values);
  const data = precision === 'float32' ? Float32Array.from(values) : values.slice();
  const channel = { name: name || `column ${position + 1}`, data, shape: [data.length] };
  checkFinite(channel, `in float32, ${label}`);
  return channel;
}

function checkTableOptions({ decimal, delimiter, gaps, skip }: ReadOptions): void {
  if (decimal !== undefined) checkChoice('decimal', decimal, ['point', 'comma']);
  if (delimiter !== undefined) checkChoice('delimiter', delimiter, Object.keys(DELIMITERS));
  if (gaps !== undefined) checkChoice('gaps', gaps, ['bridge']);
  if (skip !== undefined) checkInteger('skip', skip, 0, LIMITS.titleLines);
}

export async function readTable(input: ByteSource, options: ReadOptions): Promise<ReadResult> {
  checkTableOptions(options);
  const warnings: string[] = [];
  const { text: raw, marked } = await readText(input, options.encoding, warnings);
  let text = raw.replace(/\r\r?\n?/g, '\n');
  // Excel's own note of the delimiter.
  const declared = /^"?sep=([,;\t|])"?$/im.exec(text.slice(0, 8));
  if (declared) text = text.slice(declared[0].length);
  checkLineLengths(text);
  const skipped = linesAbove(text, text.length, options.skip ?? 0);
  if (skipped.length > 0 && placeAfter(skipped[skipped.length - 1]).offset >= text.length)
    throw new DualtreeError(
      `it has only ${counted(skipped.length, 'line')}, so ${option('skip', options.skip)} leaves none.`,
    );
  const structure = findStructure(text, skipped, declared?.[1], options, warnings);
  const { dialect, block, header, start } = structure;
  const lines = (): Iterable<Line> => linesOf(text, start, block.end);
  const decimal = options.decimal
    ? options.decimal === 'point'
      ? '.'
      : ','
    : detectDecimal(text, block, dialect, warnings);
  const body: Body = {
    lines,
    dialect,
    decimal,
    kindOf: lineKinds(dialect, block.types),
    size: block.end - start.offset,
  };
  const oneRow =
    block.single &&
    header.headerPrefix === undefined &&
    !options.columns &&
    !dialect.labels &&
    splitSamples(block.first.text, dialect).filter(isNumber).length > 1;
  const { signals, kept, rate, names } = oneRow
    ? readRow(block, body)
    : readColumns(body, structure, options, warnings);
  checkSignals(signals, options.gaps === 'bridge');
  const channels = signals.map((column) => toChannel(column, options));
  if (channels.length > 8 && channels.length > 4 * channels[0].data.length) {
    warnings.push(
      `each of its ${channels.length} columns is taken for a signal of ${channels[0].data.length} samples. If the signals are its rows, transpose it.`,
    );
  }

  const { titles, headerPrefix, units, rows } = header;
  const { delimiter, afterStamp, labels } = dialect;
  const layout: TableLayout = {
    delimiter,
    decimal,
    newline: raw.includes('\r\n') ? '\r\n' : '\n',
    byteOrderMark: marked,
    titles,
    oneRow,
  };
  if (headerPrefix !== undefined) layout.headerPrefix = headerPrefix;
  if (units) layout.units = units;
  if (afterStamp) layout.afterStamp = afterStamp;
  for (const [c, { position }] of signals.entries()) if (!oneRow) names[position] = channels[c].name;
  if (rows.length > 0 && JSON.stringify(rows) !== JSON.stringify(units ? [names, units] : [names]))
    layout.header = { rows, names };
  const timing = rate !== undefined && Number.isFinite(rate) && rate > 0 ? { rate } : {};
  const source: TableSource = {
    kind: 'table',
    format: 'table',
    ...timing,
    layout,
    kept,
    decimals: signals.map(({ decimals }) => decimals),
  };
  if (labels) source.labels = signals.map(({ position }) => labels[position] ?? '');
  if (signals.some(({ gaps }) => gaps.rows.length > 0)) source.gaps = signals.map(({ gaps }) => gaps);
  for (const column of kept)
    if (labels?.[column.position]) column.cells = column.cells.map((cell) => cell && labels[column.position] + cell);
  return { channels, source, warnings };
}
