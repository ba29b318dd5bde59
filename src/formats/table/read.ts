import { checkChoice } from '../../core/checks.js';
import { DualtreeError } from '../../core/errors.js';
import { type ByteSource, readAll } from '../byte-source.js';
import { LIMITS } from '../limits.js';
import { checkFinite } from '../samples.js';
import { decodeText, detectEncoding, hasByteOrderMark } from '../text.js';
import type { Channel, KeptColumn, ReadOptions, ReadResult, TableLayout } from '../types.js';
import { type Column, faultIn, readBody } from './body.js';
import { type DecimalMark, decimalPlaces, isNumber, normalize } from './cells.js';
import { chosenPositions, prepareColumns, sortColumns } from './columns.js';
import { DELIMITERS, DecimalEvidence, detectDelimiter } from './dialect.js';
import { COMMENT, checkLineLengths, firstLines, forEachRow, splitLine } from './rows.js';
import { findStructure, type Structure } from './structure.js';

const LINES_STUDIED = 1000;

async function readText(input: ByteSource, encoding: string | undefined): Promise<{ text: string; marked: boolean }> {
  const unknown =
    'its format is not known. dualtree reads WAV and other audio, PNG, JPEG, TIFF, WebP, NPY, NPZ and text tables.';
  const head = await input.peek(4096);
  if (!decodeText(head, encoding) && (head.length > 3 || !hasByteOrderMark(head))) throw new DualtreeError(unknown);
  const bytes = await readAll(input, LIMITS.tableBytes, 'Save it as a .npy array.');
  const detected = encoding ?? detectEncoding(bytes);
  const text = decodeText(bytes, detected);
  if (text === undefined) throw new DualtreeError(unknown);
  return { text, marked: hasByteOrderMark(bytes) || detected !== 'utf-8' };
}

function detectDecimal(body: string, { start, types }: Structure, delimiter: string, warnings: string[]): DecimalMark {
  if (!body.includes(delimiter === ',' ? '"' : ',') && delimiter !== ';') return '.';
  const evidence = new DecimalEvidence();
  const see = (cells: string[], line: number): void => {
    for (const [c, cell] of cells.entries()) if (types[c] === 'number') evidence.see(cell, line);
  };
  for (const line of firstLines(body, 50)) see(splitLine(line.text, delimiter), start.number + line.number - 1);
  if (!evidence.mark) forEachRow(body, delimiter, start.number, see);
  return evidence.decide(delimiter, warnings);
}

/** One row of samples, perhaps after a label. */
function readRow({ start }: Structure, { delimiter, decimal }: TableLayout): { signals: Column[]; kept: KeptColumn[] } {
  const cells = splitLine(start.text, delimiter);
  while (cells.at(-1) === '') cells.pop();
  const labelled = /^\p{L}/u.test(cells[0]) && !/^(nan|inf)/i.test(cells[0]);
  const first = labelled ? 1 : 0;
  const signal: Column = { position: first, name: labelled ? cells[0] : 'row', label: 'the row', decimals: 0 };
  signal.values = Float64Array.from(cells.slice(first), (cell, i) => {
    const text = normalize(cell, decimal) ?? 'NaN';
    if (!Number.isFinite(Number(text))) throw new DualtreeError(faultIn(cell, start.number, `column ${first + i + 1}`));
    signal.decimals = Math.max(signal.decimals, Math.min(decimalPlaces(text), 400));
    return Number(text);
  });
  return { signals: [signal], kept: labelled ? [{ name: '', position: 0, cells: [cells[0]] }] : [] };
}

function readColumns(
  body: string,
  structure: Structure,
  layout: TableLayout,
  options: ReadOptions,
  warnings: string[],
) {
  const chosen = options.columns && chosenPositions(options.columns, structure.names);
  const columns = prepareColumns(structure, chosen);
  readBody(body, structure, layout, columns, warnings);
  const aboutColumns: string[] = [];
  const { signals, rate } = sortColumns(columns, structure, chosen, aboutColumns);
  warnings.push(...aboutColumns.filter((text) => options.rate === undefined || !text.includes(' rate')));
  const isSignal = new Set(signals);
  const kept = columns
    .filter((column) => !isSignal.has(column))
    .map(({ name, position, cells = [] }) => ({ name, position, cells }));
  // A delimiter at the end of each line makes no column.
  while (
    kept.at(-1)?.position === kept.length + signals.length - 1 &&
    !kept.at(-1)?.name &&
    !kept.at(-1)?.cells.some(Boolean)
  )
    kept.pop();
  return { signals, kept, rate };
}

function toChannel(
  { values = new Float64Array(0), name, position, fault, label }: Column,
  { precision }: ReadOptions,
): Channel {
  if (fault) throw new DualtreeError(fault);
  const data = precision === 'float32' ? Float32Array.from(values) : values.slice();
  const channel = { name: name || `column ${position + 1}`, data, shape: [data.length] };
  checkFinite(channel, `in float32, ${label}`);
  return channel;
}

export async function readTable(input: ByteSource, options: ReadOptions): Promise<ReadResult> {
  const warnings: string[] = [];
  const { text: raw, marked } = await readText(input, options.encoding);
  let text = raw.replace(/\r\r?\n?/g, '\n');
  // Excel's own note of the delimiter.
  const declared = /^"?sep=([,;\t|])"?$/im.exec(text.slice(0, 8));
  if (declared) text = text.slice(declared[0].length);
  checkLineLengths(text);
  const lines = firstLines(text, LINES_STUDIED);
  const givenDecimal =
    options.decimal && (checkChoice('decimal', options.decimal, ['point', 'comma']) === 'point' ? '.' : ',');
  const named =
    options.delimiter &&
    checkChoice('delimiter', options.delimiter, Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[]);
  const delimiter = named ? DELIMITERS[named] : (declared?.[1] ?? detectDelimiter(lines, givenDecimal));
  const structure = findStructure(lines, delimiter, options.header, warnings);
  const { start, titles, headerPrefix, units } = structure;
  const body = text.slice(start.offset).replace(new RegExp(COMMENT, 'gm'), '');
  const layout: TableLayout = {
    delimiter,
    decimal: givenDecimal ?? detectDecimal(body, structure, delimiter, warnings),
    newline: raw.includes('\r\n') ? '\r\n' : '\n',
    byteOrderMark: marked,
    titles,
    ...(headerPrefix === undefined ? {} : { headerPrefix }),
    ...(units ? { units } : {}),
    oneRow:
      structure.single &&
      headerPrefix === undefined &&
      !options.columns &&
      splitLine(start.text, delimiter).filter(isNumber).length > 1,
  };
  const { signals, kept, rate } = layout.oneRow
    ? { ...readRow(structure, layout), rate: undefined }
    : readColumns(body, structure, layout, options, warnings);
  const channels = signals.map((column) => toChannel(column, options));
  if (channels[0].data.length === 0) throw new DualtreeError('the table is empty: it has no row of numbers.');
  if (channels.length > 8 && channels.length > 4 * channels[0].data.length) {
    warnings.push(
      `each of its ${channels.length} columns is taken for a signal of ${channels[0].data.length} samples. If the signals are its rows, transpose it.`,
    );
  }
  const decimals = signals.map((column) => column.decimals);
  const timing = rate !== undefined && Number.isFinite(rate) && rate > 0 ? { rate } : {};
  return { channels, source: { kind: 'table', format: 'table', ...timing, layout, kept, decimals }, warnings };
}
