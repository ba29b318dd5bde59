import { roundUp } from '../extension.js';
import type { Machine } from '../machine.js';
import { ROW } from '../simd-module.js';
import { type Direction, operatorFor, type Stage } from '../stage.js';

/** Rows that a kernel may touch past its share: a transposition works in squares, and a copy in whole rows. */
const SPILL = 16;

/** Hands out addresses in the scratch memory, after the constants of all who use it. */
export class ScratchAllocator {
  /** The bytes handed out so far. */
  end: number;

  constructor(...users: readonly Pick<Stage, 'constants'>[]) {
    this.end = roundUp(Math.max(...users.map(({ constants }) => constants.byteLength)), ROW);
  }

  take(bytes: number): number {
    const address = this.end;
    this.end += roundUp(bytes, ROW) + SPILL * ROW;
    return address;
  }
}

/**
 * The samples to leave free after each slice of a tile. Slices a multiple of 1 KiB apart crowd into a few cache sets,
 * which makes a walk across them up to eight times slower.
 */
export function gapAfter(samples: number, machine: Machine): number {
  return (samples * machine.size) % 1024 === 0 ? machine.lanes : 0;
}

/** The three panels that an operator works in, each by the address of its first group. */
export interface Panels {
  readonly input: number;
  readonly output: number;
  readonly spare: number;
}

export function takePanels(scratch: ScratchAllocator, stage: Stage, direction: Direction, groups: number): Panels {
  const { before, after } = operatorFor(stage, direction);
  // Twice the reach: a panel of the bands has two rows for each sample.
  const margin = (2 * Math.max(before, after) + 2 * SPILL) * ROW;
  const take = (): number => scratch.take(2 * stage.bandStep * groups * ROW + 2 * margin) + margin;
  return { input: take(), output: take(), spare: take() };
}
