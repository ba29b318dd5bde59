import type { Plan } from 'dualtree';
import { compile } from '../../scripts/build-kernels.js';
import { sizeOf } from '../../src/core/signal.js';
import { bestOf } from '../common/timing.js';

export interface Limits {
  /** Float64 operations a millisecond, half of them multiplications, on 128-bit vectors. */
  operations: number;
  /** Bytes copied a millisecond, between arrays too large for the cache. */
  bytes: number;
}

export async function measureLimits(): Promise<Limits> {
  const { instance } = await WebAssembly.instantiate(await compile('bench/transform/peak-kernel.ts', 'f64'));
  const multiplyAdd = instance.exports.multiplyAdd as (rounds: number, seed: number) => number;
  const [from, to] = [new Float64Array(2 ** 24).fill(1), new Float64Array(2 ** 24)];
  const best = (call: () => unknown): number => Math.min(bestOf(call), bestOf(call), bestOf(call));
  return {
    operations: (48 * 1e5) / best(() => multiplyAdd(1e5, 0.5)),
    bytes: from.byteLength / best(() => to.set(from)),
  };
}

/** Operations for each sample and axis, forward plus inverse: near_sym_b's ladder, and qshift_b's lattice. */
const FIRST_LEVEL = 21 + 24;
const LATER_LEVEL = 2 * 15;

/** The least time in ms that the arithmetic, and then the engine's copy of each value in and out, would allow. */
export function leastTime(plan: Plan, limits: Limits): number {
  const axes = plan.shape.length;
  const size = sizeOf(plan.shape);
  // Level 1 doubles the data with each axis. A later level's input is twice its last highpass along each axis.
  const later = plan.highpassShapes.slice(0, -1).reduce((sum, [shape]) => sum + sizeOf(shape) * 2 ** axes, 0);
  const operations = FIRST_LEVEL * size * (2 ** axes - 1) + LATER_LEVEL * later * axes;
  const bytes = 2 * 8 * size * (1 + 2 ** axes);
  return operations / limits.operations + bytes / limits.bytes;
}
