/** Two files side by side: an original, and its coefficients or its rebuilt copy. */
import { DualtreeError, option } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { checkOptions } from '../../core/options.js';
import { formatShape, type Signal, sameShape } from '../../core/signal.js';
import { deinterleave } from '../../formats/samples.js';
import type { Source } from '../../formats/types.js';
import { Comparison } from '../../measure/reconstruction/comparison.js';
import { TrailingComparison } from '../../measure/reconstruction/streamed.js';
import { traceErrors } from '../../measure/reconstruction/trace.js';
import {
  type Checked,
  type Run,
  type Verification,
  verificationOf,
} from '../../measure/reconstruction/verification.js';
import { setupOf } from '../../measure/setups.js';
import { planOf } from '../../transform/one-call.js';
import { defaultLevels, resolveSettings, TRANSFORM_OPTIONS } from '../../transform/settings.js';
import { type AudioReader, isAudio, openAudio } from '../audio.js';
import { holdsCoefficients, readCoefficients } from '../coefficients.js';
import { readSignals } from '../read.js';
import { readsInBlocks, watchedBlocks } from './blocks.js';
import { type CompareOptions, VERIFY_OPTIONS } from './verify.js';

type Compared = [Checked, Run];

function checkSizes(counts: readonly [number, number], shapes: readonly (readonly number[])[]): void {
  if (counts[0] === counts[1] && sameShape(shapes[0], shapes[1])) return;
  const [original, copy] = counts.map(
    (count, i) => `${counted(count, 'channel')} of ${formatShape(shapes[i])} samples`,
  );
  throw new DualtreeError(`The files cannot be compared: the original has ${original}, and the copy ${copy}.`);
}

function rateWarnings({ rate: original }: Source, { rate: copy }: Source): string[] {
  const differ = original && copy && Math.abs(copy / original - 1) > 1e-6;
  return differ ? [`The sample rates differ: the original has ${original} Hz, and the copy ${copy} Hz.`] : [];
}

function isFloat32(source: Source): boolean {
  if (source.kind === 'array') return source.dtype.endsWith('f4');
  if (source.kind === 'image') return source.depth === 32 && source.sampleType === undefined;
  return source.kind === 'audio' && source.depth === 32 && source.encoding === 'float';
}

/** A copy that is stored in float32 can be no closer than float32 allows, whatever made it. */
function settingsOfCopy(options: CompareOptions, source: Source, shape: readonly number[]): Run['settings'] {
  return resolveSettings(
    { ...(isFloat32(source) && { precision: 'float32' }), ...setupOf(options).options },
    defaultLevels(shape),
  );
}

/** An array that `inverse` wrote has the channels as its last axis. */
function separated(channels: Signal[], count: number): Signal[] {
  const [{ shape }] = channels;
  if (channels.length > 1 || count === 1 || shape.length === 1 || shape.at(-1) !== count) return channels;
  return deinterleave(channels[0]);
}

/** In full precision, whatever the copy was made in. */
async function readOriginal(input: string, options: CompareOptions) {
  const { channels, source, warnings } = await readSignals(input, { ...options, precision: undefined });
  const [{ shape }] = channels;
  const trace = traceErrors(shape);
  return {
    channels,
    checked: { input, source, names: channels.map(({ name }) => name), shape, streamed: false, trace, warnings },
  };
}

async function againstSamples(original: string, path: string, options: CompareOptions): Promise<Compared> {
  const { channels, checked } = await readOriginal(original, options);
  const { source, shape, trace } = checked;
  const alike = source.kind === 'table' || source.format === 'npz';
  const copy = await readSignals(path, alike ? { ...options, precision: undefined } : { rate: options.rate });
  const rebuilt = separated(copy.channels, channels.length);
  checkSizes([channels.length, rebuilt.length], [shape, rebuilt[0].shape]);
  checked.warnings.push(...copy.warnings, ...rateWarnings(source, copy.source));
  const comparisons = rebuilt.map(({ data }, c) =>
    new Comparison(trace.watch).add(channels[c].data, data).represent([data]),
  );
  return [checked, { settings: settingsOfCopy(options, copy.source, shape), comparisons }];
}

