/** The forms in which a caller may hand over samples, and their way into one row-major array. */
import { DualtreeError, quote } from './errors.js';
import {
  allocate,
  checkShape,
  formatShape,
  indicesOf,
  isList,
  type Precision,
  precisionOf,
  type Samples,
  type Signal,
  sizeOf,
} from './signal.js';

/** Row-major samples of any element type; or, with `stride`, a view as the `ndarray` package makes them. */
export interface ShapedInput {
  data: ArrayLike<number>;
  shape: readonly number[];
  /** The step in `data` along each axis. */
  stride?: readonly number[];
  /** With `stride`: the index in `data` of the first sample. */
  offset?: number;
}

/** Rows of equal length, or planes of such rows. */
export type NestedInput = readonly (ArrayLike<number> | NestedInput)[];

/** A plain or typed array, which has one axis; arrays within arrays; or `{ data, shape }`. */
export type Input = ArrayLike<number> | NestedInput | ShapedInput;

function isNested(input: unknown): input is NestedInput {
  return Array.isArray(input) && isList(input[0]);
}

/** The array that holds the first sample. */
function storageOf(input: Input): ArrayLike<number> {
  if (isNested(input)) return storageOf(input[0]);
  const data: unknown = isList(input) ? input : input?.data;
  if (isList(data)) return data;
  throw new DualtreeError(
    `The input must be an array of numbers, a typed array or { data, shape }, not ${quote(input)}.`,
  );
}

/** The steps of a view, which stdlib's arrays call `strides`. */
function strideOf(input: ShapedInput & { strides?: unknown }): readonly number[] | undefined {
  const stride = input.stride ?? input.strides;
  return Array.isArray(stride) ? stride : undefined;
}

function checkView({ data, shape, offset = 0 }: ShapedInput, stride: readonly number[]): void {
  if (stride.length !== shape.length || ![offset, ...stride].every(Number.isSafeInteger))
    throw new DualtreeError(
      `A view needs a whole-number offset, and a whole-number stride for each of its ${shape.length} axes.`,
    );
  const ends = shape.map((length, axis) => (length - 1) * stride[axis]);
  const [lowest, highest] = [Math.min, Math.max].map((pick) => ends.reduce((sum, end) => sum + pick(0, end), offset));
  if (lowest < 0 || highest >= data.length)
    throw new DualtreeError(
      `The view's stride and offset reach from index ${lowest} to ${highest}, but its data has ${data.length} values.`,
    );
}

function nestedShape(input: NestedInput | ArrayLike<number>): number[] {
  return isNested(input) ? [input.length, ...nestedShape(input[0])] : [input.length];
}

/** The input's shape, checked against its data. */
export function shapeOf(input: Input): readonly number[] {
  const { length } = storageOf(input);
  const listed = isNested(input) || isList(input);
  if (!listed && input.shape === undefined && 'width' in input && 'height' in input)
    throw new DualtreeError(
      'The input is canvas pixels, whose colours are interleaved. Give it to denoiseImage, or give one channel as { data, shape: [height, width] }.',
    );
  const shape = listed ? nestedShape(input) : input.shape;
  checkShape(shape);
  if (listed) return shape;
  const stride = strideOf(input);
  if (stride) checkView(input, stride);
  else if (sizeOf(shape) !== length)
    throw new DualtreeError(`The data has ${length} values, but shape ${formatShape(shape)} needs ${sizeOf(shape)}.`);
  return shape;
}

/** The precision to work in: the chosen one, or else float32 for a Float32Array and float64 for all else. */
export function precisionFor(input: Input, chosen?: Precision): Precision {
  return chosen ?? precisionOf(storageOf(input)) ?? 'float64';
}

function toNumber(value: unknown, index: number): number {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
  throw new DualtreeError(`The value at index ${index} is ${quote(value)}, not a number.`);
}

