/** A little-endian TIFF of any sample type, bands and pages. All the strips come first, as ImageJ expects. */
import type { Signal } from '../../../core/signal.js';
import { type Field, pack } from '../../fields.js';
import type { ImageSource } from '../../types.js';
import { deflate } from '../compression.js';
import { bandsOf, isInvertible, type SampleType, sampleTypeOf, stretchOf } from '../pixels.js';
import { packRow, rowBytes } from '../rows.js';
import {
  CARRIED_TAGS,
  EXTRA_SAMPLE,
  FIELD,
  fieldType,
  PHOTOMETRIC,
  RESOLUTION_UNITS,
  SAMPLE_FORMATS,
  TAG,
} from './directory.js';

const STRIP_BYTES = 1 << 18;
const LARGEST_LONG = 2 ** 32 - 1;

type Entry = [tag: number, type: number, values: string | readonly number[]];

/** The last convergent of the continued fraction that fits, which restores a fraction that was read. */
function toRational(value: number): [number, number] {
  let [previous, current]: [number, number][] = [
    [0, 1],
    [1, 0],
  ];
  for (let rest = Math.max(1 / LARGEST_LONG, Math.min(value, LARGEST_LONG)); current[0] / current[1] !== value; ) {
    const whole = Math.floor(rest);
    const next: [number, number] = [whole * current[0] + previous[0], whole * current[1] + previous[1]];
    if (!(Math.max(...next) <= LARGEST_LONG)) break;
    [previous, current, rest] = [current, next, 1 / (rest - whole)];
  }
  return current;
}

/** The entries that all pages share. */
function formatEntries(image: ImageSource, count: number): Entry[] {
  const { kind, bits } = sampleTypeOf(image);
  const { colours, alpha } = bandsOf(image, count);
  const { tiff = {}, resolution } = image;
  const grey = tiff.whiteIsZero ? PHOTOMETRIC.whiteIsZero : PHOTOMETRIC.blackIsZero;
  const alphaKind = tiff.premultiplied ? EXTRA_SAMPLE.premultipliedAlpha : EXTRA_SAMPLE.alpha;
  const extras = Array.from({ length: count - colours }, (_, k) =>
    colours + k === alpha ? alphaKind : EXTRA_SAMPLE.unspecified,
  );
  return [
    [TAG.bitsPerSample, FIELD.short, Array(count).fill(bits)],
    [TAG.sampleFormat, FIELD.short, Array(count).fill(SAMPLE_FORMATS.indexOf(kind) + 1)],
    [TAG.samplesPerPixel, FIELD.short, [count]],
    [TAG.photometric, FIELD.short, [colours === 3 ? PHOTOMETRIC.rgb : grey]],
    [TAG.planarConfiguration, FIELD.short, [tiff.planar ? 2 : 1]],
    [TAG.extraSamples, FIELD.short, extras],
    [TAG.xResolution, FIELD.rational, resolution ? toRational(resolution.x) : []],
    [TAG.yResolution, FIELD.rational, resolution ? toRational(resolution.y) : []],
    [TAG.resolutionUnit, FIELD.short, resolution ? [RESOLUTION_UNITS.indexOf(resolution.unit) + 1] : []],
  ];
}

/** The entries of the first page alone. */
function labelEntries({ profile = '', tiff }: ImageSource): Entry[] {
  const carried = Object.entries(tiff?.tags ?? {}).filter(([tag]) => Object.hasOwn(CARRIED_TAGS, tag));
  return [
    [TAG.profile, FIELD.undefined, atob(profile)],
    ...carried.map(
      ([tag, value]): Entry =>
        typeof value === 'string' ? [Number(tag), FIELD.ascii, `${value}\0`] : [Number(tag), CARRIED_TAGS[tag], value],
    ),
  ];
}

/** A directory that stands at `offset`, followed by the values that are too long for their entries. */
function packDirectory(all: readonly Entry[], offset: number, word: 4 | 8, last: boolean): Uint8Array {
  const entries = all.filter(([, , values]) => values.length > 0).sort(([a], [b]) => a - b);
  const countSize = word === 8 ? 8 : 2;
  const fields: Field[] = [[countSize, entries.length]];
  const long: Field[] = [];
  let end = offset + countSize + entries.length * (4 + 2 * word) + word;
  for (const [tag, code, values] of entries) {
    const type = fieldType(code) as SampleType;
    const size = rowBytes(values.length, type);
    // Everything starts at an even offset.
    const bytes = new Uint8Array(Math.max(word, size + (size % 2)));
    if (typeof values === 'string') bytes.set(pack([values]));
    else packRow(Float64Array.from(values), type, bytes);
    fields.push(
      [2, tag],
      [2, code],
      [word, values.length / (code === FIELD.rational ? 2 : 1)],
      size > word ? [word, end] : bytes,
    );
    if (size <= word) continue;
    long.push(bytes);
    end += bytes.length;
  }
  return pack([...fields, [word, last ? 0 : end], ...long]);
}

