/** How the pyramids of all channels map to the arrays of a coefficient file. */

import { type Precision, type Samples, type Signal, sizeOf } from '../../core/signal.js';
import { TRANSFORMS } from '../../transform/kinds.js';
import type { Plan, Pyramid } from '../../transform/types.js';
import { npyHeader } from '../numpy/npy.js';

/** One array: a lowpass, or the bands of a level. A cell is the values of all bands at one place. */
export interface Stack {
  name: string;
  /** The array's shape, with its channel and band axes where it has them. */
  shape: number[];
  /** The shape of the largest band. Smaller ones are filled with zeros at the end of each axis. */
  extent: number[];
  bandCount: number;
  complex: boolean;
  bandsIn(pyramid: Pyramid): Signal[];
}

type Shapes = readonly (readonly number[])[];

/** The lowpass, the highpasses from the finest on, and then any finer lowpasses that are kept. */
export function stacksOf(plan: Plan, channels: number): Stack[] {
  const stack = (name: string, shapes: Shapes, complex: boolean, bandsIn: Stack['bandsIn']): Stack => {
    const extent = plan.shape.map((_, axis) => Math.max(...shapes.map((shape) => shape[axis])));
    const bandCount = shapes.length;
    const shape = [...(channels > 1 ? [channels] : []), ...extent, ...(bandCount > 1 ? [bandCount] : [])];
    return { name, shape, extent, bandCount, complex, bandsIn };
  };
  const { complex } = TRANSFORMS[plan.transform];
  const kept = plan.keepLowpasses ? plan.lowpassShapes.slice(0, -1) : [];
  return [
    stack('lowpass', [plan.lowpassShape], false, ({ lowpass }) => [lowpass]),
    ...plan.highpassShapes.map((shapes, j) =>
      stack(`highpass${j + 1}`, shapes, complex, ({ highpasses }) => highpasses[j]),
    ),
    ...kept.map((shape, j) =>
      stack(`lowpass${j + 1}`, [shape], false, ({ lowpasses = [] }) => lowpasses.slice(j, j + 1)),
    ),
  ];
}

/** The header of an array as it is written, and the bytes of each of its channels. */
export function storageOf(stack: Stack, precision: Precision): { header: Uint8Array; channelSize: number } {
  const size = (precision === 'float32' ? 4 : 8) * (stack.complex ? 2 : 1);
  // WebAssembly is little-endian, and so is every machine that runs the engine.
  const header = npyHeader(`<${stack.complex ? 'c' : 'f'}${size}`, stack.shape);
  return { header, channelSize: sizeOf(stack.extent) * stack.bandCount * size };
}

/** The bytes of all the coefficients. */
export function storedSize(plan: Plan, channels: number): number {
  return stacksOf(plan, channels).reduce(
    (sum, stack) => sum + channels * storageOf(stack, plan.precision).channelSize,
    0,
  );
}

/** `count` values of a band, from `from` in steps of `step`, that lie in a block from `at` in steps of a cell. */
type Move = (band: Samples, from: number, step: number, at: number, count: number) => void;

/** The band's own number for a row of the stack, or -1 if the row is all filling. */
function rowIn(shape: readonly number[], extent: readonly number[], row: number): number {
  let own = 0;
  for (let axis = shape.length - 2, rest = row, stride = 1; axis >= 0; stride *= shape[axis--]) {
    const index = rest % extent[axis];
    if (index >= shape[axis]) return -1;
    own += index * stride;
    rest = (rest - index) / extent[axis];
  }
  return own;
}

/**
 * Walks a block of `cells` cells, from cell `first` of the array, in runs along the last axis. `parts` is 2 where
 * the block holds complex numbers.
 */
export function forEachRun(
  stack: Stack,
  pyramids: readonly Pyramid[],
  parts: number,
  first: number,
  cells: number,
  move: Move,
): void {
  const { extent, bandCount } = stack;
  const width = extent[extent.length - 1];
  const perChannel = sizeOf(extent);
  const step = stack.complex ? 2 : 1;
  for (let cell = first; cell < first + cells; ) {
    const column = cell % width;
    const length = Math.min(width - column, first + cells - cell);
    const stackRow = Math.floor((cell % perChannel) / width);
    for (const [b, { data, shape }] of stack.bandsIn(pyramids[Math.floor(cell / perChannel)]).entries()) {
      const row = rowIn(shape, extent, stackRow);
      const bandWidth = shape[shape.length - 1];
      const count = row < 0 ? 0 : Math.min(length, bandWidth - column);
      const at = ((cell - first) * bandCount + b) * parts;
      for (let part = 0; part < parts; part++)
        move(data, (row * bandWidth + column) * step + part, step, at + part, count);
    }
    cell += length;
  }
}
