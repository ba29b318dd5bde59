import { counted, formatHertz, rounded } from '../core/format.js';
import { bandsOf, sampleTypeOf } from './image/pixels.js';
import type { ImageSource, Source } from './types.js';

function describeImage(source: ImageSource, channels: number, shape: readonly number[]): string {
  const { kind, bits } = sampleTypeOf(source);
  const type = `${bits}-bit${{ uint: '', int: ' signed', float: ' float' }[kind]}`;
  const { colours, extra, alpha } = bandsOf(source, channels);
  const grey = extra > 0 ? counted(1 + extra, 'band') : 'grey';
  const colour = extra > 0 ? `colour and ${counted(extra, 'more band')}` : 'colour';
  const bands = (colours === 1 ? grey : colour) + (alpha === undefined ? '' : ' with alpha');
  const pages = shape.length > 2 ? `${counted(shape[0], 'page')}, ` : '';
  return `${type} ${source.format.toUpperCase()}, ${bands}, ${pages}${shape.at(-1)} wide and ${shape.at(-2)} high`;
}

function listColumns(names: readonly string[]): string {
  return names.length > 6 ? counted(names.length, 'column') : names.join(', ');
}

/** A remark on the columns of a table that are no signals, if there are any. */
export function describeKept(source: Source): string[] {
  if (source.kind !== 'table' || source.kept.length === 0) return [];
  return [`not transformed: ${listColumns(source.kept.map(({ name, position }) => name || `column ${position + 1}`))}`];
}

/** Such as `16-bit PCM WAV, mono, 113,600 samples at 16 kHz (7.1 s)`. */
export function describeSource(source: Source, names: readonly string[], shape: readonly number[]): string {
  const format = source.format.toUpperCase();
  if (source.kind === 'image') return describeImage(source, names.length, shape);
  const { rate } = source;
  const samples = shape.length === 1 ? counted(shape[0], 'sample') : `shape ${shape.join(' x ')}`;
  const length =
    rate && shape.length === 1 ? `${samples} at ${formatHertz(rate)} (${rounded(shape[0] / rate)} s)` : samples;
  if (source.kind === 'array') return `NumPy array of ${source.dtype}, ${length}`;
  if (source.kind === 'audio') {
    const encoding = { pcm: 'PCM', float: 'float', mulaw: 'mu-law', alaw: 'A-law' }[source.encoding];
    const kind = source.format === 'wav' ? `${source.depth}-bit ${encoding} WAV` : format;
    return `${kind}, ${['mono', 'stereo'][names.length - 1] ?? counted(names.length, 'channel')}, ${length}`;
  }
  const gaps = source.gaps?.reduce((sum, { rows }) => sum + rows.length, 0);
  const bridged = gaps ? `; ${counted(gaps, 'gap')} bridged` : '';
  return [`table, ${listColumns(names)}, ${length}${bridged}`, ...describeKept(source)].join('; ');
}
