import type { Samples, Signal } from '../../core/signal.js';

/** The noise that one band holds. */
export interface BandNoise {
  /** Of a real coefficient, or the mean over the two parts of a complex one. */
  readonly variance: number;
}

/** A noisy band, or in a stream a stretch of one. */
export interface NoisyBand extends Signal {
  /** The lowpass counts as the level after the last. */
  readonly level: number;
  readonly index: number;
  readonly noise: BandNoise;
  /** The parent or the pilot, whichever the rule asks for. */
  readonly guide: Signal | undefined;
}

/** One pass over the coefficients. A batch shows it whole bands, and a stream overlapping stretches. */
export interface Rule {
  /** The parent is the band one level coarser. The pilot is this band in the transform of the previous pass's result. */
  readonly guide?: 'parent' | 'pilot';
  /** Absent from a rule that needs the whole band. */
  footprint?(level: number): Footprint;
  /** Fills `out`, which may be the pilot's own array. */
  shrink(band: NoisyBand, out: Samples): void;
}

/** In coefficients of one level. */
export interface Footprint {
  /** How far to each side a result depends on the band: a multiple of `period`. */
  readonly reach: number;
  /** A stretch must start at a multiple of this. */
  readonly period: number;
  /** How far the parent's index runs ahead of half its child's, in the child's coefficients. */
  readonly parentShift?: number;
}

/** Fills `out` with a band as a rule leaves it. The lowpass is spared, and so is a band with no noise. */
export function applyRule(rule: Rule, band: NoisyBand, levels: number, out: Samples): void {
  if (band.level === levels || band.data.length === 0 || band.noise.variance === 0) out.set(band.data);
  else rule.shrink(band, out);
}
