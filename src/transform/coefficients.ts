/** What people do with coefficients between a transform and its inverse. */

import { checkNumber } from '../core/checks.js';
import { DualtreeError, quote } from '../core/errors.js';
import { convertInto } from '../core/input.js';
import type { Samples, Signal } from '../core/signal.js';
import { allocate, formatShape, isList, precisionOf, sizeOf } from '../core/signal.js';
import { checkPyramid } from './pyramid.js';
import type { Pyramid } from './types.js';

/** Whether this is a band of the dual tree: `{ data, shape }`, with two numbers for each place. */
export function isComplex(band: unknown): boolean {
  const { data, shape, stride, strides } = (band ?? {}) as Record<string, unknown>;
  return (
    isList(data) && Array.isArray(shape) && !(stride ?? strides) && data.length > 0 && data.length === 2 * sizeOf(shape)
  );
}

function measureBand(band: Signal | Samples, measure: (re: number, im: number) => number): Signal {
  // A stream's frame holds bare arrays, which only the dual tree gives a reason to pass here.
  const { data, shape } = isList(band) ? { data: band as Samples, shape: [band.length / 2] } : (band ?? {});
  if (!isList(data) || !Array.isArray(shape) || typeof data[0] === 'object')
    throw new DualtreeError(`Expected one band, such as pyramid.highpasses[0][0], not ${quote(band)}.`);
  const size = sizeOf(shape);
  const complex = data.length === 2 * size;
  if (!Number.isInteger(size) || (!complex && data.length !== size))
    throw new DualtreeError(
      `The band has ${data.length} values, which is not ${formatShape(shape)} real or complex numbers.`,
    );
  const result = allocate(size, precisionOf(data));
  for (let i = 0; i < size; i++) result[i] = complex ? measure(data[2 * i], data[2 * i + 1]) : measure(data[i], 0);
  return { data: result, shape: [...shape] };
}

export function modulus(re: number, im: number): number {
  const square = re * re + im * im;
  // Math.hypot is several times slower, and is needed only where the square leaves the range of float64.
  return square > 1e-300 && square < 1e300 ? Math.sqrt(square) : Math.hypot(re, im);
}

/**
 * |z| of each coefficient of a band, as a real signal of the band's shape.
 *
 * @param band - Complex or real. A bare array is taken as complex, as in a dual tree's frame.
 * @throws DualtreeError if it is not one band.
 * @example
 * magnitude({ data: Float64Array.of(3, 4), shape: [1] }).data[0]; // => 5
 */
export function magnitude(band: Signal | Samples): Signal {
  return measureBand(band, modulus);
}

/**
 * The angle of each coefficient of a band, from -pi to pi, as a real signal of the band's shape.
 *
 * @param band - Complex or real. A bare array is taken as complex, as in a dual tree's frame.
 * @throws DualtreeError if it is not one band.
 * @example
 * phase({ data: Float64Array.of(0, 2), shape: [1] }).data[0] / Math.PI; // => 0.5
 */
export function phase(band: Signal | Samples): Signal {
  return measureBand(band, (re, im) => Math.atan2(im, re));
}

export function copyOf({ data, shape }: Signal): Signal {
  const copy = allocate(data.length, precisionOf(data));
  convertInto(copy, data);
  return { data: copy, shape: [...shape] };
}

/** A pyramid like this one with other coefficients. It keeps no `lowpasses`, which would no longer be theirs. */
export function mapBands(
  { lowpasses: _, ...pyramid }: Pyramid,
  lowpass: Signal,
  map: (signal: Signal, level: number, band: number) => Signal,
): Pyramid {
  const highpasses = pyramid.highpasses.map((bands, level) => bands.map((signal, band) => map(signal, level, band)));
  return { ...pyramid, lowpass, highpasses };
}

/** `gains[level]` for a whole level, `gains[level][band]`, or a function of both. Levels count from 0, finest first. */
export type Gains = ArrayLike<number | ArrayLike<number>> | ((level: number, band: number) => number);

/** Looks up a band's entry in any form of `Gains`. `noun` is what they are to the caller. */
export function valueAt(
  { highpasses }: Pyramid,
  values: Gains,
  noun: string,
): (level: number, band: number) => unknown {
  if (typeof values === 'function') return values;
  const checkCount = (name: string, given: unknown, count: number, unit: string): void => {
    if (isList(given) && given.length === count) return;
    const found = isList(given) ? `an array of ${given.length}` : quote(given);
    throw new DualtreeError(`${name} must be an array of ${count} ${noun}, one for each ${unit}, not ${found}.`);
  };
  checkCount(noun, values, highpasses.length, 'level');
  return (level, band) => {
    const entry = values[level];
    if (!isList(entry)) return entry;
    checkCount(`${noun}[${level}]`, entry, highpasses[level].length, 'band');
    return entry[band];
  };
}

