/**
 * Any number of filters on one signal, block by block. The signal's rate is halved again and again, and each filter
 * runs at the lowest rate that holds its band. So a filter of any length takes a short FFT and little memory.
 */
import type { Samples } from '../../core/signal.js';
import { type Filter, Octave } from './octave.js';
import { type Response, smoothLowpass } from './response.js';
import { splineRate } from './spline.js';

export type { Filter };

/** Up to this frequency, in cycles per sample, each filter has its exact response. */
export const EXACT_BAND = 0.47;

/** The frequency, in cycles per sample of the lower rate, up to which halving the rate changes nothing. */
const HALVED_BAND = 0.3;

/** Cutting a response off at half the rate would make it ring for ever, so it is faded out around there. */
function bandLimited(response: Response, frequency: number): Response {
  const nyquist = 0.5 / frequency;
  const [low, high] = response.support;
  if (Math.max(-low, high) * frequency <= EXACT_BAND) return response;
  const fade = smoothLowpass(1 - 2 * EXACT_BAND);
  return {
    gain: (at) => response.gain(at) * fade.gain(at / nyquist),
    support: [Math.max(low, fade.support[0] * nyquist), Math.min(high, fade.support[1] * nyquist)],
    // The tails of both are Gaussian or nearly so, and their widths add in squares.
    reach: Math.hypot(response.reach, fade.reach / nyquist),
  };
}

/** The filters of each rate, the full rate first. */
function byOctave(filters: readonly Filter[]): Filter[][] {
  const rates = new Map<Response, number>();
  const octaves: Filter[][] = [];
  for (const filter of filters) {
    const { response, frequency } = filter;
    const [low, high] = response.support;
    const rate = rates.get(response) ?? Math.max(splineRate(response), Math.max(-low, high) / HALVED_BAND);
    rates.set(response, rate);
    const depth = Math.max(0, Math.floor(-Math.log2(rate * frequency)));
    while (octaves.length <= depth) octaves.push([]);
    octaves[depth].push({ ...filter, response: bandLimited(response, frequency) });
  }
  return octaves;
}

/** The filter that feeds an octave from the one above it. */
function halving(next: Octave, step: number, imaginary: boolean): Filter {
  let samples = new Float64Array(0);
  return {
    response: smoothLowpass(1 - 2 * HALVED_BAND),
    frequency: 0.5 / step,
    hop: step,
    from: next.from,
    to: next.to,
    emit(values) {
      const count = values.length / 2;
      if (samples.length < count) samples = new Float64Array(count);
      for (let i = 0, at = Number(imaginary); i < count; i++, at += 2) samples[i] = values[at];
      next.push(samples.subarray(0, count));
    },
  };
}

export class Cascade {
  private readonly octaves: Octave[] = [];

  /** With `imaginary`, every output is multiplied by i. */
  constructor(filters: readonly Filter[], imaginary = false) {
    for (const [depth, own] of [...byOctave(filters).entries()].reverse()) {
      const [next] = this.octaves;
      // The halving comes last, since the next octave takes over the scratch memory.
      const all = next ? [...own, halving(next, 2 ** (depth + 1), imaginary)] : own;
      this.octaves.unshift(new Octave(all, 2 ** depth, imaginary));
    }
  }

  /** The position of the first sample to push. It lies before the signal where the filters reach past its start. */
  get from(): number {
    return this.octaves[0].from;
  }

  /** The position up to which samples matter. */
  get to(): number {
    return this.octaves[0].to;
  }

  push(samples: Samples): void {
    this.octaves[0].push(samples);
  }

  finish(): void {
    for (const octave of this.octaves) octave.finish();
  }
}
