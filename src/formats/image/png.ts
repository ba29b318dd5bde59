/** PNG, with no help from the platform. Section numbers are those of the W3C's specification, second edition. */
import { encode } from 'fast-png';
import { counted } from '../../core/format.js';
import type { Precision, Signal } from '../../core/signal.js';
import { crc32 } from '../crc32.js';
import { latin1, pack } from '../fields.js';
import { checkLimit, LIMITS } from '../limits.js';
import { viewOf } from '../samples.js';
import type { ImageSource, Pixels, ReadResult, Resolution } from '../types.js';
import { DEFLATE_RATIO, deflate, inflate } from './compression.js';
import { bandsOf, damaged, emptyChannels, joinPixels, type SampleType, stretchOf, turnUpright } from './pixels.js';
import { rowBytes, unpackRow } from './rows.js';
import { readExif } from './tiff/directory.js';

const SIGNATURE_BYTES = 8;
const UNITS_IN_METRE = { inch: 1 / 0.0254, cm: 100, none: 1 };
const INDEXED = 3;
/** By colour type: the samples of a pixel, and the depths that they may have. */
const COLOUR_TYPES: Readonly<Record<number, [samples: number, depths: number[]]>> = {
  0: [1, [1, 2, 4, 8, 16]],
  2: [3, [8, 16]],
  [INDEXED]: [1, [1, 2, 4, 8]],
  4: [2, [8, 16]],
  6: [4, [8, 16]],
};
/** The passes of an interlaced image (8.2), as first column, first row, column step and row step. */
const ADAM7 = ['0088', '4088', '0448', '2044', '0224', '1022', '0112'];

interface Chunk {
  type: string;
  data: Uint8Array;
  /** With its length, type and checksum. */
  whole: Uint8Array;
}

function* chunksOf(png: Uint8Array): Generator<Chunk> {
  for (let at = SIGNATURE_BYTES; at + 12 <= png.length; ) {
    const whole = png.subarray(at, at + 12 + viewOf(png).getUint32(at));
    const type = latin1(whole, 4, 8);
    yield { type, data: whole.subarray(8, -4), whole };
    if (type === 'IEND') return;
    at += whole.length;
  }
}

function isIntact({ whole }: Chunk): boolean {
  return crc32(whole.subarray(4, -4)) === viewOf(whole).getUint32(whole.length - 4);
}

function findChunk(png: Uint8Array, type: string, least = 0): Uint8Array | undefined {
  for (const chunk of chunksOf(png))
    if (chunk.type === type && chunk.data.length >= least && isIntact(chunk)) return chunk.data;
  return undefined;
}

export function countPngFrames(png: Uint8Array): number {
  const control = findChunk(png, 'acTL', 4);
  return control ? viewOf(control).getUint32(0) : 1;
}

/** PNG counts pixels to the metre. A count that a whole number of dots per inch rounds to stands for that number. */
export function pngResolution(png: Uint8Array): Resolution | undefined {
  const data = findChunk(png, 'pHYs', 9);
  if (!data) return undefined;
  const [x, y] = [viewOf(data).getUint32(0), viewOf(data).getUint32(4)];
  if (x === 0 || y === 0) return undefined;
  if (data[8] !== 1) return { x, y, unit: 'none' };
  const dots = (count: number): number => Math.round(count / UNITS_IN_METRE.inch);
  const inInches = [x, y].every((count) => Math.round(dots(count) * UNITS_IN_METRE.inch) === count);
  return inInches ? { x: dots(x), y: dots(y), unit: 'inch' } : { x: x / 100, y: y / 100, unit: 'cm' };
}

function paeth(left: number, up: number, corner: number): number {
  const [a, b, c] = [Math.abs(up - corner), Math.abs(left - corner), Math.abs(left + up - 2 * corner)];
  return a <= b && a <= c ? left : b <= c ? up : corner;
}

/** Undoes a row's filter in place (9.2). `step` is the bytes of a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw damaged(`a row has the unknown filter ${filter}`);
  for (let i = 0; filter > 0 && i < row.length; i++) {
    const left = i < step ? 0 : row[i - step];
    if (filter === 1) row[i] += left;
    else if (filter === 2) row[i] += above[i];
    else if (filter === 3) row[i] += (left + above[i]) >> 1;
    else row[i] += paeth(left, above[i], i < step ? 0 : above[i - step]);
  }
}

/** Stores the pixel whose samples start at `row[from]`. */
type Store = (row: Float64Array, from: number, to: number) => void;

function storeFor(png: Uint8Array, colourType: number, type: SampleType, planes: readonly Signal['data'][]): Store {
  const transparent = findChunk(png, 'tRNS');
  if (colourType === INDEXED) {
    const palette = findChunk(png, 'PLTE') ?? new Uint8Array(0);
    return (row, from, to) => {
      const index = row[from];
      if (3 * index + 3 > palette.length) throw damaged('a pixel lies outside the palette');
      for (let c = 0; c < 3; c++) planes[c][to] = palette[3 * index + c];
      if (transparent) planes[3][to] = transparent[index] ?? 255;
    };
  }
  const [samples] = COLOUR_TYPES[colourType];
  const stretch = stretchOf(type);
  const key = planes.length > samples && transparent ? viewOf(transparent) : undefined;
  return (row, from, to) => {
    for (let c = 0; c < samples; c++) planes[c][to] = row[from + c] * stretch;
    for (let c = 0; key && c < samples; c++)
      if (row[from + c] !== key.getUint16(2 * c)) planes[samples][to] = type.bits === 16 ? 65535 : 255;
  };
}

