import { DualtreeError, option } from '../core/errors.js';
import { counted } from '../core/format.js';
import {
  allocate,
  formatShape,
  indicesOf,
  MAX_AXES,
  precisionOf,
  type Samples,
  type Signal,
  sizeOf,
} from '../core/signal.js';
import { resolveAxes } from '../transform/axes.js';
import type { DenoiseOptions } from './types.js';

export interface Arrangement {
  /** In rising order. Each place along the other axes is a slice. */
  readonly axes: readonly number[];
  /** The slices are red, green and blue, and then alpha. */
  readonly colour?: boolean;
  /** What was guessed, and how to settle it. */
  readonly note?: string;
}

/** Under this length, even two rows may be a strip of a picture. */
const SHORTEST_SIGNAL = 32;
/** Fewer pixels than this along a side are no picture. */
const SHORTEST_SIDE = 8;

/**
 * Few rows or columns are signals where the length is at least the square of their count: 3 x 32 and 64 x 4,096 are,
 * and no common picture is.
 */
export function arrangementOf(shape: readonly number[], { axes, method }: DenoiseOptions): Arrangement {
  if (axes !== undefined) return { axes: resolveAxes(shape, axes).toSorted((a, b) => a - b) };
  const long = [...shape.keys()].filter((axis) => shape[axis] > 1);
  const lengths = long.map((axis) => shape[axis]);
  const taken = (words: string, other: string, otherAxes: readonly number[]): string =>
    `The array of ${formatShape(shape)} is taken as ${words}. For ${other}, give ${option('axes', otherAxes)}.`;
  if (long.length > MAX_AXES)
    throw new DualtreeError(
      `An array of ${formatShape(shape)} has more than ${MAX_AXES} axes. Choose those to denoise, as in ${option('axes', long.slice(-2))}.`,
    );
  if (long.length < 2) return { axes: [long[0] ?? 0] };
  if (long.length === 2) {
    const [few, many] = lengths.toSorted((a, b) => a - b);
    const along = long[lengths.lastIndexOf(many)];
    const forPictures = typeof method === 'string' && method.startsWith('nonlocal');
    if (forPictures || many < Math.max(SHORTEST_SIGNAL, few * few))
      return { axes: long, note: taken('one picture', 'signals', [along]) };
    return { axes: [along], note: taken(`${few} signals of ${counted(many, 'sample')}`, 'a picture', long) };
  }
  if ([3, 4].includes(lengths[2]) && Math.min(lengths[0], lengths[1]) >= SHORTEST_SIDE) {
    const words = `a colour picture${lengths[2] === 4 ? ', whose fourth channel is alpha and is kept' : ''}`;
    return { axes: long.slice(0, 2), colour: true, note: taken(words, 'channels of their own', long.slice(0, 2)) };
  }
  return { axes: long, note: taken('one volume', 'a stack of pictures', long.slice(1)) };
}

/** The offsets, in a row-major array, of every place along some of its axes. */
function offsetsAlong(shape: readonly number[], axes: readonly number[]): Uint32Array {
  return axes.reduce((outer, axis) => {
    const [length, stride] = [shape[axis], sizeOf(shape.slice(axis + 1))];
    const offsets = new Uint32Array(outer.length * length);
    for (let i = 0, at = 0; i < outer.length; i++)
      for (let k = 0; k < length; k++) offsets[at++] = outer[i] + k * stride;
    return offsets;
  }, Uint32Array.of(0));
}

export interface Slices {
  /** Named by their place, as NumPy would index them. */
  readonly slices: (Signal & { name: string })[];
  /** The array that has these in the slices' places. */
  join(slices: readonly Signal[]): Signal;
}

export function sliceAlong({ data, shape }: Signal, axes: readonly number[]): Slices {
  const batch = [...shape.keys()].filter((axis) => !axes.includes(axis));
  const sliceShape = axes.map((axis) => shape[axis]);
  if (sizeOf(sliceShape) === data.length)
    return {
      slices: [{ name: '', data, shape: sliceShape }],
      join: ([only]) => ({ data: only.data, shape: [...shape] }),
    };
  const [starts, within] = [offsetsAlong(shape, batch), offsetsAlong(shape, axes)];
  const slices = Array.from(starts, (start) => {
    const slice = allocate(within.length, precisionOf(data));
    for (let i = 0; i < slice.length; i++) slice[i] = data[start + within[i]];
    const place = indicesOf(start, shape).map((index, axis) => (axes.includes(axis) ? ':' : index));
    return { name: `[${place.join(', ')}]`, data: slice, shape: sliceShape };
  });
  const join = (parts: readonly Signal[]): Signal => {
    const whole: Samples = allocate(data.length, precisionOf(parts[0].data));
    for (const [k, part] of parts.entries())
      for (let i = 0; i < within.length; i++) whole[starts[k] + within[i]] = part.data[i];
    return { data: whole, shape: [...shape] };
  };
  return { slices, join };
}
