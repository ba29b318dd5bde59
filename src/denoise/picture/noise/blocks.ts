/** What the noise model is fitted to: the energy in the dual tree's bands, over each block of 16 x 16 pixels. */
import type { Signal } from '../../../core/signal.js';
import { createPlan } from '../../../transform/plan.js';
import { resolveSettings } from '../../../transform/settings.js';
import { bandNoises } from '../../noise-gain.js';

export const BLOCK_SIDE = 16;
/** At the last of these, a block has one coefficient in each band. */
export const MEASURED_LEVELS = 4;

/** Added to every energy, so that their ratios are defined where a channel is blank. */
const TINY = 1e-30;

/** Noise is much the same in mirrored or transposed bands, so only these two directions are told apart. */
export type Direction = 'axial' | 'diagonal';
/** The share of the dual tree's six bands that each has. */
export const SHARES: Readonly<Record<Direction, number>> = { axial: 2 / 3, diagonal: 1 / 3 };
export const DIRECTIONS: readonly Direction[] = ['axial', 'diagonal'];
/** The bands lie at 15, 45, 75, 105, 135 and 165 degrees. */
const BAND_DIRECTIONS: readonly Direction[] = ['axial', 'diagonal', 'axial', 'axial', 'diagonal', 'axial'];

/** Means for each block. An energy is scaled so that, under white noise, its mean is the noise's variance. */
export interface LevelBlocks {
  readonly energy: Record<Direction, Float64Array>;
  readonly squaredEnergy: Record<Direction, Float64Array>;
  /** The energy in all bands. */
  readonly total: Float64Array;
}

export interface Blocks {
  /** By channel and level. */
  readonly channels: readonly (readonly LevelBlocks[])[];
  readonly brightness: Float64Array;
  /** The share of samples that are the picture's least or greatest value. */
  readonly clipped: Float64Array;
}

/** A part of the picture, in units of its range. */
export interface Window {
  /** Grey, or the opponent channels. */
  readonly planes: readonly Float32Array[];
  /** At each pixel, the share of its samples that are the picture's least or greatest value. */
  readonly clipped: Float32Array;
}

/** Blocks in rows and columns, and the number of the first. */
type Grid = readonly [rows: number, columns: number, first: number];

function addMeans(means: Float64Array, plane: Float32Array, width: number, [rows, columns, first]: Grid): void {
  for (let row = 0; row < rows * BLOCK_SIDE; row++) {
    for (let column = 0, at = row * width; column < columns; column++) {
      let sum = 0;
      for (const end = at + BLOCK_SIDE; at < end; at++) sum += plane[at];
      means[first + Math.floor(row / BLOCK_SIDE) * columns + column] += sum / BLOCK_SIDE ** 2;
    }
  }
}

/** `side` coefficients span a block, and `variance` is that of their parts under white noise of variance 1. */
function addEnergies(
  to: LevelBlocks,
  direction: Direction,
  { data, shape }: Signal,
  side: number,
  variance: number,
  [rows, columns, first]: Grid,
): void {
  const [energy, squaredEnergy] = [to.energy[direction], to.squaredEnergy[direction]];
  const scale = 1 / (2 * variance);
  const weight = 1 / (BAND_DIRECTIONS.length * SHARES[direction] * side * side);
  for (let row = 0; row < rows * side; row++) {
    const start = first + Math.floor(row / side) * columns;
    for (let block = start, at = 2 * row * shape[1]; block < start + columns; block++) {
      let sum = 0;
      let squares = 0;
      for (const end = at + 2 * side; at < end; at += 2) {
        const e = TINY + scale * (data[at] * data[at] + data[at + 1] * data[at + 1]);
        sum += e;
        squares += e * e;
      }
      energy[block] += weight * sum;
      squaredEnergy[block] += weight * squares;
      to.total[block] += weight * SHARES[direction] * sum;
    }
  }
}

/** Always with the default banks, which the model's constants belong to, whatever transform then removes the noise. */
export function measureBlocks(windows: readonly Window[], shape: readonly number[]): Blocks {
  const settings = resolveSettings({ precision: 'float32' }, MEASURED_LEVELS);
  const plan = createPlan({ ...settings, shape });
  const pyramid = plan.createPyramid();
  const gains = bandNoises(settings, shape, new Array(MEASURED_LEVELS).fill(1));
  const [rows, columns] = shape.map((length) => Math.floor(length / BLOCK_SIDE));
  const zeros = (): Float64Array => new Float64Array(windows.length * rows * columns);
  const byDirection = () => ({ axial: zeros(), diagonal: zeros() });
  const channels = windows[0].planes.map(() =>
    Array.from({ length: MEASURED_LEVELS }, () => ({
      energy: byDirection(),
      squaredEnergy: byDirection(),
      total: zeros(),
    })),
  );
  const blocks = { channels, brightness: zeros(), clipped: zeros() };
  for (const [w, { planes, clipped }] of windows.entries()) {
    const grid: Grid = [rows, columns, w * rows * columns];
    addMeans(blocks.brightness, planes[0], shape[1], grid);
    addMeans(blocks.clipped, clipped, shape[1], grid);
    for (const [c, data] of planes.entries())
      for (const [level, bands] of plan.forward({ data, shape }, pyramid).highpasses.entries())
        for (const [b, band] of bands.entries())
          addEnergies(
            channels[c][level],
            BAND_DIRECTIONS[b],
            band,
            BLOCK_SIDE >> (level + 1),
            gains[level][b].variance,
            grid,
          );
  }
  return blocks;
}
