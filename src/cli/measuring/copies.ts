/** `verify` on two files: an original, and its coefficients or its rebuilt copy. */

import { statSync } from 'node:fs';
import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import type { Signal } from '../../core/signal.js';
import { formatShape, sameShape } from '../../core/signal.js';
import { readCoefficients } from '../../formats/coefficients/read.js';
import { listMembers } from '../../formats/numpy/unzip.js';
import { deinterleave } from '../../formats/samples.js';
import type { ReadOptions, Source } from '../../formats/types.js';
import { isWav, openWav } from '../../formats/wav/read.js';
import { peekInput, withInput } from '../../io/input.js';
import { readSignals } from '../../io/read.js';
import { reading } from '../../io/system-errors.js';
import { Comparison } from '../../measure/reconstruction/comparison.js';
import { TrailingComparison } from '../../measure/reconstruction/streamed.js';
import { planOf } from '../../transform/one-call.js';
import { defaultLevels, resolveSettings } from '../../transform/settings.js';
import type { TransformFlags } from '../common/flags.js';
import { type ChosenOptions, transformOptions } from '../common/options.js';
import { warn } from '../common/terminal.js';
import type { Run, Verification, WatcherFor } from './round-trips.js';
import { setupOf } from './setups.js';
import { blocksOf } from './wav-blocks.js';

interface Job {
  original: string;
  copy: string;
  /** Without a precision: both files are read in full. */
  read: ReadOptions;
  options: ChosenOptions;
  watcherFor: WatcherFor;
}

function checkSizes(counts: readonly [number, number], shapes: readonly (readonly number[])[]): void {
  if (counts[0] === counts[1] && sameShape(shapes[0], shapes[1])) return;
  const [original, copy] = counts.map(
    (count, i) => `${counted(count, 'channel')} of ${formatShape(shapes[i])} samples`,
  );
  throw new DualtreeError(`The files cannot be compared: the original has ${original}, and the copy ${copy}.`);
}

function warnOfRates({ rate: original }: Source, { rate: copy }: Source): void {
  if (original && copy && Math.abs(copy / original - 1) > 1e-6)
    warn(`The sample rates differ: the original has ${original} Hz, and the copy ${copy} Hz.`);
}

/** A copy that is stored in float32 can be no closer than float32 allows, whatever made it. */
function settingsOfCopy(options: ChosenOptions, source: Source, shape: readonly number[]): Run['settings'] {
  const isFloat32 =
    source.kind === 'array'
      ? source.dtype.endsWith('f4')
      : source.kind !== 'table' && source.depth === 32 && (source.kind === 'image' || source.encoding === 'float');
  return resolveSettings({ ...(isFloat32 && { precision: 'float32' }), ...options }, defaultLevels(shape));
}

/** An array that `inverse` wrote has the channels as its last axis. */
function separated(channels: Signal[], count: number): Signal[] {
  const [{ shape }] = channels;
  if (channels.length > 1 || count === 1 || shape.length === 1 || shape.at(-1) !== count) return channels;
  return deinterleave(channels[0]);
}

async function readOriginal({ original, read, watcherFor }: Job) {
  const { channels, source, warnings } = await readSignals(original, read);
  warn(...warnings);
  const [{ shape }] = channels;
  const about = { source, names: channels.map(({ name }) => name), shape, streamed: false };
  return { channels, about, watch: watcherFor(shape) };
}

async function againstSamples(job: Job): Promise<Verification> {
  const { channels, about, watch } = await readOriginal(job);
  const isTable = about.source.kind === 'table';
  const copy = await readSignals(
    job.copy,
    isTable || about.source.format === 'npz' ? job.read : { rate: job.read.rate },
  );
  warn(...copy.warnings);
  const rebuilt = separated(copy.channels, channels.length);
  checkSizes([channels.length, rebuilt.length], [about.shape, rebuilt[0].shape]);
  warnOfRates(about.source, copy.source);
  const comparisons = rebuilt.map(({ data }, c) => new Comparison(watch).add(channels[c].data, data).represent([data]));
  return { ...about, runs: [{ settings: settingsOfCopy(job.options, copy.source, about.shape), comparisons }] };
}

async function againstCoefficients(job: Job): Promise<Verification> {
  const { channels, about, watch } = await readOriginal(job);
  const { pyramids, source } = await readCoefficients(job.copy);
  const plan = planOf(pyramids[0]);
  checkSizes([channels.length, pyramids.length], [about.shape, plan.shape]);
  warnOfRates(about.source, source);
  const comparisons = pyramids.map((pyramid, c) =>
    new Comparison(watch).add(channels[c].data, plan.inverse(pyramid).data).representPyramid(pyramid),
  );
  const { transform, filters, first } = plan;
  const setup = setupOf({ transform, filters, first }, { first: first?.name ?? first?.kind });
  return { ...about, runs: [{ setup, settings: plan, comparisons }] };
}

async function wavAgainstWav(job: Job): Promise<Verification> {
  const original = await openWav(job.original, { rate: job.read.rate });
  const copy = await openWav(job.copy, { rate: job.read.rate });
  const counts = [original.names.length, copy.names.length] as const;
  if (counts[0] !== counts[1])
    throw new DualtreeError(
      `The files cannot be compared: the original has ${counted(counts[0], 'channel')}, and the copy ${counts[1]}.`,
    );
  warnOfRates(original.source, copy.source);
  const watch = job.watcherFor();
  const trails = original.names.map(() => new TrailingComparison(watch));
  const originals = blocksOf(original, 'comparing');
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
  warn(...copy.warnings);
  const shape = [lengths[0]];
  checkSizes(counts, [shape, [lengths[1]]]);
  const comparisons = trails.map(({ comparison }) => comparison);
  const runs = [{ settings: settingsOfCopy(job.options, copy.source, shape), comparisons }];
  return { source: original.source, names: original.names, shape, streamed: true, runs };
}

/** An archive in a pipe cannot be looked into beforehand, and is taken for coefficients. */
async function holdsCoefficients(path: string): Promise<boolean> {
  if ((await reading(path, () => peekInput(path, 4))).toString('latin1') !== 'PK\x03\x04') return false;
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return true;
  return withInput(path, async (input) => (await listMembers(input)).has('lowpass'));
}

export async function compareFiles(
  original: string,
  copy: string,
  { precision, ...flags }: TransformFlags & ReadOptions,
  watcherFor: WatcherFor,
): Promise<Verification> {
  if (original === '-' && copy === '-') throw new DualtreeError('Only one of the two files can be standard input.');
  const { transform, filters, first, levels, boundary, padding } = flags;
  if (await holdsCoefficients(copy)) {
    const given = Object.entries({ transform, filters, first, levels, boundary, padding, precision });
    for (const [name, value] of given)
      if (value !== undefined) warn(`--${name} is ignored: the coefficient file says how it was made.`);
    return againstCoefficients({ original, copy, read: flags, options: { transform: 'dtcwt' }, watcherFor });
  }
  const job = { original, copy, read: flags, options: await transformOptions({ ...flags, precision }), watcherFor };
  return (await isWav(original)) && (await isWav(copy)) ? wavAgainstWav(job) : againstSamples(job);
}