function readProfile(png: Uint8Array, warnings: string[]): Pick<ImageSource, 'profile'> {
  const data = findChunk(png, 'iCCP');
  try {
    return data ? { profile: btoa(latin1(inflate(data.subarray(data.indexOf(0) + 2), LIMITS.profileBytes))) } : {};
  } catch {
    warnings.push('its colour profile is damaged, and is left out.');
    return {};
  }
}

/** fast-png's decoder fails on interlaced images of fewer than 8 bits, and unpacks data without bound. */
export function decodePng(png: Uint8Array, precision?: Precision): ReadResult {
  const header = findChunk(png, 'IHDR', 13);
  if (!header) throw damaged('it has no header');
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  const [bits, colourType, , , interlaced] = header.subarray(8);
  const [samples, depths] = COLOUR_TYPES[colourType] ?? [0, []];
  if (!depths.includes(bits) || interlaced > 1) throw damaged('its header names no kind of PNG');
  checkLimit(width * height, LIMITS.pixels, 'pixel', 'Cut it into tiles.');
  const type: SampleType = { kind: 'uint', bits };
  const passes = (interlaced ? ADAM7 : ['0011'])
    .map((digits) => [...digits].map(Number))
    .map(([left, top, across, down]) => {
      const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
      return { left, top, across, down, columns, rows, size: rowBytes(columns * samples, type) };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
  const expected = passes.reduce((sum, { rows, size }) => sum + rows * (1 + size), 0);
  if (expected > DEFLATE_RATIO * png.length)
    throw damaged(`${counted(png.length, 'byte')} cannot hold ${width} x ${height} pixels`);
  const packed = pack([...chunksOf(png)].filter((chunk) => chunk.type === 'IDAT').map(({ data }) => data));
  const filtered = inflate(packed, expected);
  if (filtered.length < expected) throw damaged(`it holds fewer than its ${width} x ${height} pixels`);

  const keyed = colourType <= INDEXED && findChunk(png, 'tRNS', colourType === INDEXED ? 0 : 2 * samples);
  const bands = bandsOf({}, (colourType === INDEXED ? 3 : samples) + (keyed ? 1 : 0));
  const channels = emptyChannels(bands, [height, width], precision);
  const store = storeFor(
    png,
    colourType,
    type,
    channels.map(({ data }) => data),
  );
  let at = 0;
  for (const { left, top, across, down, columns, rows, size } of passes) {
    const row = new Float64Array(columns * samples);
    let above: Uint8Array = new Uint8Array(size);
    for (let y = 0; y < rows; y++, at += 1 + size) {
      const bytes = filtered.subarray(at + 1, at + 1 + size);
      unfilter(filtered[at], bytes, above, rowBytes(samples, type));
      unpackRow(bytes, type, false, row);
      for (let x = 0; x < columns; x++) store(row, x * samples, (top + y * down) * width + left + x * across);
      above = bytes;
    }
  }
  const warnings: string[] = [];
  const source: ImageSource = {
    kind: 'image',
    format: 'png',
    depth: bits === 16 ? 16 : 8,
    ...readProfile(png, warnings),
  };
  if (bands.alpha) source.alpha = bands.alpha;
  const resolution = pngResolution(png);
  if (resolution) source.resolution = resolution;
  const image = { channels, source, warnings };
  turnUpright(image, readExif(findChunk(png, 'eXIf')).orientation);
  return image;
}

function makeChunk(type: string, data: Uint8Array): Uint8Array {
  const body = pack([type, data]);
  return pack([[4, data.length], body, [4, crc32(body)]], true);
}

/** The pieces of a PNG that has this profile and this resolution or none, whatever its encoder put in. */
export function labelPng(
  png: Uint8Array,
  { profile, resolution }: Pick<ImageSource, 'profile' | 'resolution'>,
): Uint8Array[] {
  const labels: Uint8Array[] = [];
  if (profile) labels.push(makeChunk('iCCP', pack(['icc\0\0', deflate(pack([atob(profile)]))])));
  if (resolution) {
    const { x, y, unit } = resolution;
    // A bare ratio of fractions needs digits to survive as one of whole numbers.
    const scale =
      unit === 'none' && !(Number.isInteger(x) && Number.isInteger(y)) ? 1e6 / Math.max(x, y) : UNITS_IN_METRE[unit];
    const count = (value: number): number => Math.max(1, Math.min(2 ** 31 - 1, Math.round(value * scale)));
    labels.push(makeChunk('pHYs', pack([[4, count(x)], [4, count(y)], unit === 'none' ? '\0' : '\x01'], true)));
  }
  const [header, ...rest] = [...chunksOf(png)].filter(({ type }) => type !== 'pHYs').map(({ whole }) => whole);
  return [png.subarray(0, SIGNATURE_BYTES), header, ...labels, ...rest];
}

export function pixelsToPng(pixels: Pixels): Uint8Array {
  return encode({ ...pixels, depth: pixels.data instanceof Uint16Array ? 16 : 8 });
}

/** A PNG of one to four channels of shape [height, width]: grey or RGB, then alpha. Values are rounded and clamped. */
export function encodePng(channels: readonly Signal[], { depth = 8 }: { depth?: 8 | 16 } = {}): Uint8Array {
  return pixelsToPng(joinPixels(channels, depth));
}
