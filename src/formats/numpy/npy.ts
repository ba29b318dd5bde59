/** NumPy's `.npy`: a Python dictionary that gives the type, order and shape, and then the elements. */
import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import type { Precision, Samples, Signal } from '../../core/signal.js';
import { allocate, MAX_DIMENSIONS, sizeOf } from '../../core/signal.js';
import type { ByteSource } from '../byte-source.js';
import { latin1, pack, uintAt } from '../fields.js';
import { checkFinite, checkSampleCount, showShape, viewOf } from '../samples.js';
import type { ArraySource, ReadResult } from '../types.js';
import { type Dtype, getter, isQuadruple, parseDtype, partType, putter } from './dtype.js';

export const NPY_MAGIC = '\x93NUMPY';
export const BLOCK_VALUES = 1 << 16;
const LONGEST_HEADER = 1 << 16;

export interface NpyHeader {
  descr: string;
  dtype: Dtype;
  fortran: boolean;
  shape: number[];
}

/** Reads the header, and checks it against the size of `input`, which must be known. */
export async function readNpyHeader(input: ByteSource): Promise<NpyHeader> {
  const start = await input.read(8);
  if (latin1(start, 0, 6) !== NPY_MAGIC) throw new DualtreeError('it is not a NumPy array.');
  if (start[6] > 3) throw new DualtreeError(`it has NPY format ${start[6]}, which is later than 3. Upgrade dualtree.`);
  const width = start[6] === 1 ? 2 : 4;
  const field = await input.read(width);
  const length = field.length === width ? uintAt(field, 0, width) : Infinity;
  const text = latin1(await input.read(Math.min(length, LONGEST_HEADER)));
  if (/['"]descr['"]\s*:\s*\[/.test(text)) {
    throw new DualtreeError("the array holds records, not numbers. Save one field instead, as array['name'].");
  }
  const descr = /['"]descr['"]\s*:\s*['"]([^'"]*)['"]/.exec(text)?.[1];
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text)?.[1];
  // Python 2 marked long integers with an L.
  const axes = /['"]shape['"]\s*:\s*\(([\d\s,L]{0,1000})\)/.exec(text)?.[1].replaceAll('L', '').split(',');
  const shape = axes?.filter((axis) => axis.trim() !== '').map(Number);
  if (text.length < length || descr === undefined || !order || !shape?.every(Number.isSafeInteger)) {
    throw new DualtreeError('the NPY header is damaged or cut short.');
  }
  const dtype = parseDtype(descr);
  const held = (input.size ?? 0) - input.position;
  if (!(sizeOf(shape) * dtype.size <= held)) {
    throw new DualtreeError(
      `it is cut short: a ${descr} array of shape ${showShape(shape)} needs ` +
        `${counted(sizeOf(shape) * dtype.size, 'byte')}, and ${held.toLocaleString('en-US')} are there.`,
    );
  }
  return { descr, dtype, fortran: order === 'True' && shape.length > 1, shape };
}

/** Fills `values` with the next numbers, of which a complex element has two. */
export async function readNumbers(input: ByteSource, dtype: Dtype, values: Float64Array): Promise<void> {
  const type = partType(dtype);
  const { kind, size, little } = type;
  if (kind === 'U' || kind === 'S') throw new DualtreeError('the array holds text, not numbers.');
  const native = kind === 'f' && little;
  const direct = native && size === 8;
  const bytes = direct
    ? new Uint8Array(values.buffer, values.byteOffset, values.byteLength)
    : new Uint8Array(values.length * size);
  if ((await input.readInto(bytes)) < bytes.length) throw new DualtreeError('it is cut short.');
  if (direct) return;
  if (native && size === 4) return values.set(new Float32Array(bytes.buffer));
  const view = viewOf(bytes);
  const get = getter(type, size === 16 && isQuadruple(view, little));
  for (let i = 0; i < values.length; i++) values[i] = get(view, i * size, little);
}

/** The numbers as they are stored, in reused blocks of at most `blockValues`. */
async function* storedBlocks(input: ByteSource, header: NpyHeader, blockValues: number): AsyncGenerator<Float64Array> {
  const total = sizeOf(header.shape) * (header.dtype.kind === 'c' ? 2 : 1);
  const values = new Float64Array(Math.min(total, blockValues));
  for (let done = 0; done < total; done += blockValues) {
    const block = values.subarray(0, total - done);
    await readNumbers(input, header.dtype, block);
    yield block;
  }
}

/** All the numbers in row-major order, with the parts of a complex one side by side. */
async function readValues(input: ByteSource, header: NpyHeader, precision?: Precision): Promise<Samples> {
  const { shape, fortran } = header;
  const parts = header.dtype.kind === 'c' ? 2 : 1;
  const data = allocate(sizeOf(shape) * parts, precision);
  const strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1)) * parts);
  const index = shape.map(() => 0);
  let at = 0;
  for await (const block of storedBlocks(input, header, BLOCK_VALUES)) {
    if (!fortran) {
      data.set(block, at);
      at += block.length;
      continue;
    }
    for (let i = 0; i < block.length; i += parts) {
      for (let part = 0; part < parts; part++) data[at + part] = block[i + part];
      // In Fortran's order the first axis counts fastest.
      for (let axis = 0; axis < shape.length; axis++) {
        at += strides[axis];
        if (++index[axis] < shape[axis]) break;
        at -= strides[axis] * shape[axis];
        index[axis] = 0;
      }
    }
  }
  return data;
}

