/** What every loop over a transform's levels is given, and does. */
import { type Samples, sizeOf } from '../../core/signal.js';
import type { Machine } from '../../engine/machine.js';
import type { Direction, Stage } from '../../engine/stage.js';
import type { LevelShapes } from '../bands.js';
import type { Settings } from '../settings.js';
import type { Boundary } from '../types.js';
import type { Workspace } from '../workspace.js';

export interface BandArray {
  data: Samples;
}

/** A pyramid's arrays. */
export interface PyramidArrays {
  readonly lowpass: BandArray;
  readonly highpasses: readonly (readonly BandArray[])[];
  readonly lowpasses?: readonly BandArray[];
}

/** All levels in one direction: forward it reads the signal and fills the coefficients, and backward the reverse. */
export interface LevelLoop {
  run(signal: Samples, coefficients: PyramidArrays): void;
}

export interface PlannedLevel {
  readonly stage: Stage;
  /** Of one item of the batch. */
  readonly shapes: LevelShapes;
}

export interface LoopSetup {
  readonly machine: Machine;
  readonly direction: Direction;
  readonly boundary: Boundary;
  /** Finest first. */
  readonly levels: readonly PlannedLevel[];
  /** The lines or images that lie back to back in every array. A volume is always alone. */
  readonly items: number;
  /** Whether to fill `lowpasses`. */
  readonly keepLowpasses: boolean;
  readonly workspace: Workspace;
}

/** How a transform is computed. */
export interface Scheme {
  /** The levels of one item of the batch, finest first. */
  levelsOf(settings: Settings, item: readonly number[]): PlannedLevel[];
  loopFor(setup: LoopSetup, settings: Settings): LevelLoop;
}

/** Stands in for the caller's arrays between calls, so that a plan does not keep them alive. */
export const NOTHING: Samples = /* @__PURE__ */ new Float64Array(0);

/** Where a level's lowpass lies. Those that are not kept take turns in the workspace's slots 0 and 1. */
export function lowpassOf(
  setup: LoopSetup,
  { lowpass, lowpasses }: PyramidArrays,
  level: number,
  turn = level,
): Samples {
  if (level === setup.levels.length - 1) return lowpass.data;
  if (lowpasses && setup.keepLowpasses) return lowpasses[level].data;
  return setup.workspace.get(turn % 2, setup.items * sizeOf(setup.levels[level].shapes.lowpass));
}
