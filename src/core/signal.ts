/** A signal, its shape and its element type. */
import { DualtreeError, quote } from './errors.js';

export type Precision = 'float64' | 'float32';
export type Samples = Float64Array | Float32Array;

/** Samples in row-major order, with one to five axes. */
export interface Signal {
  data: Samples;
  shape: readonly number[];
}

/** The most axes that are transformed, and the most that an array may have: the others are a batch. */
export const MAX_AXES = 3;
export const MAX_DIMENSIONS = 5;

export function sizeOf(shape: readonly number[]): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  return size;
}

/** The index along each axis of a row-major offset. */
export function indicesOf(offset: number, shape: readonly number[]): number[] {
  return shape.map((length, axis) => Math.floor(offset / sizeOf(shape.slice(axis + 1))) % length);
}

/** Fills the missing leading axes with `filler`: 1 for lengths, and 0 for positions. */
export function toTriple(values: readonly number[], filler: number): readonly [number, number, number] {
  return [filler, filler, ...values].slice(-MAX_AXES) as [number, number, number];
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  if (a?.length !== b.length) return false;
  for (let axis = 0; axis < b.length; axis++) if (a[axis] !== b[axis]) return false;
  return true;
}

export function formatShape(shape: readonly number[]): string {
  return Array.isArray(shape) ? shape.join(' x ') : quote(shape);
}

export function checkShape(shape: readonly number[]): void {
  if (!Array.isArray(shape) || shape.length < 1 || shape.length > MAX_DIMENSIONS) {
    const given = Array.isArray(shape) ? `${shape.length}` : quote(shape);
    throw new DualtreeError(
      `shape must be an array of 1 to ${MAX_DIMENSIONS} lengths, such as [rows, columns], not ${given}.`,
    );
  }
  if (!shape.every((length) => Number.isSafeInteger(length) && length >= 0))
    throw new DualtreeError(`The lengths in a shape must be whole numbers from 1 up, not ${formatShape(shape)}.`);
  if (sizeOf(shape) === 0)
    throw new DualtreeError(`The signal is empty (shape ${formatShape(shape)}): every axis needs at least one sample.`);
}

export function isList(value: unknown): value is ArrayLike<number> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** By its tag, since an array from another realm, such as a frame or a VM context, fails `instanceof`. */
export function precisionOf(data: unknown): Precision | undefined {
  const tag = (data as Samples | undefined)?.[Symbol.toStringTag];
  if (tag === 'Float64Array') return 'float64';
  return tag === 'Float32Array' ? 'float32' : undefined;
}

export function samplesType(precision: Precision): Float64ArrayConstructor | Float32ArrayConstructor {
  return precision === 'float32' ? Float32Array : Float64Array;
}

export function allocate(length: number, precision: Precision = 'float64'): Samples {
  return new (samplesType(precision))(length);
}
