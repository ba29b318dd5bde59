/** What wavelet shrinkage cannot use: that a picture repeats itself, along edges and within textures. */

import { precisionFor } from '../../core/input.js';
import type { Samples } from '../../core/signal.js';
import { samplesType } from '../../core/signal.js';
import { residueRule } from '../rules/local.js';
import type { Shrinker } from '../shrinker.js';
import { findGroups, mostPatches } from './match.js';
import { GroupEstimator } from './ridge.js';

interface Treatment {
  /** Patches in a group. */
  readonly patches: number;
  /** Times the noise's variance. Under 1, it makes up for the contrast that the pilot has lost. */
  readonly ridge: number;
  /** The share of the noise's variance that is left where the picture is smooth. Wavelets remove it well. */
  readonly residue: number;
}

/** Colour differences have little detail, and need less work. */
const COLOUR: Treatment = { patches: 16, ridge: 0.6, residue: 0.15 };
/** `step` is between the patches that lead a group. The first round only makes a better pilot for the brightness. */
const ROUNDS: readonly { step: number; channels: readonly Treatment[] }[] = [
  { step: 8, channels: [{ patches: 16, ridge: 1, residue: 1 / 16 }] },
  { step: 6, channels: [{ patches: 32, ridge: 0.6, residue: 1 / 32 }, COLOUR, COLOUR] },
];
/** The share of the noisy image in what is matched. It brings back faint detail that the pilot has lost. */
const NOISY_SHARE = 0.3;
const GROUPS_PER_TICK = 1024;

export interface Picture {
  readonly noisy: readonly Samples[];
  readonly pilots: readonly Samples[];
  readonly shape: readonly number[];
  /** By channel and level. The levels are all alike. */
  readonly sigmas: readonly (readonly number[])[];
}

/** Improves the pilots in place. The groups are found in the first channel, and serve all. */
export function refineByGroups(
  { noisy, pilots, shape, sigmas }: Picture,
  shrink: Shrinker,
  progress?: (fraction: number) => void,
): void {
  const most = mostPatches(shape);
  if (most === 0 || sigmas.every(([sigma]) => sigma === 0)) return;
  const { length } = noisy[0];
  const totals = new (samplesType(precisionFor(noisy[0])))(2 * length);
  const tasks = ROUNDS.reduce((sum, { channels }) => sum + 1 + Math.min(channels.length, noisy.length), 0);
  let done = 0;
  const tick = (share: number): void => {
    done += share / tasks;
    progress?.(done);
  };
  for (const { step, channels } of ROUNDS) {
    for (let i = 0; i < length; i++) totals[i] = pilots[0][i] + NOISY_SHARE * (noisy[0][i] - pilots[0][i]);
    const size = Math.min(most, channels[0].patches);
    const starts = findGroups(totals, shape, step, size, tick);
    for (const [c, { patches, ridge, residue }] of channels.slice(0, noisy.length).entries()) {
      const pilot = pilots[c];
      const variance = ridge * sigmas[c][0] ** 2;
      if (variance === 0) continue;
      const estimator = new GroupEstimator(
        noisy[c],
        pilot,
        totals.fill(0),
        shape[1],
        Math.min(size, patches),
        variance,
      );
      for (let first = 0; first < starts.length; first += GROUPS_PER_TICK * size) {
        const end = Math.min(starts.length, first + GROUPS_PER_TICK * size);
        for (let at = first; at < end; at += size) estimator.add(starts, at);
        tick((end - first) / starts.length);
      }
      for (let i = 0; i < length; i++) pilot[i] = totals[2 * i] / totals[2 * i + 1];
      shrink(pilot, sigmas[c], [residueRule(residue)]);
    }
  }
}
