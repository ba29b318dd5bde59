/** `verify` on one file: through a transform and back, streamed where that can be done. */

import type { Samples } from '../../core/signal.js';
import type { ReadOptions, Source } from '../../formats/types.js';
import { isWav, openWav } from '../../formats/wav/read.js';
import { readSignals } from '../../io/read.js';
import { roundTrip } from '../../measure/reconstruction/check.js';
import type { Comparison, Watcher } from '../../measure/reconstruction/comparison.js';
import { StreamedRoundTrip } from '../../measure/reconstruction/streamed.js';
import type { Arithmetic } from '../../measure/reconstruction/tolerance.js';
import { streamingObstacle } from '../../stream/schedule.js';
import { createPlan } from '../../transform/plan.js';
import { defaultLevels, resolveSettings } from '../../transform/settings.js';
import type { Plan } from '../../transform/types.js';
import { startProgress, warn } from '../common/terminal.js';
import type { Setup } from './setups.js';
import { blocksOf } from './wav-blocks.js';

/** One original against one copy of it. */
export interface Run {
  /** Absent where the copy came as a file of samples. */
  setup?: Pick<Setup, 'names' | 'title'>;
  /** How the copy was made, as far as that is known. It sets the default tolerance. */
  settings: Arithmetic & Pick<Plan, 'transform' | 'boundary' | 'padding'>;
  /** One for each channel. */
  comparisons: Comparison[];
}

export interface Verification {
  source: Source;
  names: readonly string[];
  shape: readonly number[];
  streamed: boolean;
  runs: Run[];
}

/** Gives what watches the errors, once the shape is known. A stream has none. */
export type WatcherFor = (shape?: readonly number[]) => Watcher | undefined;

const MOST_DEFAULT_LEVELS = defaultLevels([Number.MAX_SAFE_INTEGER]);

async function inOnePiece(
  input: string,
  flags: ReadOptions,
  setups: Setup[],
  watcherFor: WatcherFor,
): Promise<Verification> {
  const { channels, source, warnings } = await readSignals(input, flags);
  warn(...warnings);
  const [{ shape }] = channels;
  const watch = watcherFor(shape);
  const progress = startProgress('verifying');
  const runs = setups.map((setup, s) => {
    const plan = createPlan({ ...setup.options, shape });
    const comparisons = channels.map((channel, c) => {
      progress.update((s + c / channels.length) / setups.length);
      return roundTrip(plan, channel, watch);
    });
    // The settings, and not the plan, which would keep its workspace alive.
    return { setup, settings: resolveSettings(setup.options, plan.levels), comparisons };
  });
  progress.done();
  return { source, names: channels.map(({ name }) => name), shape, streamed: false, runs };
}

async function streamed(
  input: string,
  flags: ReadOptions,
  setups: Setup[],
  watcherFor: WatcherFor,
): Promise<Verification> {
  const wav = await openWav(input, { precision: flags.precision, rate: flags.rate });
  const blocks = blocksOf(wav, 'verifying');
  // The default number of levels stops growing after a few thousand samples. Reading that far gives even a pipe of
  // unknown length the levels of the batch transform.
  const head: Samples[][] = [];
  let length = 0;
  while (length === 0 || defaultLevels([length]) < MOST_DEFAULT_LEVELS) {
    const { done, value } = await blocks.next();
    if (done) break;
    head.push(value.map((samples) => samples.slice()));
    length += value[0].length;
  }
  const watch = watcherFor();
  const streams = setups.map((setup) => {
    const settings = resolveSettings(setup.options, defaultLevels([length]));
    return { setup, settings, trips: wav.names.map(() => new StreamedRoundTrip(settings, watch)) };
  });
  const push = (block: Samples[]): void => {
    for (const { trips } of streams) for (const [c, trip] of trips.entries()) trip.push(block[c]);
  };
  head.forEach(push);
  for await (const block of blocks) push(block);
  const runs = streams.map(({ trips, ...run }) => ({ ...run, comparisons: trips.map((trip) => trip.finish()) }));
  return { source: wav.source, names: wav.names, shape: [runs[0].comparisons[0].length], streamed: true, runs };
}

export async function runRoundTrips(
  input: string,
  flags: ReadOptions,
  setups: Setup[],
  watcherFor: WatcherFor,
): Promise<Verification> {
  const canStream = setups.every(({ options }) => !streamingObstacle(options));
  return (canStream && (await isWav(input)) ? streamed : inOnePiece)(input, flags, setups, watcherFor);
}
