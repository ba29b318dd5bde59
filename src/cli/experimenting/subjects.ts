/** What an experiment adds noise to, and how it scores the result. */

import { DualtreeError } from '../../core/errors.js';
import type { Signal } from '../../core/signal.js';
import type { NoiseLevel, Scores } from '../../experiment/trials.js';
import { describeSource } from '../../formats/describe.js';
import type { ReadOptions, Signals } from '../../formats/types.js';
import { readSignals } from '../../io/read.js';
import { errorNorm } from '../../measure/quality.js';
import { GAUSSIAN_WIDTH, ssim } from '../../measure/ssim.js';
import { boundedDb, normOf } from '../../numeric/norms.js';
import { warn } from '../common/terminal.js';
import { titleOf } from '../report-file.js';

const MOST_DB = 400;

/** A clean file without its alpha, or one column of a table: columns have units of their own. */
export interface Subject extends Signals {
  name: string;
  description: string;
  /** The value of white, in an image of 8 or 16 bits. */
  peak?: number;
}

export async function readSubjects(path: string, options: ReadOptions): Promise<Subject[]> {
  const { channels, source, warnings } = await readSignals(path, options);
  warn(...warnings);
  const name = titleOf(path);
  const describe = (some: Signals['channels']): string =>
    describeSource(
      source,
      some.map((channel) => channel.name),
      some[0].shape,
    );
  if (source.kind === 'table' && channels.length > 1)
    return channels.map((column) => ({
      name: `${name}, ${column.name}`,
      description: describe([column]),
      channels: [column],
      source,
    }));
  const description = describe(channels);
  if (source.kind !== 'image') return [{ name, description, channels, source }];
  const peak = source.depth === 32 ? undefined : 2 ** source.depth - 1;
  return [
    { name, description, channels: channels.slice(0, source.alpha), source: { ...source, alpha: undefined }, peak },
  ];
}

export function defaultNoise({ peak }: Subject): NoiseLevel[] {
  if (peak === undefined) return [0, 10, 20].map((value) => ({ unit: 'snr', value }));
  return [15, 25, 50].map((value) => ({ unit: 'sigma', value: (value * peak) / 255 }));
}

function rootMeanSquare(norms: readonly number[], { channels }: Subject): number {
  return normOf(norms) / Math.sqrt(channels.length * channels[0].data.length);
}

function strengthOf(subject: Subject): number {
  const strength = rootMeanSquare(
    subject.channels.map(({ data }) => normOf(data)),
    subject,
  );
  if (strength > 0) return strength;
  throw new DualtreeError(`${subject.name} is all zeros, so it has no signal-to-noise ratio. Leave it out.`);
}

export function sigmaFor(subject: Subject, { unit, value }: NoiseLevel): number {
  return unit === 'sigma' ? value : strengthOf(subject) / 10 ** (value / 20);
}

/** In place. A picture is scored as it would be shown. */
export function clip({ peak }: Subject, channels: readonly Signal[]): void {
  if (peak === undefined) return;
  for (const { data } of channels) for (let i = 0; i < data.length; i++) data[i] = Math.max(0, Math.min(peak, data[i]));
}

export function score(subject: Subject, actual: readonly Signal[]): Scores {
  const { channels, peak } = subject;
  const error = rootMeanSquare(
    channels.map((clean, c) => errorNorm(clean, actual[c])),
    subject,
  );
  const decibels = -boundedDb((error / (peak ?? strengthOf(subject))) ** 2, 1, MOST_DB);
  if (peak === undefined) return { snr: decibels };
  if (Math.min(...channels[0].shape) < GAUSSIAN_WIDTH) return { psnr: decibels };
  const total = channels.reduce((sum, clean, c) => sum + ssim(clean, actual[c], { peak }), 0);
  return { psnr: decibels, ssim: total / channels.length };
}
