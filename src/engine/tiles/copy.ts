import type { Samples } from '../../core/signal.js';

export type Copy = (to: Samples, toIndex: number, from: Samples, fromIndex: number, count: number) => void;

/** Slower on long runs than `copyInBulk`, but it makes no garbage, which an audio thread cannot afford. */
export const copyByElement: Copy = (to, toIndex, from, fromIndex, count) => {
  for (let i = 0; i < count; i++) to[toIndex + i] = from[fromIndex + i];
};

/** Below this, making a view costs more than it saves. */
const SHORTEST_BULK = 48;

export const copyInBulk: Copy = (to, toIndex, from, fromIndex, count) => {
  if (count < SHORTEST_BULK) copyByElement(to, toIndex, from, fromIndex, count);
  else to.set(from.subarray(fromIndex, fromIndex + count), toIndex);
};

export const addByElement: Copy = (to, toIndex, from, fromIndex, count) => {
  for (let i = 0; i < count; i++) to[toIndex + i] += from[fromIndex + i];
};