/** The numbers in row-major order, in blocks whose lengths are multiples of `unit`. */
export async function* valueBlocks(input: ByteSource, header: NpyHeader, unit: number): AsyncGenerator<Samples> {
  if (header.fortran) yield await readValues(input, header);
  else yield* storedBlocks(input, header, unit * Math.ceil(BLOCK_VALUES / unit));
}

export async function readNpy(
  input: ByteSource,
  format: ArraySource['format'],
  precision?: Precision,
): Promise<ReadResult> {
  const header = await readNpyHeader(input);
  const { shape, dtype, descr } = header;
  if (dtype.kind === 'c') throw new DualtreeError('the array is complex. Save array.real and array.imag apart.');
  if (shape.length < 1 || shape.length > MAX_DIMENSIONS) {
    throw new DualtreeError(
      `the array has ${shape.length} axes (${showShape(shape)}), and a signal has 1 to ${MAX_DIMENSIONS}.`,
    );
  }
  checkSampleCount(sizeOf(shape));
  const channel = { name: 'array', data: await readValues(input, header, precision), shape };
  checkFinite(channel, 'the array');
  return { channels: [channel], source: { kind: 'array', format, dtype: descr }, warnings: [] };
}

export function npyHeader(descr: string, shape: readonly number[]): Uint8Array {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${tuple}), }`;
  // The elements start at a multiple of 64 bytes.
  const length = Math.ceil((text.length + 11) / 64) * 64 - 10;
  return pack([`${NPY_MAGIC}\x01\x00`, [2, length], `${text.padEnd(length - 1)}\n`]);
}

/** `longdouble` is written as `float64`. */
function writtenType(wanted: string): string {
  return parseDtype(wanted).size > 8 ? '<f8' : wanted;
}

/** How many bytes `npyPieces` gives. */
export function npySize({ data, shape }: Signal, wanted: string): number {
  const descr = writtenType(wanted);
  return npyHeader(descr, shape).length + data.length * parseDtype(descr).size;
}

/** The bytes of a `.npy` file, in pieces that reuse one buffer. */
export function* npyPieces({ data, shape }: Signal, wanted: string): Generator<Uint8Array> {
  const descr = writtenType(wanted);
  const dtype = parseDtype(descr);
  const put = putter(dtype);
  const bytes = new Uint8Array(BLOCK_VALUES * dtype.size);
  const view = viewOf(bytes);
  yield npyHeader(descr, shape);
  for (let start = 0; start < data.length; start += BLOCK_VALUES) {
    const count = Math.min(BLOCK_VALUES, data.length - start);
    for (let i = 0; i < count; i++) put(view, i * dtype.size, data[start + i], dtype.little);
    yield bytes.subarray(0, count * dtype.size);
  }
}
