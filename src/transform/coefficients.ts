/** What people do with coefficients between a transform and its inverse. */

import { DualtreeError, quote } from '../core/errors.js';
import type { Samples, Signal } from '../core/signal.js';
import { formatShape, isList, precisionOf, samplesType, sizeOf } from '../core/signal.js';
import { energyOf } from '../numeric/norms.js';
import { checkPyramid } from './pyramid.js';
import type { Pyramid } from './types.js';

function mapBand(band: Signal | Samples, measure: (re: number, im: number) => number): Signal {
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
  const result = new (samplesType(precisionOf(data) ?? 'float64'))(size);
  for (let i = 0; i < size; i++) result[i] = complex ? measure(data[2 * i], data[2 * i + 1]) : measure(data[i], 0);
  return { data: result, shape: [...shape] };
}

function modulus(re: number, im: number): number {
  const square = re * re + im * im;
  // Math.hypot is several times slower, and is needed only where the square leaves the range of float64.
  return square > 1e-300 && square < 1e300 ? Math.sqrt(square) : Math.hypot(re, im);
}

/** |z| of each coefficient of a band, complex or real. A bare array is taken as complex, as in a dual tree's frame. */
export function magnitude(band: Signal | Samples): Signal {
  return mapBand(band, modulus);
}

/** The angle of each coefficient of a band, from -pi to pi. */
export function phase(band: Signal | Samples): Signal {
  return mapBand(band, (re, im) => Math.atan2(im, re));
}

/** `gains[level]` for a whole level, `gains[level][band]`, or a function of both. Levels count from 0, finest first. */
export type Gains = ArrayLike<number | ArrayLike<number>> | ((level: number, band: number) => number);

function checkCount(name: string, given: ArrayLike<unknown>, count: number, unit: string): void {
  if (isList(given) && given.length === count) return;
  const found = isList(given) ? `an array of ${given.length}` : quote(given);
  throw new DualtreeError(`${name} must be an array of ${count} gains, one for each ${unit}, not ${found}.`);
}

function gainAt(gains: Gains, level: number, band: number, bands: number): unknown {
  if (typeof gains === 'function') return gains(level, band);
  const entry = gains[level];
  if (!isList(entry)) return entry;
  checkCount(`gains[${level}]`, entry, bands, 'band');
  return entry[band];
}

function scaled({ data, shape }: Signal, gain: unknown, name: string): Signal {
  if (typeof gain !== 'number' || !Number.isFinite(gain))
    throw new DualtreeError(`The gain of ${name} must be a finite number, not ${quote(gain)}.`);
  const result = new (samplesType(precisionOf(data) ?? 'float64'))(data.length);
  if (gain !== 0) for (let i = 0; i < result.length; i++) result[i] = gain * data[i];
  return { data: result, shape: [...shape] };
}

/**
 * A copy of a pyramid with each band multiplied by its gain.
 *
 * @example
 * idtcwt(applyGains(pyramid, [0, 1, 0], 0)); // the part of the signal that the second of three levels holds
 */
export function applyGains(pyramid: Pyramid, gains: Gains, lowpassGain = 1): Pyramid {
  checkPyramid(pyramid);
  if (typeof gains !== 'function') checkCount('gains', gains, pyramid.highpasses.length, 'level');
  return {
    ...pyramid,
    lowpass: scaled(pyramid.lowpass, lowpassGain, 'the lowpass'),
    highpasses: pyramid.highpasses.map((bands, level) =>
      bands.map((signal, band) =>
        scaled(signal, gainAt(gains, level, band, bands.length), `highpasses[${level}][${band}]`),
      ),
    ),
  };
}

/** The sum of squares of each level, finest first, and of the lowpass. */
export function levelEnergies(pyramid: Pyramid): { highpasses: number[]; lowpass: number } {
  checkPyramid(pyramid);
  return {
    highpasses: pyramid.highpasses.map((bands) => bands.reduce((sum, { data }) => sum + energyOf(data), 0)),
    lowpass: energyOf(pyramid.lowpass.data),
  };
}
