/**
 * How much of a white noise each band holds. A coefficient is the product of the signal with one row of the transform,
 * which the adjoint gives. The transform is separable, so rows along one axis are enough.
 */

import type { FilterBank } from '../filters/bank.js';
import { subbandsOf } from '../transform/bands.js';
import { partsOf, TRANSFORMS } from '../transform/kinds.js';
import { createPlan } from '../transform/plan.js';
import type { Settings } from '../transform/settings.js';
import type { Pyramid } from '../transform/types.js';
import type { BandNoise } from './rules/rule.js';

/** A probe has this many coefficients, which keeps the middle one clear of the ends. */
const PROBE = 64;
/** By this level the rows of a long signal's transform no longer change their shape. */
const SETTLED_LEVEL = 9;
const MOST_CACHED = 512;

const cache = new WeakMap<FilterBank, WeakMap<FilterBank, Map<string, Float64Array>>>();

function cacheFor(settings: Settings): Map<string, Float64Array> {
  const { filters } = settings;
  const first = settings.first ?? filters;
  const byFirst = cache.get(filters) ?? new WeakMap();
  const entries = byFirst.get(first) ?? new Map();
  cache.set(filters, byFirst.set(first, entries));
  if (entries.size > MOST_CACHED) entries.clear();
  return entries;
}

function probe(settings: Settings, length: number, level: number, high: boolean): Float64Array {
  const plan = createPlan({ ...settings, precision: 'float64', shape: [length], levels: level + 1 });
  const bandOf = (pyramid: Pyramid): Float64Array =>
    (high ? pyramid.highpasses[level][0] : pyramid.lowpass).data as Float64Array;
  const trees = partsOf(settings.transform);
  const { decimates } = TRANSFORMS[settings.transform];
  // For each tree, the covariance of its middle coefficient with that one and all after it.
  const [a, b] = Array.from({ length: trees }, (_, tree) => {
    const unit = plan.createPyramid();
    // An undecimated band may go on past the signal's end.
    const middle = trees * Math.floor((decimates ? bandOf(unit).length / trees : length) / 2);
    if (bandOf(unit).length > 0) bandOf(unit)[middle + tree] = 1;
    return bandOf(plan.forward(plan.adjoint(unit))).slice(middle);
  });
  const complex = high && trees === 2;
  if (complex) return a.map((value, i) => (i % 2 === 0 ? value + b[i + 1] : value - b[i - 1]));
  // A dual tree's lowpass is one real signal, in which the trees take turns.
  return Float64Array.from({ length: 2 * Math.max(1, a.length - trees + 1) }, (_, i) =>
    i % 2 === 1 ? 0 : ((a[i / 2] ?? 0) + (b?.[i / 2 + 1] ?? 0)) / trees,
  );
}

/** The covariance of a level's lowpass or highpass along an axis of `length`, for noise of variance 1. */
function covarianceOf(settings: Settings, length: number, level: number, high: boolean): Float64Array {
  const probed = length === Infinity ? Math.min(level, SETTLED_LEVEL) : level;
  const size = Math.min(length, PROBE * 2 ** (probed + 1));
  const entries = cacheFor(settings);
  const key = [settings.transform, settings.boundary, settings.padding, size, probed, high].join();
  const covariance = entries.get(key) ?? probe(settings, size, probed, high);
  entries.set(key, covariance);
  // Without decimation, each level has half the variance of the one before.
  return TRANSFORMS[settings.transform].decimates ? covariance : covariance.map((c) => c / 2 ** (level - probed));
}

/** The noise in `[level][band]`, with the lowpass as one more level. `sigmas` has an entry for each true level. */
export function bandNoises(settings: Settings, shape: readonly number[], sigmas: readonly number[]): BandNoise[][] {
  const { levels, transform } = settings;
  // A stream never learns its length in time, so one axis always counts as endless.
  const lengths = shape.length === 1 ? [Infinity] : shape;
  const noiseOf = (level: number, highAxes: readonly number[]): BandNoise => {
    const power = sigmas[level] ** 2;
    let variance = power;
    for (const [axis, length] of lengths.entries()) {
      const high = highAxes.includes(axis);
      // Rounding can leave a band that holds nothing just under zero.
      variance *= Math.max(0, covarianceOf(settings, length, level, high)[0]) / (high ? partsOf(transform) : 1);
    }
    return {
      variance,
      covariance: () => covarianceOf(settings, Infinity, level, highAxes.length > 0).map((c) => c * power),
    };
  };
  const subbands = subbandsOf(TRANSFORMS[transform].complex, shape.length);
  const noises = sigmas.map((_, level) => {
    const byBand: BandNoise[] = [];
    for (const { highAxes, bands } of subbands) for (const band of bands) byBand[band] = noiseOf(level, highAxes);
    return byBand;
  });
  return [...noises, [noiseOf(levels - 1, [])]];
}