function scaled({ data, shape }: Signal, gain: unknown, name: string): Signal {
  const factor = checkNumber(`The gain of ${name}`, gain);
  const result = allocate(data.length, precisionOf(data));
  if (factor === 1) result.set(data);
  else if (factor !== 0) for (let i = 0; i < result.length; i++) result[i] = factor * data[i];
  return { data: result, shape: [...shape] };
}

/**
 * A copy of a pyramid with each band multiplied by its gain.
 *
 * @param pyramid - From any transform. It is not changed.
 * @param gains - `[level]`, `[level][band]` or `(level, band) => gain`, finest level first.
 * @param lowpassGain - The gain of the lowpass.
 * @throws DualtreeError if a gain is no finite number, or there are too few or too many.
 * @example
 * const smooth = idwt(applyGains(dwt([1, 3, 9, 5], { filters: 'haar', levels: 1 }), [0]));
 * Array.from(smooth.data, Math.round); // => [ 2, 2, 7, 7 ]
 */
export function applyGains(pyramid: Pyramid, gains: Gains, lowpassGain = 1): Pyramid {
  checkPyramid(pyramid);
  const gainAt = valueAt(pyramid, gains, 'gains');
  return mapBands(pyramid, scaled(pyramid.lowpass, lowpassGain, 'the lowpass'), (signal, level, band) =>
    scaled(signal, gainAt(level, band), `highpasses[${level}][${band}]`),
  );
}

/** The lowpass, then the levels from the coarsest on, as PyWavelets and MATLAB list them. */
function coarsestFirst({ lowpass, highpasses }: Pyramid): Signal[] {
  return [lowpass, ...highpasses.toReversed().flat()];
}

function countOf(arrays: readonly Signal[]): number {
  return arrays.reduce((sum, { data }) => sum + data.length, 0);
}

/**
 * All coefficients in one new array: the lowpass, then each level from the coarsest to the finest, band by band.
 *
 * @param pyramid - From any transform. A complex band gives its real and imaginary parts in turn.
 * @throws DualtreeError if it is no pyramid.
 * @example
 * const vector = flatten(dwt([5, 5, 1, 1], { filters: 'haar', levels: 2 }));
 * Array.from(vector, Math.round); // => [ 6, 4, 0, 0 ]
 */
export function flatten(pyramid: Pyramid): Samples {
  checkPyramid(pyramid);
  const arrays = coarsestFirst(pyramid);
  const vector = allocate(countOf(arrays), precisionOf(pyramid.lowpass.data));
  let at = 0;
  for (const { data } of arrays) {
    convertInto(vector, data, at);
    at += data.length;
  }
  return vector;
}

/**
 * The reverse of `flatten`: a new pyramid that holds a copy of these coefficients.
 *
 * @param vector - In the order that `flatten` gives.
 * @param like - A pyramid of the wanted sizes, settings and precision. It is not changed.
 * @throws DualtreeError if the vector has the wrong length.
 * @example
 * const like = dwt([0, 0, 0, 0], { filters: 'haar', levels: 2 });
 * Array.from(idwt(unflatten([6, 4, 0, 0], like)).data, Math.round); // => [ 5, 5, 1, 1 ]
 */
export function unflatten(vector: ArrayLike<number>, like: Pyramid): Pyramid {
  if (!isList(vector))
    throw new DualtreeError(`unflatten takes an array of numbers and then a pyramid, but first got ${quote(vector)}.`);
  checkPyramid(like);
  const count = countOf(coarsestFirst(like));
  if (vector.length !== count)
    throw new DualtreeError(`The vector has ${vector.length} values, but the pyramid holds ${count}.`);
  const all = allocate(count, precisionOf(like.lowpass.data));
  convertInto(all, vector);
  const pyramid = mapBands(like, { ...like.lowpass }, (band) => ({ ...band }));
  let at = 0;
  for (const signal of coarsestFirst(pyramid)) {
    signal.data = all.slice(at, at + signal.data.length);
    signal.shape = [...signal.shape];
    at += signal.data.length;
  }
  return pyramid;
}
