import type { Samples } from '../../core/signal.js';
import { printable } from '../../core/text.js';
import { peakOf } from '../../numeric/norms.js';
import type { Channel, KeptColumn, Source, TableLayout } from '../types.js';
import { isMissing, isNumber } from './cells.js';
import { COMMENT } from './rows.js';

const PIECE_CELLS = 1 << 15;

/**
 * One cell of text. A spreadsheet would run text that starts like a formula, so that gets an apostrophe first. A
 * terminal would obey control characters, so they are spelt out.
 */
export function textCell(raw: string, delimiter = ',', quoted = false): string {
  const text = raw.replace(/[^\t]+/g, printable);
  const harmless = isNumber(text) || isMissing(text) || /^(->|[+-]\d[\d:.]*)$/.test(text);
  const inert = /^\s*[=+\-@＝＋－＠]|^\t/.test(text) && !harmless ? `'${text}` : text;
  // Another locale's delimiter would start a new cell, and a formula with it.
  const needsQuotes =
    inert.includes(delimiter) || /["\n]|[,;\t]\s*[=+\-@]/.test(inert) || (inert === '' && delimiter === ' ');
  return quoted || needsQuotes ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Comma-separated text for results, in which no text can become a formula. */
export function formatCsv(rows: readonly (readonly (string | number)[])[]): string {
  return rows
    .map((row) => `${row.map((cell) => (typeof cell === 'number' ? cell : textCell(cell))).join(',')}\n`)
    .join('');
}

/**
 * A column that came back from a transform unchanged is printed with its own decimal places, so -0.245 does not
 * turn into -0.24500000000000002. Any other is printed with all the digits that it needs.
 */
function numberFormat(
  data: Samples,
  decimals: number | undefined,
  gaps: ReadonlyMap<number, string>,
): (value: number) => string {
  const single = data instanceof Float32Array;
  const shortest = single ? (value: number) => String(Number(value.toPrecision(9))) : String;
  if (decimals === undefined || decimals < 0 || decimals > 100) return shortest;
  const scale = 10 ** decimals;
  const slack = peakOf(data) * (single ? 1e-5 : 1e-12) * scale;
  if (
    !(slack < 0.25) ||
    data.some((value, row) => Math.abs(value * scale - Math.round(value * scale)) > slack && !gaps.has(row))
  )
    return shortest;
  return (value) => (Math.round(value * scale) === 0 ? 0 : value).toFixed(decimals);
}

function layoutFor(channels: readonly Channel[], source: Source, extension: string): TableLayout {
  const header = source.kind === 'audio' && channels[0].name ? { headerPrefix: '' } : {};
  const layout: TableLayout =
    source.kind === 'table'
      ? source.layout
      : { delimiter: ' ', decimal: '.', newline: '\n', byteOrderMark: false, titles: [], oneRow: false, ...header };
  const forCsv = ',;'.includes(layout.delimiter) ? layout.delimiter : layout.decimal === ',' ? ';' : ',';
  const delimiter = extension === 'tsv' ? '\t' : extension === 'csv' ? forCsv : layout.delimiter;
  return delimiter === layout.delimiter ? layout : { ...layout, delimiter, header: undefined, afterStamp: undefined };
}

interface WrittenColumn {
  name: string;
  cell(row: number): string;
}

function signalColumns(
  channels: readonly Channel[],
  source: Source,
  { delimiter, decimal }: TableLayout,
): WrittenColumn[] {
  const table = source.kind === 'table' ? source : undefined;
  return channels.map(({ name, data }, c) => {
    const { rows = [], cells = [] } = table?.gaps?.[c] ?? {};
    const gaps = new Map(rows.map((row, k) => [row, cells[k]]));
    const format = numberFormat(data, table?.decimals[c], gaps);
    const label = table?.labels?.[c] ?? '';
    if (decimal === '.' && label === '' && gaps.size === 0) return { name, cell: (row) => format(data[row]) };
    const cell = (row: number): string => {
      const text = gaps.get(row) ?? format(data[row]).replace('.', decimal);
      return textCell(text && label + text, delimiter);
    };
    return { name, cell };
  });
}

function keptColumn({ name, cells, quoted }: KeptColumn, delimiter: string): WrittenColumn {
  const rows = new Set(Array.isArray(quoted) ? quoted : []);
  return { name, cell: (row) => textCell(cells[row], delimiter, quoted === true || rows.has(row)) };
}

/** The titles and the header, which stays as it came while it names the same columns. */
function headText(names: readonly string[], layout: TableLayout): string {
  const { delimiter, newline, byteOrderMark, titles, headerPrefix, units, header } = layout;
  const line = (cells: readonly string[], quoteFirst = false): string =>
    cells.map((cell, c) => textCell(cell, delimiter, quoteFirst && c === 0)).join(delimiter) + newline;
  const top = (byteOrderMark ? '\ufeff' : '') + titles.map((cells) => line(cells)).join('');
  if (headerPrefix === undefined) return top;
  const asRead = header && JSON.stringify(header.names) === JSON.stringify(names);
  const [first, ...rest] = asRead ? header.rows : units ? [names, units.slice(0, names.length)] : [names];
  const likeComment = headerPrefix === '' && COMMENT.test(first[0]) && first[0] !== '#';
  return top + headerPrefix + line(first, likeComment) + rest.map((cells) => line(cells)).join('');
}

/** The bytes of a table in UTF-8, in the source's layout if it was one. Audio gets a column of times. */
export function* tablePieces(channels: readonly Channel[], source: Source, extension: string): Generator<Uint8Array> {
  const layout = layoutFor(channels, source, extension);
  const { delimiter, newline, oneRow, afterStamp } = layout;
  const columns = signalColumns(channels, source, layout);
  const kept = source.kind === 'table' ? source.kept : [];
  for (const column of kept) columns.splice(column.position, 0, keptColumn(column, delimiter));
  if (source.kind === 'audio') columns.unshift({ name: 'time_s', cell: (row) => String(row / source.rate) });

  let text = headText(
    columns.map(({ name }) => name),
    layout,
  );
  const along = oneRow && channels.length === 1;
  if (along) text += kept.map(({ cells }) => textCell(cells[0], delimiter) + delimiter).join('');
  const stamps = afterStamp && kept[0]?.position === 0 && !along ? kept[0].cells : undefined;
  const shown = along ? columns.slice(-1) : columns.slice(stamps ? 1 : 0);
  const rows = channels[0].data.length;
  const rowsPerPiece = Math.ceil(PIECE_CELLS / shown.length);
  for (let row = 0; row < rows; row++) {
    if (stamps) text += textCell(stamps[row], '\t') + afterStamp;
    // A blank line would not count as a row.
    const cells = shown.map(({ cell }) => cell(row)).join(delimiter) || (along ? '' : '""');
    text += cells + (along && row < rows - 1 ? delimiter : newline);
    if ((row + 1) % rowsPerPiece > 0 && row < rows - 1) continue;
    yield new TextEncoder().encode(text);
    text = '';
  }
}