interface Strip {
  /** Indices of channels. */
  bands: number[];
  /** Counted through all the pages. */
  top: number;
  rows: number;
}

function packStrip(
  channels: readonly Signal[],
  image: ImageSource,
  { bands, top, rows }: Strip,
  differences: boolean,
): Uint8Array {
  const type = sampleTypeOf(image);
  const width = channels[0].shape[channels[0].shape.length - 1];
  const scale = 1 / stretchOf(type);
  const range = 2 ** (type.kind === 'int' ? type.bits - 1 : type.bits);
  // Past 2^53, the largest float below the range is the largest integer.
  const [lowest, highest] = [type.kind === 'int' ? -range : 0, range - Math.max(1, range * 2 ** -53)];
  const inverted = image.tiff?.whiteIsZero && isInvertible(type) && bandsOf(image, channels.length).colours === 1;
  const count = bands.length;
  const row = new Float64Array(width * count);
  const size = rowBytes(row.length, type);
  const bytes = new Uint8Array(rows * size);
  for (let y = 0; y < rows; y++) {
    bands.forEach((c, k) => {
      const data = channels[c].data.subarray((top + y) * width);
      if (type.kind === 'float') for (let x = 0; x < width; x++) row[x * count + k] = data[x];
      else
        for (let x = 0; x < width; x++)
          row[x * count + k] = Math.max(lowest, Math.min(highest, Math.round(data[x] * scale)));
      if (inverted && c === 0) for (let x = 0; x < width; x++) row[x * count] = highest - row[x * count];
    });
    if (differences) for (let i = row.length - 1; i >= count; i--) row[i] -= row[i - count];
    packRow(row, type, bytes.subarray(y * size));
  }
  return bytes;
}

/**
 * Channels have the shape [height, width] or [pages, height, width]. Pictures are deflated; floats and wide integers
 * would gain little. A file whose pixels pass `classicLimit` bytes is a BigTIFF.
 */
export function* tiffPieces(
  channels: readonly Signal[],
  image: ImageSource,
  classicLimit = 2 ** 32 - 2 ** 28,
): Generator<Uint8Array> {
  const [pages, height, width] = [1, ...channels[0].shape].slice(-3);
  const type = sampleTypeOf(image);
  const deflated = image.depth < 32;
  const differences = deflated && type.bits % 8 === 0;
  const indices = channels.map((_, c) => c);
  const planes = image.tiff?.planar ? indices.map((c) => [c]) : [indices];
  const size = rowBytes(width * planes[0].length, type);
  const rowsPerStrip = Math.min(height, Math.ceil(STRIP_BYTES / size));
  const strips: Strip[] = [];
  for (let page = 0; page < pages; page++)
    for (const bands of planes)
      for (let y = 0; y < height; y += rowsPerStrip)
        strips.push({ bands, top: page * height + y, rows: Math.min(rowsPerStrip, height - y) });
  // The header points past the strips, so those whose length is not known beforehand wait in memory.
  const waiting = deflated ? strips.map((strip) => deflate(packStrip(channels, image, strip, differences))) : undefined;
  const lengths = strips.map(({ rows }, s) => waiting?.[s].length ?? rows * size);
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const word = total > classicLimit ? 8 : 4;
  let offset = 2 * word + total + (total % 2);
  yield pack([word === 8 ? 'II+\0\x08\0\0\0' : 'II*\0', [word, offset]]);
  for (const [s, strip] of strips.entries()) yield waiting?.[s] ?? packStrip(channels, image, strip, false);
  if (total % 2 === 1) yield new Uint8Array(1);

  const shared: Entry[] = [
    [TAG.width, FIELD.long, [width]],
    [TAG.height, FIELD.long, [height]],
    [TAG.rowsPerStrip, FIELD.long, [rowsPerStrip]],
    [TAG.compression, FIELD.short, [deflated ? 8 : 1]],
    [TAG.predictor, FIELD.short, differences ? [2] : []],
    ...formatEntries(image, channels.length),
  ];
  const perPage = strips.length / pages;
  for (let page = 0, start = 2 * word; page < pages; page++) {
    const counts = lengths.slice(page * perPage, (page + 1) * perPage);
    const starts: number[] = [];
    for (const count of counts) {
      starts.push(start);
      start += count;
    }
    const own: Entry[] = [
      [TAG.stripOffsets, word === 8 ? FIELD.long8 : FIELD.long, starts],
      [TAG.stripByteCounts, FIELD.long, counts],
      ...(page === 0 ? labelEntries(image) : []),
    ];
    const directory = packDirectory([...shared, ...own], offset, word, page === pages - 1);
    offset += directory.length;
    yield directory;
  }
}
