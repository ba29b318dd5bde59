/** The `meta` array of a coefficient file: one string of JSON. */
import { checkInteger } from '../../core/checks.js';
import { DualtreeError, quote } from '../../core/errors.js';
import { sizeOf } from '../../core/signal.js';
import { bankDefect, MAX_DEFECT } from '../../filters/defect.js';
import { formatOf } from '../../filters/resolve.js';
import type { Plan, PlanOptions } from '../../transform/types.js';
import type { ByteSource } from '../byte-source.js';
import { checkLimit, LIMITS } from '../limits.js';
import { npyHeader, readNpyHeader } from '../numpy/npy.js';
import type { NewMember } from '../numpy/zip.js';
import { viewOf } from '../samples.js';
import { checkSource, isTextList, outgrowsFormat1 } from '../source.js';
import type { Source } from '../types.js';

const LATEST_FORMAT = 2;
const PIECE = 1 << 15;
/** A month of stereo at 48 kHz. */
const MOST_SAMPLES = 2 ** 38;

/** What format 1 knows. A file that needs no more keeps that format, so that every release opens it. */
const FORMAT_1 = { transforms: ['dtcwt', 'dwt'], boundaries: ['symmetric', 'periodic'] };

export interface Meta extends PlanOptions {
  format: number;
  /** The name of each channel. */
  channels: readonly string[];
  source: Source;
}

export function metaOf(plan: Plan, channels: readonly string[], source: Source): Meta {
  const { transform, shape, axes, levels, boundary, padding, precision, filters, first } = plan;
  const keepLowpasses = plan.keepLowpasses || undefined;
  const fitsFormat1 =
    FORMAT_1.transforms.includes(transform) &&
    FORMAT_1.boundaries.includes(boundary) &&
    formatOf(filters) === 1 &&
    bankDefect(filters) <= MAX_DEFECT &&
    !(axes || keepLowpasses || outgrowsFormat1(source, shape));
  const settings = { transform, shape, axes, levels, boundary, padding, precision, keepLowpasses, filters, first };
  return { format: fitsFormat1 ? 1 : 2, ...settings, channels, source };
}

/** Only the keys that its format defines: any other is a user's own. */
export function planOptionsOf(meta: Meta): PlanOptions {
  const { format, transform, shape, axes, levels, boundary, padding, precision, keepLowpasses, filters, first } = meta;
  const options = { transform, shape, levels, boundary, padding, precision, filters, first };
  return format === 1 ? options : { ...options, axes, keepLowpasses };
}

/** A NumPy string, which loads without pickle. NumPy stores four bytes a character; escapes keep those to ASCII. */
export function metaMember(meta: Meta): NewMember {
  const text = JSON.stringify(meta).replace(
    /[\u007f-\uffff]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const header = npyHeader(`<U${text.length}`, []);
  function* pieces(): Generator<Uint8Array> {
    yield header;
    for (let start = 0; start < text.length; start += PIECE) {
      const bytes = new Uint8Array(4 * Math.min(PIECE, text.length - start));
      for (let i = 0; 4 * i < bytes.length; i++) bytes[4 * i] = text.charCodeAt(start + i);
      yield bytes;
    }
  }
  return { name: 'meta.npy', size: header.length + 4 * text.length, pieces: pieces() };
}

function fromUtf32(bytes: Uint8Array, little: boolean): string {
  const view = viewOf(bytes);
  const points: number[] = [];
  for (let at = 0; at + 4 <= bytes.length; at += 4) points.push(Math.min(view.getUint32(at, little), 0x10ffff));
  return String.fromCodePoint(...points);
}

async function readString(input: ByteSource): Promise<string> {
  const { dtype, shape } = await readNpyHeader(input);
  if (sizeOf(shape) !== 1 || !'US'.includes(dtype.kind)) {
    throw new DualtreeError('it must be one string. Save the array that you loaded, or json.dumps(meta).');
  }
  checkLimit(dtype.size / (dtype.kind === 'U' ? 4 : 1), LIMITS.metaCharacters, 'character', 'Use a smaller table.');
  const decoder = new TextDecoder();
  let text = '';
  for (let left = dtype.size; left > 0; left -= 4 * PIECE) {
    const bytes = await input.read(Math.min(left, 4 * PIECE));
    const piece = dtype.kind === 'S' ? decoder.decode(bytes, { stream: true }) : fromUtf32(bytes, dtype.little);
    // NumPy pads a string with zeros.
    text += piece.replaceAll('\0', '');
  }
  return text;
}

/** Reads `meta` and checks all of it but the transform's options, which the plan checks. */
export async function readMeta(input: ByteSource): Promise<Meta> {
  const text = await readString(input);
  let meta: Meta;
  try {
    meta = JSON.parse(text);
  } catch {
    throw new DualtreeError('it is not valid JSON.');
  }
  if (Number.isInteger(meta?.format) && meta.format > LATEST_FORMAT)
    throw new DualtreeError(
      `it has format ${meta.format}, and this version reads up to format ${LATEST_FORMAT}. Upgrade dualtree.`,
    );
  checkInteger('its format', meta?.format, 1, LATEST_FORMAT);
  // A default in place of one of these would rebuild a wrong signal without a word.
  const needed = ['transform', 'shape', 'levels', 'filters', 'boundary', 'padding', 'channels', 'source'] as const;
  const missing = needed.find((key) => meta[key] === undefined || meta[key] === null);
  if (missing) throw new DualtreeError(`it has no ${quote(missing)}.`);
  if (!isTextList(meta.channels) || meta.channels.length === 0)
    throw new DualtreeError('its channels must be a list of names.');
  if (!Array.isArray(meta.shape) || !meta.shape.every((length) => Number.isInteger(length) && length > 0)) {
    throw new DualtreeError('its shape must be a list of lengths.');
  }
  checkLimit(meta.channels.length, LIMITS.channels, 'channel', 'Save them in several files.');
  checkLimit(sizeOf(meta.shape) * meta.channels.length, MOST_SAMPLES, 'sample', 'Save them in several files.');
  checkSource(meta.source, meta.channels.length, meta.shape);
  return meta;
}
