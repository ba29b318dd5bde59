import type { Precision } from '../core/signal.js';
import type { Stage } from '../engine/stage.js';
import { hilbertFirstStage, hilbertLaterStage, hssStage, wssStage } from '../engine/stages/allpass.js';
import { firStage, qshiftStage } from '../engine/stages/decimating-fir.js';
import { firstLevelStage } from '../engine/stages/first-level.js';
import type { FilterBank } from '../filters/bank.js';
import { TRANSFORMS } from './kinds.js';
import type { Settings } from './settings.js';

/** What a recursion may leave of its starting state for the result to be exact to rounding. */
export const EXACT_TOLERANCE: Readonly<Record<Precision, number>> = { float64: 1e-15, float32: 1e-7 };

type Position = 'single' | 'first' | 'later';

function build(bank: FilterBank, position: Position, settings: Settings, tolerance: number): Stage {
  const { boundary, padding, precision } = settings;
  const allpass = { boundary, precision, tolerance };
  switch (bank.kind) {
    case 'orthogonal-fir':
      return position === 'single'
        ? firStage(bank, boundary, precision)
        : qshiftStage(bank, boundary, padding, precision);
    case 'biorthogonal-dwt':
      return firStage(bank, boundary, precision);
    case 'biorthogonal-fir':
      return firstLevelStage(bank, boundary, precision);
    case 'wss':
      return wssStage(bank, allpass);
    case 'hss':
      return hssStage(bank, allpass);
    case 'hilbert-pair':
      return position === 'first' ? hilbertFirstStage(bank, allpass) : hilbertLaterStage(bank, allpass);
  }
}

/** Building a stage costs more than a small transform does. */
const cache = new WeakMap<FilterBank, Map<string, Stage>>();

function stageFor(bank: FilterBank, position: Position, settings: Settings, tolerance: number): Stage {
  if (tolerance !== EXACT_TOLERANCE[settings.precision]) return build(bank, position, settings, tolerance);
  const stages = cache.get(bank) ?? new Map<string, Stage>();
  const key = `${position} ${settings.boundary} ${settings.padding} ${settings.precision}`;
  const stage = stages.get(key) ?? build(bank, position, settings, tolerance);
  cache.set(bank, stages.set(key, stage));
  return stage;
}

/** The decimating stage of each level, finest first. */
export function stagesOf(settings: Settings, tolerance = EXACT_TOLERANCE[settings.precision]): Stage[] {
  const { transform, filters, levels } = settings;
  const { complex } = TRANSFORMS[transform];
  const later = stageFor(filters, complex ? 'later' : 'single', settings, tolerance);
  const first = complex ? stageFor(settings.first ?? filters, 'first', settings, tolerance) : later;
  return [first, ...new Array<Stage>(levels - 1).fill(later)];
}
