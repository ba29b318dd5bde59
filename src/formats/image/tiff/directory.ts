/** The directories of a TIFF or a BigTIFF, and their fields (TIFF 6.0, section 2). A value is read when asked for. */

import { latin1 } from '../../fields.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { viewOf } from '../../samples.js';
import type { Resolution } from '../../types.js';
import { damaged, type SampleType } from '../pixels.js';
import { unpackRow } from '../rows.js';

export const TAG = {
  newSubfileType: 254,
  subfileType: 255,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  xResolution: 282,
  yResolution: 283,
  planarConfiguration: 284,
  resolutionUnit: 296,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  subDirectories: 330,
  extraSamples: 338,
  sampleFormat: 339,
  imageDepth: 32997,
  tileDepth: 32998,
  metaMorphPlanes: 33629,
  yCbCrSubsampling: 530,
  profile: 34675,
  noData: 42113,
  lercParameters: 50674,
} as const;

export const FIELD = { ascii: 2, short: 3, long: 4, rational: 5, undefined: 7, double: 12, long8: 16 } as const;
export const PHOTOMETRIC = { whiteIsZero: 0, blackIsZero: 1, rgb: 2, palette: 3, yCbCr: 6 } as const;
export const EXTRA_SAMPLE = { unspecified: 0, premultipliedAlpha: 1, alpha: 2 } as const;
/** In the order of their codes, from 1. */
export const SAMPLE_FORMATS = ['uint', 'int', 'float'] as const;
export const RESOLUTION_UNITS = ['none', 'inch', 'cm'] as const;

/** What stays true when the pixels' values change, with its field type: the description, GeoTIFF's tags and GDAL's. */
export const CARRIED_TAGS: Readonly<Record<string, number>> = {
  [TAG.description]: FIELD.ascii,
  33550: FIELD.double,
  33922: FIELD.double,
  34264: FIELD.double,
  34735: FIELD.short,
  34736: FIELD.double,
  34737: FIELD.ascii,
  42112: FIELD.ascii,
  [TAG.noData]: FIELD.ascii,
};

const FIELD_TYPES: readonly [SampleType['kind'], bits: number, codes: number[]][] = [
  ['uint', 8, [1, 2, 7]],
  ['uint', 16, [3]],
  ['uint', 32, [4, 5, 13]],
  ['uint', 64, [16, 18]],
  ['int', 8, [6]],
  ['int', 16, [8]],
  ['int', 32, [9, 10]],
  ['int', 64, [17]],
  ['float', 32, [11]],
  ['float', 64, [12]],
];

/** The numbers in a field of this type. A rational is two of them. */
export function fieldType(code: number): SampleType | undefined {
  const found = FIELD_TYPES.find(([, , codes]) => codes.includes(code));
  return found && { kind: found[0], bits: found[1] };
}

export class TiffFile {
  readonly little: boolean;
  /** The bytes of an offset: 8 in a BigTIFF. */
  readonly word: 4 | 8;
  private readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.little = bytes[0] === 0x49;
    this.word = this.uint(2, 2) === 43 ? 8 : 4;
  }

  uint(at: number, size: 2 | 4 | 8): number {
    if (!(Number.isInteger(at) && at >= 0 && at + size <= this.bytes.length))
      throw damaged('a directory lies outside the file');
    if (size === 8) return Number(this.view.getBigUint64(at, this.little));
    return size === 4 ? this.view.getUint32(at, this.little) : this.view.getUint16(at, this.little);
  }

  first(): Directory {
    return new Directory(this, this.uint(this.word, this.word));
  }

  /** The chain of directories, and whether it broke off. */
  directories(): { directories: Directory[]; broken: boolean } {
    const directories = [this.first()];
    const seen = new Set([directories[0].offset]);
    for (let size = 0; ; ) {
      const last = directories[directories.length - 1];
      // Directories that overlap could take a time out of all proportion to the file.
      size += last.end - last.offset;
      try {
        const offset = this.uint(last.end, this.word);
        if (offset === 0 || seen.has(offset) || size > this.bytes.length) return { directories, broken: offset !== 0 };
        seen.add(offset);
        directories.push(new Directory(this, offset));
      } catch {
        return { directories, broken: true };
      }
      checkLimit(directories.length, LIMITS.pages, 'page', 'Split it into shorter files.');
    }
  }
}

