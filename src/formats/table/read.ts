/**
 * A table from its text, in five steps. Some likely rows give the dialect. The longest block of rows that fit it is the
 * samples. The header stands above that. The block is gathered by column, and the columns are sorted into signals and
 * those that are kept.
 */
import { checkChoice, checkInteger } from '../../core/checks.js';
import { DualtreeError, option, quote } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { type ByteSource, readAll } from '../byte-source.js';
import { checkLimit, LIMITS } from '../limits.js';
import { decodeText, detectEncoding, garbledWord, hasByteOrderMark } from '../text.js';
import type { Channel, ReadOptions, ReadResult, TableLayout, TableSource } from '../types.js';
import { findBlock } from './block.js';
import type { Body } from './body.js';
import { isNumber } from './cells.js';
import { DECIMAL_MARKS, detectDecimal } from './decimal.js';
import { DELIMITERS, detectDialect } from './dialect.js';
import { findHeader } from './header.js';
import { lineKinds } from './kinds.js';
import { likelyRows } from './likely-rows.js';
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
import { type Columns, checkSignals, readColumns, readRow, type Structure, toChannel } from './signals.js';

const TOP: Place = { number: 1, offset: 0 };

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

/** All that it takes to write the table back. */
function sourceOf(
  { dialect, header }: Structure,
  { signals, kept, rate, names }: Columns,
  channels: readonly Channel[],
  saved: Pick<TableLayout, 'decimal' | 'newline' | 'byteOrderMark' | 'oneRow'>,
): TableSource {
  const { titles, headerPrefix, units, rows } = header;
  const { delimiter, afterStamp, labels } = dialect;
  const layout: TableLayout = { delimiter, ...saved, titles };
  if (headerPrefix !== undefined) layout.headerPrefix = headerPrefix;
  if (units) layout.units = units;
  if (afterStamp) layout.afterStamp = afterStamp;
  if (!saved.oneRow) for (const [c, { position }] of signals.entries()) names[position] = channels[c].name;
  if (rows.length > 0 && JSON.stringify(rows) !== JSON.stringify(units ? [names, units] : [names]))
    layout.header = { rows, names };
  const timing = rate !== undefined && Number.isFinite(rate) && rate > 0 ? { rate } : {};
  const decimals = signals.map((signal) => signal.decimals);
  const source: TableSource = { kind: 'table', format: 'table', ...timing, layout, kept, decimals };
  if (labels) source.labels = signals.map(({ position }) => labels[position] ?? '');
  if (signals.some(({ gaps }) => gaps.rows.length > 0)) source.gaps = signals.map(({ gaps }) => gaps);
  for (const column of kept)
    if (labels?.[column.position]) column.cells = column.cells.map((cell) => cell && labels[column.position] + cell);
  return source;
}

function checkTableOptions({ decimal, delimiter, gaps, skip }: ReadOptions): void {
  if (decimal !== undefined) checkChoice('decimal', decimal, Object.keys(DECIMAL_MARKS));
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
  const decimal = options.decimal ? DECIMAL_MARKS[options.decimal] : detectDecimal(text, block, dialect, warnings);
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
  const columns = oneRow ? readRow(block, body) : readColumns(body, structure, options, warnings);
  checkSignals(columns.signals, options.gaps === 'bridge');
  const channels = columns.signals.map((column) => toChannel(column, options));
  if (channels.length > 8 && channels.length > 4 * channels[0].data.length) {
    warnings.push(
      `each of its ${channels.length} columns is taken for a signal of ${channels[0].data.length} samples. If the signals are its rows, transpose it.`,
    );
  }

  const saved = { decimal, newline: raw.includes('\r\n') ? '\r\n' : '\n', byteOrderMark: marked, oneRow };
  return { channels, source: sourceOf(structure, columns, channels, saved), warnings };
}
