/** The order of a level's bands, and their sizes. */
import { MAX_AXES } from '../core/signal.js';
import type { Stage } from '../engine/stage.js';

/** The mask of the subband that is highpass along these axes. The engine counts axes as if there were three. */
function maskOf(highAxes: readonly number[], axes: number): number {
  return highAxes.reduce((mask, axis) => mask | (1 << (axis + MAX_AXES - axes)), 0);
}

/** PyWavelets' order: cH, cV, cD in 2-D, and aad, ada, add, daa, dad, dda, ddd in 3-D. */
const SINGLE_TREE = [[[0]], [[0], [1], [0, 1]], [[2], [1], [1, 2], [0], [0, 2], [0, 1], [0, 1, 2]]];
const DUAL_TREE = [[[0]], [[0], [0, 1], [1]], [[1], [0], [0, 1], [2], [1, 2], [0, 2], [0, 1, 2]]];

/** A highpass subband, and the bands of a pyramid that it becomes. */
export interface Subband {
  readonly mask: number;
  readonly highAxes: readonly number[];
  readonly bands: readonly number[];
}

/** The sizes of one level. */
export interface LevelShapes {
  readonly input: readonly number[];
  readonly lowpass: readonly number[];
  readonly subbands: readonly Subband[];
  /** By band. A complex band counts complex numbers. */
  readonly bands: readonly (readonly number[])[];
}

function bandIndices(subband: number, axes: number, complex: boolean): number[] {
  if (!complex || axes === 1) return [subband];
  // In 2-D the bands go by angle, so that mirror images are at opposite ends.
  return axes === 2 ? [subband, 5 - subband] : [0, 2, 1, 3].map((band) => 4 * subband + band);
}

/** The highpass subbands of a level, with this many axes transformed. */
export function subbandsOf(complex: boolean, axes: number): Subband[] {
  return (complex ? DUAL_TREE : SINGLE_TREE)[axes - 1].map((highAxes, index) => ({
    mask: maskOf(highAxes, axes),
    highAxes,
    bands: bandIndices(index, axes, complex),
  }));
}

/** The sizes of a level that decimates. */
export function levelShapes(stage: Stage, input: readonly number[]): LevelShapes {
  const layouts = input.map((length) => stage.layout(length));
  const subbands = subbandsOf(stage.complex, input.length);
  const bands: (readonly number[])[] = [];
  for (const { highAxes, bands: indices } of subbands) {
    const lengths = layouts.map(({ low, high }, axis) => (highAxes.includes(axis) ? high : low).length);
    for (const band of indices) bands[band] = stage.complex ? lengths.map((length) => length / 2) : lengths;
  }
  return { input, lowpass: layouts.map(({ low }) => low.length), subbands, bands };
}

/** The octave that a level holds, in hertz. Level 1 is the top one. */
export function octaveOf(level: number, rate: number): [low: number, high: number] {
  return [rate / 2 ** (level + 1), rate / 2 ** level];
}
