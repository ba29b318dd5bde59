/** When each level of a stream can compute what, and the latency that follows. */

import { checkNumber } from '../core/checks.js';
import { DualtreeError, option } from '../core/errors.js';
import { checkOptions } from '../core/options.js';
import { boundaryStreamingObstacle } from '../engine/boundaries.js';
import { roundUp } from '../engine/extension.js';
import { type Machine, machineFor } from '../engine/machine.js';
import type { Operator, Stage } from '../engine/stage.js';
import { TRANSFORMS } from '../transform/kinds.js';
import { isFirDwt, resolveSettings, TRANSFORM_OPTIONS } from '../transform/settings.js';
import { EXACT_TOLERANCE, stagesOf } from '../transform/stages.js';
import type { ForwardOptions, Transform } from '../transform/types.js';
import type { StreamOptions } from './types.js';

const DEFAULT_LEVELS = 6;
const MAX_TOLERANCE = 0.1;

export interface ScheduledLevel {
  readonly stage: Stage;
  /** Groups are computed this many at a time, on a grid that starts with the signal. */
  readonly block: number;
  /** Samples of the stream for each sample of this level's input. */
  readonly rate: number;
  /** Whether a recursion starts anew at every block, so that its rounding does not depend on the chunks. */
  readonly restarts: boolean;
}

export interface Schedule {
  readonly machine: Machine;
  readonly levels: readonly ScheduledLevel[];
  /** Samples of the stream in a block of the last level. */
  readonly hop: number;
  readonly analysisLatency: number;
  readonly latency: number;
}

/** The groups from `first` on whose windows lie within `available` samples, of which each group takes `intake`. */
export function groupsWithin(
  available: number,
  first: number,
  operator: Operator,
  intake: number,
  block: number,
): number {
  const spare = available - first * intake - operator.after;
  // The mirror at the start shows samples that come later.
  if (spare <= 0 || available <= operator.before) return 0;
  return (spare - (spare % (intake * block))) / intake;
}

/** The samples that must be pushed for the last level to make this many groups. */
function samplesFor(levels: readonly ScheduledLevel[], groups: number): number {
  return levels.reduceRight(
    (lows, { stage: { split, step, bandStep }, block }) =>
      Math.max(split.before + 1, roundUp(lows / bandStep, block) * step + split.after),
    groups * levels[0].stage.bandStep,
  );
}

/** The samples that can be rebuilt from this many groups of the last level. The finer levels are always ahead. */
function samplesFrom(levels: readonly ScheduledLevel[], groups: number): number {
  return levels.reduceRight(
    (lows, { stage: { merge, step, bandStep }, block }) => groupsWithin(lows, 0, merge, bandStep, block) * step,
    groups * levels[0].stage.bandStep,
  );
}

/** The output trails most just before a block of the last level, and does so steadily once it has begun. */
function roundTripLatency(levels: readonly ScheduledLevel[]): number {
  const { block } = levels[levels.length - 1];
  let latency = 0;
  for (let groups = 0, rebuilt = 0; rebuilt === 0; groups += block) {
    rebuilt = samplesFrom(levels, groups);
    latency = Math.max(latency, samplesFor(levels, groups + block) - 1 - rebuilt);
  }
  return latency;
}

/**
 * A recursion warms up anew for each block, so a longer block is faster and waits longer. Later levels run less
 * often and weigh more in the latency, so they take shorter ones. Each block spans a whole number of finer ones.
 */
function blockOf(stage: Stage, firstReach: number, rate: number): number {
  if (!stage.recursive) return 1;
  const samples = 2 ** Math.floor(Math.log2(0.75 * firstReach));
  return Math.max(1, samples / Math.min(rate, 4) / stage.step);
}

/** Why these options cannot stream, if they cannot. */
export function streamingObstacle(options: ForwardOptions & { transform?: Transform }): string | undefined {
  const settings = resolveSettings(options, DEFAULT_LEVELS);
  const { title, decimates } = TRANSFORMS[settings.transform];
  if (!decimates)
    return `The ${title} cannot stream: it needs the whole signal. Use ${option('transform', 'dtcwt')}, which is nearly as shift-invariant, or ${option('transform', 'dwt')}.`;
  if (options.axes !== undefined) return `A stream has one axis, which is time: leave out ${option('axes')}.`;
  if (options.keepLowpasses)
    return `A stream's frames hold only the last level's lowpass: leave out ${option('keepLowpasses')}.`;
  if (settings.padding === 'both')
    return `${option('padding', 'both')} cannot stream: the first coefficients would depend on the signal's length. Use ${option('padding', 'end')}.`;
  return boundaryStreamingObstacle(settings.boundary, isFirDwt(settings));
}

/** `names` are the caller's own options. */
export function scheduleOf(options: StreamOptions, ...names: string[]): Schedule {
  checkOptions(options, [...TRANSFORM_OPTIONS, 'tolerance', ...names]);
  const obstacle = streamingObstacle(options);
  if (obstacle) throw new DualtreeError(obstacle);
  const settings = resolveSettings(options, DEFAULT_LEVELS);
  const exact = EXACT_TOLERANCE[settings.precision];
  const tolerance = checkNumber('tolerance', options.tolerance ?? exact, { above: 0, max: MAX_TOLERANCE });
  const stages = stagesOf(settings, Math.max(exact, tolerance));
  const levels: ScheduledLevel[] = [];
  let rate = 1;
  let hop = 1;
  for (const stage of stages) {
    const block = blockOf(stage, stages[0].split.before, rate);
    levels.push({ stage, block, rate, restarts: stage.recursive && !options.bulk });
    hop = block * stage.step * rate;
    rate *= stage.step / stage.bandStep;
  }
  const analysisLatency = samplesFor(levels, 1) - 1;
  return { machine: machineFor(settings.precision), levels, hop, analysisLatency, latency: roundTripLatency(levels) };
}
