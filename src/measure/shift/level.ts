/** One level, measured by running the transform at every shift. */

import { sizeOf } from '../../core/signal.js';
import { boundedDb, energyOf } from '../../numeric/norms.js';
import { createPlan } from '../../transform/plan.js';
import type { Settings } from '../../transform/settings.js';
import { combinations, readBox } from './grid.js';
import type { Probe } from './probe.js';

/** What a level with no aliasing beyond rounding reports. */
export const ALIASING_FLOOR_DB = -200;
/** The share of a signal's energy that rounding can account for. */
const ROUNDING = { float64: 1e-28, float32: 1e-13 };

export interface Figures {
  aliasingDb: number;
  energyVariation: number;
}

/** The mean of the rebuilt signals and their scatter about it, by Welford's update, which loses no small scatter. */
class Scatter {
  readonly #mean: Float64Array;
  readonly #energies: number[] = [];
  #squares = 0;

  constructor(size: number) {
    this.#mean = new Float64Array(size);
  }

  add(rebuilt: Float64Array, coefficientEnergy: number): void {
    const mean = this.#mean;
    const weight = 1 / this.#energies.push(coefficientEnergy);
    let squares = 0;
    for (let i = 0; i < mean.length; i++) {
      const deviation = rebuilt[i] - mean[i];
      mean[i] += weight * deviation;
      squares += deviation * deviation;
    }
    this.#squares += (1 - weight) * squares;
  }

  /** An energy under `noise` is rounding, and counts as none. */
  figures(noise: number): Figures {
    const energies = this.#energies;
    const aliased = this.#squares / energies.length;
    const meanEnergy = energies.reduce((sum, energy) => sum + energy) / energies.length;
    return {
      aliasingDb: boundedDb(aliased > noise ? aliased : 0, energyOf(this.#mean), -ALIASING_FLOOR_DB),
      energyVariation: meanEnergy > noise ? (Math.max(...energies) - Math.min(...energies)) / meanEnergy : 0,
    };
  }
}

function addTo(total: Float64Array, part: Float64Array): void {
  for (let i = 0; i < total.length; i++) total[i] += part[i];
}

/** The figures of a whole level, and in 2-D of each band. `onShift` is called after each shift. */
export function measureLevel(
  settings: Settings,
  level: number,
  { data, shape, margin }: Probe,
  onShift: () => void,
): { whole: Figures; bands: Figures[] } {
  const plan = createPlan({ ...settings, shape, levels: level, boundary: 'periodic' });
  const [pyramid, kept] = [plan.createPyramid(), plan.createPyramid()];
  const [found, silent] = [pyramid.highpasses[level - 1], kept.highpasses[level - 1]];
  const output = plan.inverse(kept);
  const inner = shape.map((length, axis) => length - 2 * margin[axis]);
  const [part, total] = [0, 1].map(() => new Float64Array(sizeOf(inner)));
  const shifted = { data: new Float64Array(data.length), shape };
  const whole = new Scatter(part.length);
  const bands = shape.length === 2 ? found.map(() => new Scatter(part.length)) : [];

  const offsets = Array.from({ length: 2 ** level }, (_, offset) => offset);
  for (const shift of combinations(shape.map(() => offsets))) {
    const start = shape.map((length, axis) => length - shift[axis]);
    readBox(data, shape, start, shape, shifted.data);
    plan.forward(shifted, pyramid);
    const energies = found.map((band) => energyOf(band.data));
    const corner = shift.map((offset, axis) => offset + margin[axis]);
    const rebuild = (keeps: (band: number) => boolean, out: Float64Array): Float64Array => {
      kept.highpasses[level - 1] = found.map((band, b) => (keeps(b) ? band : silent[b]));
      return readBox(plan.inverse(kept, output).data, shape, corner, inner, out);
    };
    if (bands.length === 0) rebuild(() => true, total);
    else total.fill(0);
    for (const [b, scatter] of bands.entries()) {
      scatter.add(
        rebuild((band) => band === b, part),
        energies[b],
      );
      addTo(total, part);
    }
    whole.add(
      total,
      energies.reduce((sum, energy) => sum + energy),
    );
    onShift();
  }
  const noise = ROUNDING[plan.precision] * energyOf(data);
  return { whole: whole.figures(noise), bands: bands.map((scatter) => scatter.figures(noise)) };
}