async function againstCoefficients(original: string, path: string, options: CompareOptions): Promise<Compared> {
  const { channels, checked } = await readOriginal(original, options);
  const { pyramids, source } = await readCoefficients(path);
  const plan = planOf(pyramids[0]);
  checkSizes([channels.length, pyramids.length], [checked.shape, plan.shape]);
  checked.warnings.push(...rateWarnings(checked.source, source));
  const comparisons = pyramids.map((pyramid, c) =>
    new Comparison(checked.trace.watch).add(channels[c].data, plan.inverse(pyramid).data).representPyramid(pyramid),
  );
  const { transform, filters, first } = plan;
  return [checked, { setup: setupOf({ transform, filters, first }), settings: plan, comparisons }];
}

async function compareBlocks(
  input: string,
  original: AudioReader,
  copy: AudioReader,
  options: CompareOptions,
): Promise<[Checked, Comparison[]]> {
  const counts = [original.names.length, copy.names.length] as const;
  if (counts[0] !== counts[1])
    throw new DualtreeError(
      `The files cannot be compared: the original has ${counted(counts[0], 'channel')}, and the copy ${counts[1]}.`,
    );
  const trace = traceErrors();
  const trails = original.names.map(() => new TrailingComparison(trace.watch));
  const originals = watchedBlocks(original, options);
  const lengths = [0, 0];
  for await (const block of copy) {
    lengths[1] += block[0].length;
    while (lengths[0] < lengths[1]) {
      const { done, value } = await originals.next();
      if (done) break;
      lengths[0] += value[0].length;
      for (const [c, trail] of trails.entries()) trail.pushOriginal(value[c]);
    }
    // A copy that is too long is still read to its end, so that the error can give its length.
    if (lengths[0] < lengths[1]) continue;
    for (const [c, trail] of trails.entries()) {
      trail.pushCopy(block[c]);
      trail.comparison.represent([block[c]]);
    }
  }
  for await (const block of originals) lengths[0] += block[0].length;
  const shape = [lengths[0]];
  checkSizes(counts, [shape, [lengths[1]]]);
  const { source, names } = original;
  const warnings = [...rateWarnings(source, copy.source), ...original.warnings, ...copy.warnings];
  return [{ input, source, names, shape, streamed: true, trace, warnings }, trails.map(({ comparison }) => comparison)];
}

async function againstAudio(input: string, path: string, options: CompareOptions): Promise<Compared> {
  const original = await openAudio(input, { rate: options.rate });
  try {
    const copy = await openAudio(path, { rate: options.rate });
    const [checked, comparisons] = await compareBlocks(input, original, copy, options).finally(copy.close);
    return [checked, { settings: settingsOfCopy(options, copy.source, checked.shape), comparisons }];
  } finally {
    await original.close();
  }
}

/**
 * Compares a file with a copy of it, or with what a coefficient file rebuilds.
 *
 * @param original - A path, or `-` for standard input.
 * @param copy - A file of the same shape in any format, or a coefficient file.
 * @param options - A `tolerance`, the reader's options, and the transform that made a copy, which sets the default
 * tolerance.
 * @returns The figures, and whether they pass. A check that fails is no error.
 * @throws DualtreeError if a file cannot be read, or the two differ in size.
 * @example
 * await writeSignals('copy.npy', await readSignals('samples/camera.png'));
 * (await compareFiles('samples/camera.png', 'copy.npy')).maxError; // => 0
 */
export async function compareFiles(
  original: string,
  copy: string,
  options: CompareOptions = {},
): Promise<Verification> {
  checkOptions(options, VERIFY_OPTIONS);
  if (original === '-' && copy === '-') throw new DualtreeError('Only one of the two files can be standard input.');
  const coefficients = await holdsCoefficients(copy);
  const given = TRANSFORM_OPTIONS.filter((name) => options[name as keyof CompareOptions] !== undefined);
  const warnings = coefficients
    ? given.map((name) => `${option(name)} is ignored: the coefficient file says how it was made.`)
    : setupOf(options).warnings;
  const audio = !coefficients && (await readsInBlocks(original, options)) && (await isAudio(copy));
  const [checked, run] = await (coefficients ? againstCoefficients : audio ? againstAudio : againstSamples)(
    original,
    copy,
    options,
  );
  return verificationOf({ ...checked, copy, warnings: [...warnings, ...checked.warnings] }, [run], options.tolerance);
}