export class Directory {
  /** Where the entries end. */
  readonly end: number;
  private readonly start: number;

  constructor(
    readonly file: TiffFile,
    readonly offset: number,
  ) {
    const size = file.word === 8 ? 8 : 2;
    this.start = offset + size;
    this.end = this.start + file.uint(offset, size) * (4 + 2 * file.word);
    if (offset < 8 || this.end > file.bytes.length) throw damaged('a directory lies outside the file');
  }

  private entry(tag: number): number | undefined {
    for (let at = this.start; at < this.end; at += 4 + 2 * this.file.word) if (this.file.uint(at, 2) === tag) return at;
    return undefined;
  }

  /** How many values a field has: 0 if it is absent. */
  count(tag: number): number {
    const at = this.entry(tag);
    return at === undefined ? 0 : this.file.uint(at + 4, this.file.word);
  }

  /** Where the values of the entry at `at` are: in the entry itself, if they fit. */
  private locate(at: number): { type?: SampleType; start: number; size: number } {
    const { file } = this;
    const code = file.uint(at + 2, 2);
    const type = fieldType(code);
    const size = (file.uint(at + 4, file.word) * (code === 5 || code === 10 ? 2 : 1) * (type?.bits ?? 0)) / 8;
    const slot = at + 4 + file.word;
    return { type, start: size <= file.word ? slot : file.uint(slot, file.word), size };
  }

  /** The first byte past `offset` that the directory or its values take up, or else the end of the file. */
  firstByteAfter(offset: number): number {
    const starts = [this.offset];
    for (let at = this.start; at < this.end; at += 4 + 2 * this.file.word) starts.push(this.locate(at).start);
    return starts.reduce((first, start) => (start > offset ? Math.min(first, start) : first), this.file.bytes.length);
  }

  private field(tag: number): { type: SampleType; bytes: Uint8Array } | undefined {
    const at = this.entry(tag);
    if (at === undefined) return undefined;
    const { type, start, size } = this.locate(at);
    if (!type) throw damaged(`tag ${tag} has an unknown type`);
    if (start + size > this.file.bytes.length) throw damaged(`tag ${tag} lies outside the file`);
    return { type, bytes: this.file.bytes.subarray(start, start + size) };
  }

  /** Up to `most` of a field's values. */
  numbers(tag: number, most: number = LIMITS.channels): Float64Array {
    const field = this.field(tag);
    const values = new Float64Array(field ? Math.min(most, (8 * field.bytes.length) / field.type.bits) : 0);
    if (field) unpackRow(field.bytes, field.type, this.file.little, values);
    return values;
  }

  /** A field's first value, which is a size or a code. */
  integer(tag: number, fallback: number): number {
    const [value = fallback] = this.numbers(tag, 1);
    if (!(Number.isInteger(value) && value >= 0)) throw damaged(`tag ${tag} has the value ${value}`);
    return value;
  }

  /** A character for each byte. */
  text(tag: number): string {
    const bytes = this.field(tag)?.bytes ?? new Uint8Array(0);
    if (bytes.length > LIMITS.profileBytes) throw damaged(`tag ${tag} is too long`);
    return latin1(bytes);
  }

  resolution(): Resolution | undefined {
    const [x, y = x] = [TAG.xResolution, TAG.yResolution]
      .filter((tag) => this.count(tag) > 0)
      .map((tag) => {
        const [numerator, denominator = 1] = this.numbers(tag, 2);
        return numerator / denominator;
      });
    const unit = RESOLUTION_UNITS[this.integer(TAG.resolutionUnit, 2) - 1];
    return unit && x > 0 && y > 0 && x + y < Infinity ? { x, y, unit } : undefined;
  }
}

/** Exif data is a TIFF with no pixels. Damage to it does not keep a picture from being read. */
export function readExif(bytes: Uint8Array | undefined): { orientation: number; resolution?: Resolution } {
  if (!bytes) return { orientation: 1 };
  try {
    const directory = new TiffFile(latin1(bytes, 0, 4) === 'Exif' ? bytes.subarray(6) : bytes).first();
    return { orientation: directory.integer(TAG.orientation, 1), resolution: directory.resolution() };
  } catch {
    return { orientation: 1 };
  }
}
