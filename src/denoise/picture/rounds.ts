/** The settings of the nonlocal methods. They were tuned: docs/denoising-pictures.md says on what. */
import type { Search } from './groups.js';
import { type ChannelNoise, isCorrelated } from './noise/model.js';
import { mix } from './noise/statistics.js';

export type NonlocalMethod = 'nonlocal' | 'nonlocal-best';

/** How a channel is estimated from groups. */
export interface Estimation {
  readonly patches: number;
  /** Times the noise's variance. Under 1, it makes up for the contrast that the pilot has lost. */
  readonly ridge: number;
  /** The share of the noise's variance that the groups leave where the picture is smooth. Wavelets remove it well. */
  readonly residue: number;
}

/** One improvement of the brightness. */
export interface Round extends Search, Estimation {
  /** The share that this round is given of the noise that the last one removed. */
  readonly keep: number;
  /** The share of the removed noise in what is matched. It brings back faint detail that the pilot has lost. */
  readonly matched: number;
  /** Likewise, in the pilot of the regression. */
  readonly regressed: number;
  /** How far the result goes on past the new estimate, as a share of the step from the old one. */
  readonly push: number;
}

type Row = [
  side: number,
  step: number,
  shift: number,
  radius: number,
  sparsity: 2 | 4,
  patches: number,
  keep: number,
  matched: number,
  regressed: number,
  ridge: number,
  residue: number,
  push: number,
];

const WHITE_ROUNDS: Readonly<Record<NonlocalMethod, readonly Row[]>> = {
  nonlocal: [
    [7, 7, 0, 15, 2, 16, 1, 0.45, 0.24, 1, 0.05, 0.15],
    [6, 6, 0, 19, 2, 24, 0.8, 0.45, 0, 0.6, 0.03, 0.5],
    [6, 6, 3, 11, 4, 24, 0.4, 0.45, 0, 0.16, 0.01, 0.2],
  ],
  'nonlocal-best': [
    [7, 5, 0, 31, 2, 16, 1, 0.45, 0.16, 1, 0.06, 0.35],
    [6, 4, 1, 39, 2, 32, 0.85, 0.45, 0, 0.85, 0.03, 0.45],
    [5, 4, 3, 19, 2, 48, 0.75, 0.45, 0, 0.5, 0.015, 0.35],
    [6, 4, 2, 7, 2, 32, 0.3, 0.45, 0.08, 0.077, 0.003, 0.3],
  ],
};

/** More ridge and residue gain up to 0.1 dB on real photographs, which are mostly smooth, and lose 0.3 dB on fur. */
const CORRELATED_ROUNDS: Readonly<Record<NonlocalMethod, readonly Row[]>> = {
  nonlocal: [[8, 8, 0, 19, 2, 48, 1, 1, 0.4, 2.8, 0.15, 0]],
  'nonlocal-best': [[8, 4, 0, 31, 2, 64, 1, 1, 0.4, 3.5, 0.15, 0]],
};

/** Colour differences have little detail, and need less work. The pairs are for white and for correlated noise. */
const COLOUR_PATCHES = 32;
const COLOUR_RIDGE = [0.6, 2] as const;
const COLOUR_RESIDUE = [0.15, 0.5] as const;

function roundOf([
  side,
  step,
  shift,
  radius,
  sparsity,
  patches,
  keep,
  matched,
  regressed,
  ridge,
  residue,
  push,
]: Row): Round {
  return { side, step, shift, radius, sparsity, patches, keep, matched, regressed, ridge, residue, push };
}

export function brightnessRounds(method: NonlocalMethod, noise: ChannelNoise): Round[] {
  return (isCorrelated(noise) ? CORRELATED_ROUNDS : WHITE_ROUNDS)[method].map(roundOf);
}

export function colourEstimation({ correlation }: ChannelNoise): Estimation {
  return {
    patches: COLOUR_PATCHES,
    ridge: mix(...COLOUR_RIDGE, correlation),
    residue: mix(...COLOUR_RESIDUE, correlation),
  };
}
