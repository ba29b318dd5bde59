import type { Samples } from '../core/signal.js';
import type { Machine } from '../engine/machine.js';
import type { Direction, Stage } from '../engine/stage.js';
import type { LevelShapes } from './bands.js';
import type { Boundary, Pyramid } from './types.js';
import type { Workspace } from './workspace.js';

/** All levels in one direction: forward it reads the signal and fills the pyramid, and backward the reverse. */
export interface Walk {
  run(signal: Samples, pyramid: Pyramid): void;
}

export interface WalkSetup {
  readonly machine: Machine;
  readonly direction: Direction;
  readonly boundary: Boundary;
  /** Finest first. */
  readonly levels: readonly { readonly stage: Stage; readonly shapes: LevelShapes }[];
  readonly workspace: Workspace;
}

/** Stands in for the caller's arrays between calls, so that a plan does not keep them alive. */
export const NOTHING: Samples = new Float64Array(0);
