/** The floor to which the power in each band of frequencies falls, and the evidence that this floor is noise. */
import type { Samples } from '../../../core/signal.js';
import type { Simd } from '../simd.js';
import { type Matrix, SortedColumns, withoutPeaks } from '../statistics.js';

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

  /** A band's power, from its probes, of which the first is at `first`. */
  powerOf(probes: Float64Array, first: number): number {
    let sum = 0;
    for (let i = 0; i < PROBES; i++) sum += probes[first + i * this.count];
    return sum / PROBES;
  }
}

function meanAround(powers: Samples, bin: number): number {
  const last = powers.length - 1;
  const above = powers[Math.min(bin + 1, last)] + powers[Math.min(bin + 2, last)];
  return (powers[Math.max(0, bin - 2)] + powers[bin - 1] + powers[bin] + above) / 5;
}

/** What each bin does over time. */
interface Habits {
  /** The power that it stays under for a fifth of the time. */
  readonly low: Float64Array;
  /** Its median power, with the spectrum's narrow peaks cut off. */
  readonly valleys: Float64Array;
  /** 1 near a bin whose power varies too little for noise. */
  readonly steady: Uint8Array;
}

function shareAt(pooled: SortedColumns, band: number, floor: number): number {
  return Math.min(1, pooled.shareBelow(band, Q80 * floor) / 0.8);
}

function floorOf(
  pooled: SortedColumns,
  band: number,
  from: number,
  to: number,
  { low, valleys, steady }: Habits,
): Floor {
  // The less of the time a band is at its floor, the lower the quantile that shows the floor.
  let power = pooled.quantile(band, 0.05) / Q5;
  for (let round = 0; round < 4; round++) power = pooled.quantile(band, 0.3 * shareAt(pooled, band, power)) / Q30;

  let [cap, steadyBins, own, around] = [0, 0, TINY, TINY];
  for (let bin = from; bin < to; bin++) {
    cap += (2 * valleys[bin]) / Math.LN2 / (to - from);
    steadyBins += steady[bin];
    if (from >= STEEP_BINS) continue;
    own += low[bin];
    around += meanAround(low, bin);
  }
  const held = steadyBins >= (to - from) / 2;
  const slope = held ? 1 : own / around;
  return {
    from,
    to,
    power: Math.min(power * slope, cap * Math.max(1, slope)) + TINY,
    share: shareAt(pooled, band, power),
    excess: Math.log(pooled.quantile(band, 0.95) / Q95 / power),
    tonal: held || power > cap,
  };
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
  probes: Matrix,
): Floor[] {
  const sorted = new SortedColumns(simd, spectra, weights);
  const [low, middle, high] = [0.2, 0.5, 0.6].map((share) => sorted.quantiles(share));
  // The power of noise in one bin is exponential: its median is ln 2 of its mean, and `low` a quarter of `high`.
  const valleys = withoutPeaks(middle.fill(Infinity, 0, 2), 4);
  const steady = new Uint8Array(bins);
  for (let bin = 0; bin < bins; bin++) if (low[bin] > 0.5 * high[bin]) steady.fill(1, Math.max(0, bin - 2), bin + 3);

  const pooled = new SortedColumns(simd, { values: probes.values, width: count });
  const floors: Floor[] = [];
  for (let band = 0; band < count; band++)
    floors.push(floorOf(pooled, band, edges[band], edges[band + 1], { low, valleys, steady }));
  return floors;
}
