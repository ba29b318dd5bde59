import { DualtreeError } from '../../core/errors.js';
import type { Samples } from '../../core/signal.js';
import { indicesOf } from '../../core/signal.js';
import { boundedDb, normOf, peakOf } from '../../numeric/norms.js';
import type { Pyramid } from '../../transform/types.js';

/** The SNR of an exact copy. Rounding in float64 alone gives about 310 dB. */
export const SNR_LIMIT_DB = 400;
const BLOCK = 1 << 14;

/** How far a rebuilt signal is from its original. Every figure is a finite number. */
export interface Deviation {
  /** Whether `relativeError` is within `tolerance`. */
  passed: boolean;
  /** The largest error, in the signal's units. */
  maxError: number;
  /** Where it first occurs: an index for each axis. */
  maxErrorAt: number[];
  /** The largest error over the largest value of the original. It is 1 if silence came back as anything else. */
  relativeError: number;
  tolerance: number;
  /** The energy of the original over that of the error, in dB. An exact copy has 400. */
  snrDb: number;
  /** The energy of the coefficients, or else of the copy, over that of the original. Silence has 1. */
  energyRatio: number;
}

/** Sees a block of an original and of its error, which start at index `start`. */
export type Watcher = (original: Samples, error: Samples, start: number) => void;

/** One channel against its copy, piece by piece, in constant memory. Norms stand for energies, which overflow sooner. */
export class Comparison {
  length = 0;
  peak = 0;
  maxError = 0;
  maxErrorIndex = 0;
  originalNorm = 0;
  errorNorm = 0;
  /** Of the coefficients, or of whatever else stands for the signal. */
  representedNorm = 0;

  constructor(private readonly watch?: Watcher) {}

  /** Takes the next samples of both. */
  add(original: Samples, rebuilt: Samples): this {
    for (let start = 0; start < original.length; start += BLOCK) {
      this.#addBlock(original.subarray(start, start + BLOCK), rebuilt.subarray(start, start + BLOCK));
    }
    return this;
  }

  /** Counts these arrays toward the energy ratio. */
  represent(arrays: readonly Samples[]): this {
    this.representedNorm = Math.hypot(this.representedNorm, ...arrays.map(normOf));
    return this;
  }

  representPyramid({ lowpass, highpasses }: Pyramid): this {
    return this.represent([lowpass, ...highpasses.flat()].map(({ data }) => data));
  }

  #addBlock(original: Samples, rebuilt: Samples): void {
    const error = scratch(original.length);
    for (let i = 0; i < error.length; i++) error[i] = rebuilt[i] - original[i];
    const largest = peakOf(error);
    if (largest > this.maxError) {
      this.maxError = largest;
      this.maxErrorIndex = this.length + error.findIndex((value) => Math.abs(value) === largest);
    }
    this.peak = Math.max(this.peak, peakOf(original));
    this.originalNorm = Math.hypot(this.originalNorm, normOf(original));
    this.errorNorm = Math.hypot(this.errorNorm, normOf(error));
    this.watch?.(original, error, this.length);
    this.length += error.length;
  }
}

let errors: Float64Array | undefined;

function scratch(length: number): Float64Array {
  errors ??= new Float64Array(BLOCK);
  return errors.subarray(0, length);
}

function relativeErrorOf({ maxError, peak }: Comparison): number {
  return peak === 0 ? Math.sign(maxError) : Math.min(maxError / peak, Number.MAX_VALUE);
}

/** The channel that holds the largest error. */
export function worstChannel(channels: readonly Comparison[]): number {
  return channels.reduce((worst, { maxError }, c) => (maxError > channels[worst].maxError ? c : worst), 0);
}

/** The figures over all channels. Each is judged against its own peak, so that a loud one hides no fault in another. */
export function deviationOf(channels: readonly Comparison[], shape: readonly number[], tolerance: number): Deviation {
  const [original, error, represented] = (['originalNorm', 'errorNorm', 'representedNorm'] as const).map((norm) =>
    channels.reduce((total, channel) => Math.hypot(total, channel[norm]), 0),
  );
  if (![original, error, represented].every(Number.isFinite))
    throw new DualtreeError('The values are so large that the arithmetic overflows. Scale them down.');
  const { maxError, maxErrorIndex } = channels[worstChannel(channels)];
  const relativeError = channels.reduce((most, channel) => Math.max(most, relativeErrorOf(channel)), 0);
  return {
    passed: relativeError <= tolerance,
    maxError,
    maxErrorAt: indicesOf(maxErrorIndex, shape),
    relativeError,
    tolerance,
    snrDb: 0 - boundedDb(error === 0 ? 0 : (error / original) ** 2, 1, SNR_LIMIT_DB),
    energyRatio: represented === original ? 1 : Math.min((represented / original) ** 2, Number.MAX_VALUE),
  };
}
