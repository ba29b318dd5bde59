/**
 * How much of a white noise each band holds. A coefficient is the product of the signal with one row of the transform,
 * which the adjoint gives. The transform is separable, so rows along one axis are enough.
 */

import type { FilterBank } from '../filters/bank.js';
import { energyOf } from '../numeric/norms.js';
import { subbandsOf } from '../transform/bands.js';
import { partsOf, TRANSFORMS } from '../transform/kinds.js';
import { createPlan } from '../transform/plan.js';
import type { Settings } from '../transform/settings.js';
import type { BandNoise } from './rules/rule.js';

/** A probe has this many coefficients, which keeps the middle one clear of the ends. */
const PROBE = 64;
/** By this level the rows of a long signal's transform no longer change their shape. */
const SETTLED_LEVEL = 9;
const MOST_CACHED = 512;

const cache = new WeakMap<FilterBank, WeakMap<FilterBank, Map<string, number>>>();

function cacheFor(settings: Settings): Map<string, number> {
  const { filters } = settings;
  const first = settings.first ?? filters;
  const byFirst = cache.get(filters) ?? new WeakMap();
  const entries = byFirst.get(first) ?? new Map();
  cache.set(filters, byFirst.set(first, entries));
  if (entries.size > MOST_CACHED) entries.clear();
  return entries;
}

/** The squared norm of the row of a coefficient in the middle, as a mean over the trees. */
function probe(settings: Settings, length: number, level: number, high: boolean): number {
  const plan = createPlan({ ...settings, precision: 'float64', shape: [length], levels: level + 1 });
  const trees = partsOf(settings.transform);
  let energy = 0;
  for (let tree = 0; tree < trees; tree++) {
    const unit = plan.createPyramid();
    const { data } = high ? unit.highpasses[level][0] : unit.lowpass;
    // An undecimated band may go on past the signal's end.
    const count = TRANSFORMS[settings.transform].decimates ? data.length / trees : length;
    if (data.length > 0) data[trees * Math.floor(count / 2) + tree] = 1;
    energy += energyOf(plan.adjoint(unit).data);
  }
  return energy / trees;
}

/** The variance in a level's lowpass or highpass along an axis of `length`, for noise of variance 1. */
function gainOf(settings: Settings, length: number, level: number, high: boolean): number {
  const probed = length === Infinity ? Math.min(level, SETTLED_LEVEL) : level;
  const size = Math.min(length, PROBE * 2 ** (probed + 1));
  const entries = cacheFor(settings);
  const key = [settings.transform, settings.boundary, settings.padding, size, probed, high].join();
  const gain = entries.get(key) ?? probe(settings, size, probed, high);
  entries.set(key, gain);
  // Without decimation, each level has half the variance of the one before.
  return TRANSFORMS[settings.transform].decimates ? gain : gain / 2 ** (level - probed);
}

/** The noise in `[level][band]`, with the lowpass as one more level. `sigmas` has an entry for each true level. */
export function bandNoises(settings: Settings, shape: readonly number[], sigmas: readonly number[]): BandNoise[][] {
  const { levels, transform } = settings;
  // A stream never learns its length in time, so one axis always counts as endless.
  const lengths = shape.length === 1 ? [Infinity] : shape;
  const noiseOf = (level: number, highAxes: readonly number[]): BandNoise => ({
    variance: lengths.reduce(
      (product, length, axis) => product * gainOf(settings, length, level, highAxes.includes(axis)),
      sigmas[level] ** 2,
    ),
  });
  const subbands = subbandsOf(TRANSFORMS[transform].complex, shape.length);
  const noises = sigmas.map((_, level) => {
    const byBand: BandNoise[] = [];
    for (const { highAxes, bands } of subbands) for (const band of bands) byBand[band] = noiseOf(level, highAxes);
    return byBand;
  });
  return [...noises, [noiseOf(levels - 1, [])]];
}
