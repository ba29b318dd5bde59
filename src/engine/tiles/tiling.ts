import { roundUp } from '../extension.js';
import type { Machine } from '../machine.js';
import { type Direction, type Operator, operatorFor, planAxis, type Stage, wholeLineStage } from '../stage.js';
import { croppedSpan, extendedSpan, type Span } from './span.js';

/** One tile's share of one axis. On an axis that is not filtered, the three spans are the same. */
export interface AxisTile {
  readonly operator: Operator;
  /** What the operator expects at address 0. */
  readonly constants: Int32Array;
  readonly groups: number;
  readonly signal: Span;
  readonly low: Span;
  readonly high: Span;
}

/** Bytes in a tile, unless its rows or the filters' reach need more. */
const TILE_BYTES = 262144;
/** Bytes in a tile's row. Runs of 2 KiB come from memory at a third of the speed of runs of 8 KiB. */
const RUN_BYTES = 8192;
/** A filtered axis is this many times the reach, which every tile reads again on both sides. */
const REACHES = 10;
/** Past this size, a tile that a long reach has made tall gives up width. */
const MOST_BYTES = 8388608;

/** With a short reach, a tile can be filtered along its last two axes before it leaves the cache. */
export function fusesAxes(stage: Stage, machine: Machine, rows: number, columns: number): boolean {
  return stage.split.before <= 32 || rows * columns * machine.size <= TILE_BYTES;
}

/** The samples that a tile should cover along each of three axes. The last axis chooses first. */
function tileShape(stage: Stage, machine: Machine, shape: readonly number[], filtered: readonly number[]): number[] {
  const run = RUN_BYTES / machine.size;
  const shortest = REACHES * stage.split.before;
  const tile = [0, 0, 0];
  let room = TILE_BYTES / machine.size;
  const choose = (axis: number, size: number): void => {
    tile[axis] = size;
    room /= Math.min(size, shape[axis]);
  };
  const widest = Math.min(run, MOST_BYTES / machine.size / Math.min(shortest + 1, shape[filtered[0]]));
  choose(2, filtered.includes(2) ? Math.max(run, shortest) : widest);
  for (const axis of filtered) if (axis < 2) choose(axis, Math.max(Math.min(room, run), shortest));
  // Short rows join up into one run.
  if (!filtered.includes(1)) choose(1, Math.max(room, filtered.includes(2) ? 1 : widest / shape[2]));
  if (!filtered.includes(0)) choose(0, room);
  return tile;
}

/** Cuts `total` into equal parts of about `size`, each a multiple of `granule` but the last. */
function cut<T>(total: number, size: number, granule: number, part: (start: number, count: number) => T): T[] {
  const parts = Math.max(1, Math.round(total / Math.max(size, granule)));
  const each = roundUp(total / parts, granule);
  const result: T[] = [];
  for (let start = 0; start < total; start += each) result.push(part(start, Math.min(each, total - start)));
  return result;
}

function filteredTiles(stage: Stage, direction: Direction, length: number, size: number, lanes: number): AxisTile[] {
  const { step, bandStep } = stage;
  const plan = planAxis(stage, length, direction);
  return cut(plan.groups, size / step, lanes / bandStep, (start, groups) => {
    const whole = groups === plan.groups ? wholeLineStage(stage, plan) : undefined;
    const operator = whole ? operatorFor(whole, direction) : plan.operator;
    const { constants } = whole ?? stage;
    const { before, after } = operator;
    const group = plan.first + start;
    if (direction === 'forward') {
      const band = (side: 'low' | 'high'): Span => croppedSpan(plan[side], group * bandStep, groups * bandStep);
      const signal = extendedSpan(plan.signal, group * step - before, before + groups * step + after, 1);
      return { operator, constants, groups, signal, low: band('low'), high: band('high') };
    }
    const band = (side: 'low' | 'high'): Span =>
      extendedSpan(plan[side], group * bandStep - before, before + groups * bandStep + after, stage.complex ? 2 : 1);
    const signal =
      direction === 'inverse'
        ? croppedSpan(plan.signal, group * step, groups * step)
        : extendedSpan(plan.signal, group * step, groups * step, 1);
    return { operator, constants, groups, signal, low: band('low'), high: band('high') };
  });
}

/** The tiles of each of three axes. */
export function tilesOf(
  stage: Stage,
  machine: Machine,
  direction: Direction,
  shape: readonly number[],
  filtered: readonly number[],
): AxisTile[][] {
  const tile = tileShape(stage, machine, shape, filtered);
  return shape.map((length, axis) => {
    if (filtered.includes(axis)) return filteredTiles(stage, direction, length, tile[axis], machine.lanes);
    // Whole panels across the filtered lines, and whole pairs of trees along the other axes.
    const acrossLines = axis === (filtered.includes(2) ? 1 : 2);
    return cut(length, tile[axis], acrossLines ? machine.lanes : 2, (start, count) => {
      const span = croppedSpan({ length, shift: 0 }, start, count);
      return { operator: stage.split, constants: stage.constants, groups: 0, signal: span, low: span, high: span };
    });
  });
}
