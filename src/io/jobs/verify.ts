/** One file through a transform and back, streamed where that can be done. */
import { checkOptions, type JobOptions } from '../../core/options.js';
import { READ_OPTIONS } from '../../formats/decode.js';
import type { ReadOptions } from '../../formats/types.js';
import { roundTrip } from '../../measure/reconstruction/check.js';
import { StreamedRoundTrip } from '../../measure/reconstruction/streamed.js';
import { traceErrors } from '../../measure/reconstruction/trace.js';
import {
  type Checked,
  type Run,
  type Verification,
  verificationOf,
} from '../../measure/reconstruction/verification.js';
import { type BankListOptions, listSetups, type Setup, type SetupOptions, setupOf } from '../../measure/setups.js';
import { streamingObstacle } from '../../stream/schedule.js';
import { createPlan } from '../../transform/plan.js';
import { defaultLevels, resolveSettings, TRANSFORM_OPTIONS } from '../../transform/settings.js';
import { openAudio } from '../audio.js';
import { readSignals } from '../read.js';
import { readOpening, readsInBlocks, watchedBlocks } from './blocks.js';

export interface CompareOptions extends SetupOptions, ReadOptions, JobOptions {
  /** The largest error that passes, relative to the largest value. The default is 1e-12, or about 1e-5 in float32. */
  tolerance?: number;
}

export interface VerifyOptions extends CompareOptions, Pick<BankListOptions, 'banks'> {}

export const VERIFY_OPTIONS: readonly string[] = [
  'tolerance',
  'banks',
  'onProgress',
  'signal',
  ...TRANSFORM_OPTIONS,
  ...READ_OPTIONS,
];

async function inOnePiece(input: string, options: VerifyOptions, setups: Setup[]): Promise<[Checked, Run[]]> {
  const { channels, source, warnings } = await readSignals(input, options);
  const [{ shape }] = channels;
  const trace = options.banks ? undefined : traceErrors(shape);
  const runs = setups.map((setup, s) => {
    const plan = createPlan({ ...setup.options, shape });
    const comparisons = channels.map((channel, c) => {
      options.signal?.throwIfAborted();
      options.onProgress?.((s + c / channels.length) / setups.length);
      return roundTrip(plan, channel, trace?.watch);
    });
    // The settings, and not the plan, which would keep its workspace alive.
    return { setup, settings: resolveSettings(setup.options, plan.levels), comparisons };
  });
  return [{ input, source, names: channels.map(({ name }) => name), shape, streamed: false, trace, warnings }, runs];
}

async function inBlocks(input: string, options: VerifyOptions, setups: Setup[]): Promise<[Checked, Run[]]> {
  const reader = await openAudio(input, { precision: options.precision, rate: options.rate });
  try {
    const { length, blocks } = await readOpening(watchedBlocks(reader, options));
    const trace = options.banks ? undefined : traceErrors();
    const streams = setups.map((setup) => {
      const settings = resolveSettings(setup.options, defaultLevels([length]));
      return { setup, settings, trips: reader.names.map(() => new StreamedRoundTrip(settings, trace?.watch)) };
    });
    for await (const block of blocks)
      for (const { trips } of streams) for (const [c, trip] of trips.entries()) trip.push(block[c]);
    const runs = streams.map(({ trips, ...run }) => ({ ...run, comparisons: trips.map((trip) => trip.finish()) }));
    const { source, names, warnings } = reader;
    return [
      { input, source, names, shape: [runs[0].comparisons[0].length], streamed: true, trace, warnings: [...warnings] },
      runs,
    ];
  } finally {
    await reader.close();
  }
}

/**
 * Transforms a file, inverts it, and measures what was lost. Audio is streamed, in constant memory.
 *
 * @param input - A path, or `-` for standard input.
 * @param options - The transform's and the reader's options, a `tolerance`, and `banks` to check several at once.
 * @returns The figures, and whether they pass. A check that fails is no error.
 * @throws DualtreeError if the file cannot be read, or a bank does not suit the transform.
 * @example
 * const { passed, relativeError } = await verifyFile('samples/speech.wav', { filters: 'hilbert4' });
 * passed && relativeError < 1e-14; // => true
 */
export async function verifyFile(input: string, options: VerifyOptions = {}): Promise<Verification> {
  checkOptions(options, VERIFY_OPTIONS);
  const setups = options.banks ? listSetups(options, []) : [setupOf(options)];
  const canStream = setups.every((setup) => !streamingObstacle(setup.options)) && (await readsInBlocks(input, options));
  const [checked, runs] = await (canStream ? inBlocks : inOnePiece)(input, options, setups);
  checked.warnings.unshift(...setups.flatMap(({ warnings }) => warnings));
  return verificationOf(checked, runs, options.tolerance);
}
