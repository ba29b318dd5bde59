import type { Samples } from '../../core/signal.js';
import { peakOf } from '../../numeric/norms.js';
import type { Channel, Source, TableLayout } from '../types.js';
import { isNumber } from './cells.js';

const PIECE_CELLS = 1 << 15;

/** One cell of text. A spreadsheet would run text that starts like a formula, so that gets an apostrophe first. */
export function textCell(text: string, delimiter = ','): string {
  const harmless = isNumber(text) || /^(-|[+-]\d[\d:.]*)$/.test(text);
  const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && !harmless ? `'${text}` : text;
  // Another locale's delimiter would start a new cell, and a formula with it.
  const needsQuotes =
    inert.includes(delimiter) || /["\r\n]|[,;\t]\s*[=+\-@]/.test(inert) || (inert === '' && delimiter === ' ');
  return needsQuotes ? `"${inert.replaceAll('"', '""')}"` : inert;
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
function numberFormat(data: Samples, decimals: number | undefined): (value: number) => string {
  const single = data instanceof Float32Array;
  const shortest = single ? (value: number) => String(Number(value.toPrecision(9))) : String;
  if (decimals === undefined || decimals < 0 || decimals > 100) return shortest;
  const scale = 10 ** decimals;
  const slack = peakOf(data) * (single ? 1e-5 : 1e-12) * scale;
  if (!(slack < 0.25) || data.some((value) => Math.abs(value * scale - Math.round(value * scale)) > slack))
    return shortest;
  return (value) => (Math.round(value * scale) === 0 ? 0 : value).toFixed(decimals);
}

function layoutFor(channels: readonly Channel[], source: Source, extension: string): TableLayout {
  const header = source.kind === 'audio' && channels[0].name ? { headerPrefix: '' } : {};
  const layout: TableLayout =
    source.kind === 'table'
      ? source.layout
      : { delimiter: ' ', decimal: '.', newline: '\n', byteOrderMark: false, titles: [], oneRow: false, ...header };
  if (extension === 'tsv') return { ...layout, delimiter: '\t' };
  if (extension !== 'csv' || ',;'.includes(layout.delimiter)) return layout;
  return { ...layout, delimiter: layout.decimal === ',' ? ';' : ',' };
}

/** The bytes of a table in UTF-8, in the source's layout if it was one. Audio gets a column of times. */
export function* tablePieces(channels: readonly Channel[], source: Source, extension: string): Generator<Uint8Array> {
  const { delimiter, decimal, newline, byteOrderMark, titles, headerPrefix, units, oneRow } = layoutFor(
    channels,
    source,
    extension,
  );
  const columns = channels.map(({ name, data }, c) => {
    const format = numberFormat(data, source.kind === 'table' ? source.decimals[c] : undefined);
    const withComma = (row: number): string => textCell(format(data[row]).replace('.', ','), delimiter);
    return { name, cell: decimal === '.' ? (row: number) => format(data[row]) : withComma };
  });
  const kept = source.kind === 'table' ? source.kept : [];
  for (const { name, position, cells } of kept)
    columns.splice(position, 0, { name, cell: (row) => textCell(cells[row], delimiter) });
  if (source.kind === 'audio') columns.unshift({ name: 'time_s', cell: (row) => String(row / source.rate) });

  const line = (cells: readonly string[]): string =>
    cells.map((cell) => textCell(cell, delimiter)).join(delimiter) + newline;
  let text = (byteOrderMark ? '\ufeff' : '') + titles.map(line).join('');
  if (headerPrefix !== undefined) text += headerPrefix + line(columns.map(({ name }) => name));
  if (units) text += line(units.slice(0, columns.length));
  const along = oneRow && channels.length === 1;
  if (along) text += kept.map(({ cells }) => textCell(cells[0], delimiter) + delimiter).join('');
  const shown = along ? columns.slice(-1) : columns;
  const rows = channels[0].data.length;
  const rowsPerPiece = Math.ceil(PIECE_CELLS / shown.length);
  for (let row = 0; row < rows; row++) {
    text += shown.map(({ cell }) => cell(row)).join(delimiter) + (along && row < rows - 1 ? delimiter : newline);
    if ((row + 1) % rowsPerPiece > 0 && row < rows - 1) continue;
    yield new TextEncoder().encode(text);
    text = '';
  }
}
