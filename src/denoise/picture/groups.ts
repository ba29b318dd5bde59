/**
 * What wavelet shrinkage cannot use: that a picture repeats itself, along edges and within textures.
 *
 * Each patch of a group is estimated as a weighted sum of the group's noisy patches. Let the rows of X be the pilot's k
 * patches of n pixels, less their mean. If the pilot were the truth, the weights of least error that sum to 1 would be
 * those of a ridge regression: I - R, with R = inverse(I + X X' / (n sigma^2)) - 1 1' / k. So R times the noisy patches
 * is their noise. This is the second step of Herbreteau and Kervrann's NL-Ridge.
 */
import { sizeOf } from '../../core/signal.js';
import { type Address, FLOAT, type PictureMachine } from './machine.js';

/** How groups are found. */
export interface Search {
  /** Of a patch: at most 8. */
  readonly side: number;
  /** Between the patches that lead a group. */
  readonly step: number;
  /** Moves the grid of leads, so that two rounds do not share one. */
  readonly shift: number;
  /** How far a match may lie along each axis: at most 63. */
  readonly radius: number;
  /** One pixel in this many is compared: a chequerboard, or every other row and column. */
  readonly sparsity: 2 | 4;
  /** In a group: a multiple of 8, up to 64. */
  readonly patches: number;
}

export interface Groups {
  /** `patches` byte offsets for each group, nearest first. */
  readonly starts: Address;
  readonly count: number;
  readonly patches: number;
  readonly side: number;
}

/** Planes of one shape. */
export interface Regression {
  readonly noisy: Address;
  readonly pilot: Address;
  /** The noise's variance at each pixel. */
  readonly variances: Address;
}

/** The kernels work on patches in eights, and on rows of a window of eight. */
const BLOCK = 8;
/** The window's height at a patch's edge, where an estimate is least sure. */
const WINDOW_EDGE = 0.2;

/** As many patches as even a corner has candidates for. Zero for a picture that is too small to have groups. */
export function groupSize({ side, radius, patches }: Search, shape: readonly number[]): number {
  const [rows, columns] = shape.map((length) => Math.max(0, Math.min(length - side, radius) + 1));
  return Math.min(patches, BLOCK * Math.floor((rows * columns) / BLOCK));
}

/** The grid is the whole picture's, so that tiles agree where they overlap. Its ends are moved in to cover every pixel. */
function leadsAlong(length: number, origin: number, { side, step, shift }: Search): number[] {
  const leads = [0];
  for (let lead = step - ((((origin + shift) % step) + step) % step); lead < length - side; lead += step)
    leads.push(lead);
  return length > side ? [...leads, length - side] : leads;
}

function comparedPixels({ side, sparsity }: Search, width: number): number[] {
  const offsets: number[] = [];
  for (let row = 0; row < side; row += sparsity / 2)
    for (let column = row % 2; column < side; column += 2) offsets.push((row * width + column) * FLOAT);
  return offsets;
}

/** For patches on a grid, the patches nearby that are most alike in `guide`. `origin` is the plane's place in the picture. */
export function findGroups(
  machine: PictureMachine,
  guide: Address,
  shape: readonly number[],
  origin: readonly number[],
  search: Search,
): Groups {
  const { side, radius } = search;
  const [height, width] = shape;
  const [rows, columns] = shape.map((length, axis) => leadsAlong(length, origin[axis], search));
  const patches = groupSize(search, shape);
  const count = rows.length * columns.length;
  const starts = machine.take(count * patches);
  machine.scoped(() => {
    const pixels = comparedPixels(search, width);
    const taps = machine.takeIntegers(pixels);
    const tapsEnd = taps + pixels.length * FLOAT;
    // Candidates are measured four rows at a time, so up to three rows past the guide are read, and ignored.
    const keys = machine.take((2 * radius + 2 * BLOCK) ** 2 + 3 * width);
    let group = starts;
    for (const row of rows) {
      const top = Math.max(0, row - radius);
      const tall = Math.min(height - side, row + radius) - top + 1;
      for (const column of columns) {
        const left = Math.max(0, column - radius);
        const wide = Math.min(width - side, column + radius) - left + 1;
        const corner = (top * width + left) * FLOAT;
        machine.kernels.match(
          group,
          patches,
          guide,
          width * FLOAT,
          corner,
          tall,
          wide,
          row - top,
          column - left,
          taps,
          tapsEnd,
          keys,
        );
        group += patches * FLOAT;
      }
    }
  });
  return { starts, count, patches, side };
}

function windowOf(side: number): number[] {
  const height = (i: number): number =>
    i < side ? WINDOW_EDGE + (1 - WINDOW_EDGE) * Math.sin((Math.PI * (i + 0.5)) / side) : 0;
  return Array.from({ length: side * BLOCK }, (_, i) => height(Math.floor(i / BLOCK)) * height(i % BLOCK));
}

/**
 * Estimates the nearest `patches` of every group, with the noise's variance taken `ridge` times. A pixel's estimates
 * are averaged under a window, each weighted by the inverse square of the noise that it keeps.
 */
export function estimateFromGroups(
  machine: PictureMachine,
  to: Address,
  { noisy, pilot, variances }: Regression,
  shape: readonly number[],
  groups: Groups,
  { patches, ridge }: { patches: number; ridge: number },
): void {
  machine.scoped(() => {
    const { starts, count, side } = groups;
    const size = sizeOf(shape);
    const [sums, weights] = [machine.take(size), machine.take(size)];
    for (const plane of [sums, weights]) machine.floats(plane, size).fill(0);
    const window = machine.takeFloats(windowOf(side));
    const used = Math.min(patches, groups.patches);
    const work = machine.take(4 * used * BLOCK ** 2 + BLOCK);
    for (let g = 0; g < count; g++) {
      const group = starts + g * groups.patches * FLOAT;
      machine.kernels.regress(
        sums,
        weights,
        noisy,
        pilot,
        variances,
        shape[1] * FLOAT,
        group,
        used,
        side,
        window,
        ridge,
        work,
      );
    }
    machine.kernels.subtractRatio(to, noisy, sums, weights, size);
  });
}
