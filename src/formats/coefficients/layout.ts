/** How the pyramids of all channels map to the arrays of a coefficient file. */

import type { Samples, Signal } from '../../core/signal.js';
import { sizeOf } from '../../core/signal.js';
import type { Pyramid } from '../../transform/types.js';

/** One array: the lowpass, or the bands of a level. A cell is the values of all bands at one place. */
export interface Stack {
  name: string;
  /** The array's shape, with its channel and band axes where it has them. */
  shape: number[];
  /** The shape of the largest band. Smaller ones are filled with zeros at the end of each axis. */
  extent: number[];
  bandCount: number;
  complex: boolean;
  bandsOf(pyramid: Pyramid): Signal[];
}

type Shapes = readonly (readonly number[])[];

export function stacksOf(
  lowpass: readonly number[],
  highpasses: readonly Shapes[],
  complex: boolean,
  channels: number,
): Stack[] {
  const stack = (name: string, shapes: Shapes, isComplex: boolean, bandsOf: Stack['bandsOf']): Stack => {
    const extent = lowpass.map((_, axis) => Math.max(...shapes.map((shape) => shape[axis])));
    const bandCount = shapes.length;
    const shape = [...(channels > 1 ? [channels] : []), ...extent, ...(bandCount > 1 ? [bandCount] : [])];
    return { name, shape, extent, bandCount, complex: isComplex, bandsOf };
  };
  return [
    stack('lowpass', [lowpass], false, (pyramid) => [pyramid.lowpass]),
    ...highpasses.map((shapes, j) => stack(`highpass${j + 1}`, shapes, complex, (pyramid) => pyramid.highpasses[j])),
  ];
}

/** `count` values of a band, from `from` in steps of `step`, that lie in a block from `at` in steps of a cell. */
type Move = (band: Samples, from: number, step: number, at: number, count: number) => void;

/** The band's own number for a row of the stack, or -1 if the row is all filling. */
function rowIn(shape: readonly number[], extent: readonly number[], row: number): number {
  if (shape.length < 3) return shape.length === 1 || row < shape[0] ? row : -1;
  const [plane, line] = [Math.floor(row / extent[1]), row % extent[1]];
  return plane < shape[0] && line < shape[1] ? plane * shape[1] + line : -1;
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
    for (const [b, { data, shape }] of stack.bandsOf(pyramids[Math.floor(cell / perChannel)]).entries()) {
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
