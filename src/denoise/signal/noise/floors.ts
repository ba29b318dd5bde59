/** The floor to which the power in each band of frequencies falls, and the evidence that this floor is noise. */
import type { Samples } from '../../../core/signal.js';
import type { Simd } from '../simd.js';
import { SortedColumns, withoutPeaks } from '../statistics.js';

/** A band is a quarter of its frequency wide, within these numbers of bins. */
const [NARROWEST, WIDEST] = [2, 32];
/** A band is sampled at so many places, each the mean of 5 bins. */
const PROBES = 4;
/** The quantiles at 5, 30, 80 and 95% of white noise of power 1, in means of 5 bins and 3 frames. */
const [Q5, Q30, Q80, Q95] = [0.51, 0.79, 1.27, 1.7];
/** Below this bin a spectrum may be so steep that a mean of 5 bins misleads. */
const STEEP_BINS = 8;
/** Keeps logarithms and ratios finite. */
export const TINY = 1e-30;

export interface Floor {
  /** The band's first bin, and the one after its last. */
  readonly from: number;
  readonly to: number;
  readonly power: number;
  /** The share of the time that the band spends at its floor. */
  readonly share: number;
  /** How far its loudest moments exceed those of noise alone, as a logarithm. */
  readonly excess: number;
  /** The floor is a tone's: steady as noise is not, or far above the spectrum's valleys. */
  readonly tonal: boolean;
}

/** The bands of a frame's spectrum. */
export class Bands {
  readonly edges = [1];
  readonly count: number;
  /** The first probe of every band, then the second, and so on. */
  private readonly places: Int32Array;

  constructor(readonly bins: number) {
    const { edges } = this;
    for (let bin = 1; bin < bins; edges.push(bin)) {
      bin += Math.max(NARROWEST, Math.min(WIDEST, (bin - 1) >> 2));
      if (bin + NARROWEST > bins) bin = bins;
    }
    const count = edges.length - 1;
    this.count = count;
    this.places = new Int32Array(PROBES * count).map((_, i) => {
      const [from, to] = [edges[i % count], edges[(i % count) + 1]];
      return from + ((Math.floor(i / count) + 0.5) * (to - from)) / PROBES;
    });
  }

  probe(powers: Samples): Float64Array {
    const { places } = this;
    const probes = new Float64Array(places.length);
    for (let i = 0; i < probes.length; i++) probes[i] = meanAround(powers, places[i]);
    return probes;
  }

  /** A band's power, from a frame's probes. */
  powerOf(probes: Float64Array, band: number): number {
    let sum = 0;
    for (let i = band; i < probes.length; i += this.count) sum += probes[i];
    return sum / PROBES;
  }
}

function meanAround(powers: Samples, bin: number): number {
  const last = powers.length - 1;
  const above = powers[Math.min(bin + 1, last)] + powers[Math.min(bin + 2, last)];
  return (powers[Math.max(0, bin - 2)] + powers[bin - 1] + powers[bin] + above) / 5;
}

/**
 * `spectra` has the frames' powers, which `weights` bring to one loudness. `probes` has their probes at that loudness,
 * as means over 3 frames.
 */
export function floorsOf(
  simd: Simd,
  { edges, count, bins }: Bands,
  spectra: readonly Samples[],
  weights: Float64Array,
  probes: readonly Float64Array[],
): Floor[] {
  const sorted = new SortedColumns(simd, spectra, weights);
  const [low, middle, high] = [0.2, 0.5, 0.6].map((share) => sorted.quantiles(share));
  // The power of noise in one bin is exponential: its median is ln 2 of its mean, and `low` a quarter of `high`.
  const valleys = withoutPeaks(middle.fill(Infinity, 0, 2), 4);
  const steady = new Uint8Array(bins);
  for (let bin = 0; bin < bins; bin++) if (low[bin] > 0.5 * high[bin]) steady.fill(1, Math.max(0, bin - 2), bin + 3);

  const rows: Float64Array[] = [];
  for (const row of probes) for (let at = 0; at < row.length; at += count) rows.push(row.subarray(at, at + count));
  const pooled = new SortedColumns(simd, rows);
  return Array.from({ length: count }, (_, band): Floor => {
    // The less of the time a band is at its floor, the lower the quantile that shows the floor.
    const shareAt = (power: number): number => Math.min(1, pooled.shareBelow(band, Q80 * power) / 0.8);
    let power = pooled.quantile(band, 0.05) / Q5;
    for (let round = 0; round < 4; round++) power = pooled.quantile(band, 0.3 * shareAt(power)) / Q30;

    const [from, to] = [edges[band], edges[band + 1]];
    let [cap, steadyBins, own, around] = [0, 0, TINY, TINY];
    for (let bin = from; bin < to; bin++) {
      cap += (2 * valleys[bin]) / Math.LN2 / (to - from);
      steadyBins += steady[bin];
      own += low[bin];
      around += meanAround(low, bin);
    }
    const held = steadyBins >= (to - from) / 2;
    const slope = from < STEEP_BINS && !held ? own / around : 1;
    return {
      from,
      to,
      power: Math.min(power * slope, cap * Math.max(1, slope)) + TINY,
      share: shareAt(power),
      excess: Math.log(pooled.quantile(band, 0.95) / Q95 / power),
      tonal: held || power > cap,
    };
  });
}
