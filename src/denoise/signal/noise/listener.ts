/** The noise in some seconds of short-time spectra: its loudness in each frame, and then its one spectrum. */
import type { Samples } from '../../../core/signal.js';
import { commonUnit, type FrameSpectrum } from '../periodogram.js';
import type { Simd } from '../simd.js';
import { meanOf, quantile } from '../statistics.js';
import { Bands, type Floor, floorsOf, TINY } from './floors.js';
import { loudnessOf } from './loudness.js';
import { noisePowersOf, type Outlook, type Scene } from './trust.js';

/** Equal parts of the spectrum, by which loudness is judged. */
const ZONES = 32;
/** The contrast is that of the bands below this one, which hold most of any sound, that are often above their floor. */
const [SOUND_BANDS, BUSY_SHARE] = [30, 0.6];

/** A frame, with the sums that every window that holds it needs. */
export interface Heard extends FrameSpectrum {
  readonly zones: Float64Array;
  readonly probes: Float64Array;
}

function zonesOf(powers: Samples): Float64Array {
  const zones = new Float64Array(ZONES);
  for (let zone = 0, bin = 0; zone < ZONES; zone++) {
    let sum = 0;
    for (const end = bin + powers.length / ZONES; bin < end; bin++) sum += powers[bin];
    zones[zone] = sum;
  }
  return zones;
}

/** The mean of each weighted row and its two neighbours. */
function meansOfThree(rows: readonly Float64Array[], weights: Float64Array): Float64Array[] {
  const width = rows[0].length;
  const means = new Float64Array(rows.length * width);
  return rows.map((row, t) => {
    const [earlier, later] = [Math.max(0, t - 1), Math.min(rows.length - 1, t + 1)];
    const [before, after] = [rows[earlier], rows[later]];
    const [a, b, c] = [weights[earlier] / 3, weights[t] / 3, weights[later] / 3];
    const mean = means.subarray(t * width, (t + 1) * width);
    for (let i = 0; i < width; i++) mean[i] = a * before[i] + b * row[i] + c * after[i] + TINY;
    return mean;
  });
}

export class Listener {
  private readonly bands: Bands;

  constructor(
    private readonly simd: Simd,
    bins: number,
    private readonly framesPerSecond: number,
    private readonly outlook: Outlook,
  ) {
    this.bands = new Bands(bins);
  }

  hear({ unit, powers }: FrameSpectrum): Heard {
    return { unit, powers, zones: zonesOf(powers), probes: this.bands.probe(powers) };
  }

  /** In frame t the noise's power in bin k is `deviations[t]`^2 `powers[k]`. */
  noiseOf(frames: readonly Heard[]): { powers: Float64Array; deviations: Float64Array } {
    const { simd, bands } = this;
    const each = <Key extends keyof Heard>(key: Key): Heard[Key][] => frames.map((frame) => frame[key]);
    const { unit, weights } = commonUnit(frames);
    const loudness = loudnessOf(simd, meansOfThree(each('zones'), weights), this.framesPerSecond);
    const even = weights.map((weight, t) => weight / loudness[t]);
    const probes = meansOfThree(each('probes'), even).slice(1, -1);
    const floors = floorsOf(simd, bands, each('powers'), even, probes);
    const power = ZONES * meanOf(even.map((weight, t) => weight * meanOf(frames[t].zones)));
    return {
      powers: noisePowersOf(floors, this.sceneOf(floors, probes, power), this.outlook),
      deviations: loudness.map((level) => unit * Math.sqrt(level)),
    };
  }

  private sceneOf(floors: readonly Floor[], probes: readonly Float64Array[], power: number): Scene {
    const busy = [...floors.keys()].filter((band) => band < SOUND_BANDS && floors[band].share < BUSY_SHARE);
    const levels = probes.map((row) => {
      let sum = 0;
      for (const band of busy) sum += Math.log(this.bands.powerOf(row, band));
      return sum / Math.max(1, busy.length);
    });
    const floor = floors.reduce((sum, { from, to, power }) => sum + (to - from) * power, 0);
    return { contrast: quantile(levels, 0.9) - quantile(levels, 0.1), headroom: 10 * Math.log10(power / floor) };
  }
}
