/** Two files side by side: an original, and its coefficients or its rebuilt copy. */

import { DualtreeError, option } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { checkOptions } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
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
import { defaultLevels, resolveSettings, TRANSFORM_OPTIONS } from '../../transform/settings.js';
import type { Pyramid } from '../../transform/types.js';
import { type AudioReader, isAudio, openAudio } from '../audio.js';
import { type CoefficientFile, holdsCoefficients, withCoefficientFile } from '../coefficients.js';
import { readSignals } from '../read.js';
import { readsInBlocks, tapped, watchedBlocks } from './blocks.js';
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

async function againstPyramids(
  original: string,
  file: CoefficientFile,
  options: CompareOptions,
): Promise<[Checked, Comparison[]]> {
  const { channels, checked } = await readOriginal(original, options);
  const { plan, names, source } = file;
  checkSizes([channels.length, names.length], [checked.shape, plan.shape]);
  checked.warnings.push(...rateWarnings(checked.source, source));
  const compare = (pyramid: Pyramid, c: number): Comparison =>
    new Comparison(checked.trace.watch).add(channels[c].data, plan.inverse(pyramid).data).representPyramid(pyramid);
  return [checked, (await file.pyramids()).map(compare)];
}

function againstCoefficients(original: string, path: string, options: CompareOptions): Promise<Compared> {
  return withCoefficientFile(path, {}, async (file) => {
    const { plan, rebuild } = file;
    const { transform, filters, first } = plan;
    const [checked, comparisons] = await (rebuild && (await readsInBlocks(original, options))
      ? compareBlocks(
          original,
          (represent) => [rebuild((frame, c) => represent(c, [frame.lowpass, ...frame.highpasses]))],
          options,
        )
      : againstPyramids(original, file, options));
    return [checked, { setup: setupOf({ transform, filters, first }), settings: plan, comparisons }];
  });
}

/** Opens the copy. It tells `represent` of the arrays that stand for each channel, for the ratio of energies. */
type CopyOpener = (
  represent: (channel: number, arrays: Samples[]) => void,
) => [reader: AudioReader, blocks?: AsyncIterable<Samples[]>];

async function compareBlocks(
  input: string,
  openCopy: CopyOpener,
  options: CompareOptions,
): Promise<[Checked, Comparison[]]> {
  const original = await openAudio(input, { rate: options.rate });
  const trace = traceErrors();
  const trails = original.names.map(() => new TrailingComparison(trace.watch));
  const [copy, blocks = copy] = openCopy((c, arrays) => trails[c].comparison.represent(arrays));
  try {
    const counts = [original.names.length, copy.names.length] as const;
    if (counts[0] !== counts[1])
      throw new DualtreeError(
        `The files cannot be compared: the original has ${counted(counts[0], 'channel')}, and the copy ${counts[1]}.`,
      );
    const lengths = await pushBoth(watchedBlocks(original, options), blocks, trails);
    checkSizes(
      counts,
      lengths.map((length) => [length]),
    );
    const { source, names } = original;
    const warnings = [...rateWarnings(source, copy.source), ...original.warnings, ...copy.warnings];
    return [
      { input, source, names, shape: [lengths[0]], streamed: true, trace, warnings },
      trails.map(({ comparison }) => comparison),
    ];
  } finally {
    await copy.close();
    await original.close();
  }
}

/** Returns the two lengths. */
async function pushBoth(
  originals: AsyncGenerator<Samples[], void>,
  copy: AsyncIterable<Samples[]>,
  trails: readonly TrailingComparison[],
): Promise<number[]> {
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
    if (lengths[0] >= lengths[1]) for (const [c, trail] of trails.entries()) trail.pushCopy(block[c]);
  }
  for await (const block of originals) lengths[0] += block[0].length;
  return lengths;
}

async function againstAudio(input: string, path: string, options: CompareOptions): Promise<Compared> {
  const copy = await openAudio(path, { rate: options.rate });
  const openCopy: CopyOpener = (represent) => [
    copy,
    tapped(copy, (block) => block.map((data, c) => represent(c, [data]))),
  ];
  const [checked, comparisons] = await compareBlocks(input, openCopy, options).finally(copy.close);
  return [checked, { settings: settingsOfCopy(options, copy.source, checked.shape), comparisons }];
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
