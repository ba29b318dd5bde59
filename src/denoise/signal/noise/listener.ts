/** The noise in some seconds of short-time spectra: its loudness in each frame, and then its one spectrum. */
import type { Samples } from '../../../core/signal.js';
import { commonUnit, type FrameSpectrum } from '../periodogram.js';
import type { Simd } from '../simd.js';
import { type Matrix, meanOf, quantile } from '../statistics.js';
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
  /** Of all the zones. */
  readonly total: number;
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
function meansOfThree(rows: readonly Float64Array[], weights: Float64Array): Matrix {
  const width = rows[0].length;
  const values = new Float64Array(rows.length * width);
  for (let t = 0, at = 0; t < rows.length; t++) {
    const [earlier, later] = [Math.max(0, t - 1), Math.min(rows.length - 1, t + 1)];
    const [before, row, after] = [rows[earlier], rows[t], rows[later]];
    const [a, b, c] = [weights[earlier] / 3, weights[t] / 3, weights[later] / 3];
    for (let i = 0; i < width; i++) values[at++] = a * before[i] + b * row[i] + c * after[i] + TINY;
  }
  return { values, width };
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
    const zones = zonesOf(powers);
    return { unit, powers, zones, total: ZONES * meanOf(zones), probes: this.bands.probe(powers) };
  }

  /** In frame t the noise's power in bin k is `deviations[t]`^2 `powers[k]`. */
  noiseOf(frames: readonly Heard[]): { powers: Float64Array; deviations: Float64Array } {
    const { simd, bands } = this;
    const each = <Key extends keyof Heard>(key: Key): Heard[Key][] => frames.map((frame) => frame[key]);
    const { unit, weights } = commonUnit(frames);
    const loudness = loudnessOf(simd, meansOfThree(each('zones'), weights), this.framesPerSecond);
    const even = weights.map((weight, t) => weight / loudness[t]);
    const { values, width } = meansOfThree(each('probes'), even);
    const probes = { values: values.subarray(width, -width), width };
    const floors = floorsOf(simd, bands, each('powers'), even, probes);
    let power = 0;
    for (let t = 0; t < frames.length; t++) power += (even[t] * frames[t].total) / frames.length;
    return {
      powers: noisePowersOf(floors, this.sceneOf(floors, probes, power), this.outlook),
      deviations: loudness.map((level) => unit * Math.sqrt(level)),
    };
  }

  private sceneOf(floors: readonly Floor[], { values, width }: Matrix, power: number): Scene {
    const busy = [...floors.keys()].filter((band) => band < SOUND_BANDS && floors[band].share < BUSY_SHARE);
    const levels = new Float64Array(values.length / width);
    for (const band of busy)
      for (let t = 0; t < levels.length; t++)
        levels[t] += Math.log(this.bands.powerOf(values, t * width + band)) / busy.length;
    const floor = floors.reduce((sum, { from, to, power }) => sum + (to - from) * power, 0);
    const presence = meanOf(floors.slice(0, SOUND_BANDS).map(({ share, tonal }) => (tonal ? 0 : share)));
    return {
      contrast: quantile(levels, 0.9) - quantile(levels, 0.1),
      presence,
      headroom: 10 * Math.log10(power / floor),
    };
  }
}