/** Copies numbers of any element type. Anything else in a plain array would silently become NaN or 0. */
export function convertInto(to: Samples, from: ArrayLike<number>, at = 0): void {
  if (!Array.isArray(from) && typeof from[0] !== 'bigint') to.set(from, at);
  else for (let i = 0; i < from.length; i++) to[at + i] = toNumber(from[i], i);
}

function joinRows(input: NestedInput): Samples {
  const shape = shapeOf(input);
  const data = allocate(sizeOf(shape), precisionFor(input));
  let at = 0;
  const visit = (part: unknown, axis: number, path: string): void => {
    if (!isList(part) || part.length !== shape[axis]) {
      const found = isList(part) ? `has length ${part.length}` : `is ${quote(part)}`;
      throw new DualtreeError(`The rows must be arrays of one length, ${shape[axis]}, but input${path} ${found}.`);
    }
    if (axis < shape.length - 1) for (let i = 0; i < part.length; i++) visit(part[i], axis + 1, `${path}[${i}]`);
    else for (let i = 0; i < part.length; i++, at++) data[at] = toNumber(part[i], at);
  };
  visit(input, 0, '');
  return data;
}

function gatherView(input: ShapedInput, stride: readonly number[]): ArrayLike<number> {
  const shape = shapeOf(input);
  const size = sizeOf(shape);
  if (input.data.length === size && stride.every((step, axis) => step === sizeOf(shape.slice(axis + 1))))
    return input.data;
  const data = allocate(size, precisionFor(input));
  let at = 0;
  const visit = (from: number, axis: number): void => {
    for (let i = 0; i < shape[axis]; i++, from += stride[axis]) {
      if (axis < shape.length - 1) visit(from, axis + 1);
      else data[at++] = toNumber(input.data[from], from);
    }
  };
  visit(input.offset ?? 0, 0);
  return data;
}

/** The samples in row-major order: the caller's own array if it has them so, and otherwise a copy. */
export function dataOf(input: Input): ArrayLike<number> {
  if (isNested(input)) return joinRows(input);
  const data = storageOf(input);
  const stride = isList(input) ? undefined : strideOf(input);
  return stride ? gatherView(input as ShapedInput, stride) : data;
}

/** The index of the first NaN or infinity, or -1. */
export function firstNonFinite(data: ArrayLike<number>): number {
  const { length } = data;
  let i = 0;
  // One test of a sum is three times as fast. A sum that merely overflows sends the rest through the plain loop.
  while (i + 4 <= length && 0 * (data[i] + data[i + 1] + (data[i + 2] + data[i + 3])) === 0) i += 4;
  for (; i < length; i++) if (!Number.isFinite(data[i])) return i;
  return -1;
}

/** A copy in which every value is finite. `start` is the index of the first, in a stream. */
export function finiteCopy(input: Input, precision: Precision, start = 0): Samples {
  const shape = shapeOf(input);
  const given = dataOf(input);
  const data = allocate(given.length, precision);
  convertInto(data, given);
  const i = firstNonFinite(data);
  if (i < 0) return data;
  const place = shape.length > 1 ? ` (${indicesOf(i, shape).join(', ')})` : '';
  const where = `The value at index ${start + i}${place} is ${given[i]}`;
  if (Number.isFinite(given[i])) throw new DualtreeError(`${where}, which is too large for float32. Use float64.`);
  throw new DualtreeError(`${where}. Filtering would spread it: replace it with a finite number first.`);
}

/** An input as floating-point samples, all finite. It is copied only if it has another form or element type. */
export function finiteSignal(input: Input): Signal {
  const shape = shapeOf(input);
  const given = dataOf(input);
  const data = precisionOf(given) ? (given as Samples) : new Float64Array(given.length);
  if (data !== given) convertInto(data, given);
  const index = firstNonFinite(data);
  if (index < 0) return { data, shape };
  throw new DualtreeError(`The input has ${data[index]} at index ${index}. Every value must be a finite number.`);
}
