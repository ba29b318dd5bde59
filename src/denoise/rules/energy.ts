/** What every rule is made of: squared magnitudes, their local means, and gains. Real and complex bands alike. */

import type { Samples, Signal } from '../../core/signal.js';
import { sizeOf } from '../../core/signal.js';
import { Workspace } from '../../transform/workspace.js';

/** 1 for a real band and 2 for a complex one. */
export function partsOf({ data, shape }: Signal): number {
  return data.length / sizeOf(shape);
}

/** Arrays that a rule keeps from band to band, since fresh memory costs more than the arithmetic. */
export class SpareArrays {
  private readonly workspace = new Workspace(Float64Array);

  get(slot: number, size: number): Float64Array {
    return this.workspace.get(slot, size).subarray(0, size) as Float64Array;
  }
}

/** The mean square of each coefficient's parts, which compares directly with the noise's variance. */
export function energies(band: Signal, spare: SpareArrays, slot: number): Float64Array {
  const { data } = band;
  const out = spare.get(slot, sizeOf(band.shape));
  if (partsOf(band) === 1) for (let i = 0; i < out.length; i++) out[i] = data[i] * data[i];
  else for (let i = 0; i < out.length; i++) out[i] = (data[2 * i] ** 2 + data[2 * i + 1] ** 2) / 2;
  return out;
}

/** A real gain for each coefficient, so that phases are kept. */
export function multiply(data: Samples, gains: Float64Array, out: Samples): void {
  const shift = data.length / gains.length - 1;
  for (let i = 0; i < data.length; i++) out[i] = data[i] * gains[i >>> shift];
}

/** Each sum is made afresh: a running one would carry a loud passage's rounding into a quiet one. */
function meanAlong(
  from: Float64Array,
  to: Float64Array,
  length: number,
  stride: number,
  radius: number,
  step: number,
): void {
  for (let line = 0; line < from.length; line += length * stride) {
    for (let n = 0; n < length; n++) {
      const before = Math.min(radius, Math.floor(n / step));
      const count = before + 1 + Math.min(radius, Math.floor((length - 1 - n) / step));
      const weight = 1 / count;
      const source = line + (n - before * step) * stride;
      const target = line + n * stride;
      for (let i = 0; i < stride; i++) {
        let sum = 0;
        for (let k = 0, at = source + i; k < count; k++, at += step * stride) sum += from[at];
        to[target + i] = sum * weight;
      }
    }
  }
}

/** The mean over a box of values `step` apart around each one, cut off at the edges. It uses two slots, from `slot` on. */
export function localMean(
  values: Float64Array,
  shape: readonly number[],
  radius: number,
  step: number,
  spare: SpareArrays,
  slot: number,
): Float64Array {
  return shape.reduce((from, length, axis) => {
    const to = spare.get(slot + (axis % 2), values.length);
    meanAlong(from, to, length, sizeOf(shape.slice(axis + 1)), radius, step);
    return to;
  }, values);
}

/** signal / (signal + noise), in a form that is safe where either is zero. */
export function wienerGain(signal: number, noise: number): number {
  return signal > 0 ? signal / (signal + noise) : 0;
}
