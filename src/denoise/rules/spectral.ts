/**
 * An octave band holds a steady tone together with all the octave's noise. This rule splits each band further, by
 * short-time spectra at three resolutions, shrinks each, and averages them: a click is kept by the short frames and
 * a tone by the long ones, and their errors differ.
 */
import type { Samples } from '../../core/signal.js';
import { partsOf, Scratch, wienerGain } from './energy.js';
import { Frames } from './frames.js';
import type { NoisyBand, Rule } from './rule.js';

/** The frames' lengths, in samples of the signal. */
const SPANS = [32, 256, 2048];
const SHORTEST_FRAME = 8;
/** The first pass subtracts this many times the noise, so that few of its chance peaks reach the pilot. */
const OVERSUBTRACTION = 1.75;

/** Spectral subtraction, by the power around each bin: three bins in each of three frames. */
function subtract(frames: Frames, data: Samples, length: number, share: number, sum: Float64Array): void {
  const { size, noise } = frames;
  const hop = size / 2;
  const spectra = [frames.createSpectrum(), frames.createSpectrum()];
  const powers = [0, 1, 2].map(() => new Float64Array(size));
  const gains = new Float64Array(size);
  // The frame at `start` is analysed, and then the one before it has both its neighbours.
  for (let start = -size, frame = 0; start - hop < length; start += hop, frame++) {
    const { bins } = spectra[frame % 2];
    const power = powers[frame % 3];
    frames.analyse(data, start, spectra[frame % 2]);
    for (let k = 0; k < size; k++) power[k] = (bins[2 * k] ** 2 + bins[2 * k + 1] ** 2) / noise[k];
    if (frame < 2) continue;
    // Summed by age, so that no bit depends on where a stream's stretch began.
    const older = powers[(frame + 1) % 3];
    const middle = powers[(frame + 2) % 3];
    for (let k = 0; k < size; k++) older[k] += middle[k] + power[k];
    for (let k = 0; k < size; k++) {
      const mean = (older[(k - 1) & (size - 1)] + 2 * older[k] + older[(k + 1) & (size - 1)]) / 12;
      gains[k] = mean > OVERSUBTRACTION ? 1 - OVERSUBTRACTION / mean : 0;
    }
    frames.synthesise(spectra[(frame + 1) % 2], gains, start - hop, share, sum);
  }
}

/** Wiener gains that take the pilot for the clean band. */
function refine(frames: Frames, data: Samples, pilot: Samples, length: number, share: number, sum: Float64Array): void {
  const { size, noise } = frames;
  const spectrum = frames.createSpectrum();
  const { bins } = spectrum;
  const gains = new Float64Array(size);
  for (let start = -size / 2; start < length; start += size / 2) {
    frames.analyse(pilot, start, spectrum);
    for (let k = 0; k < size; k++) gains[k] = wienerGain(bins[2 * k] ** 2 + bins[2 * k + 1] ** 2, noise[k]);
    frames.analyse(data, start, spectrum);
    frames.synthesise(spectrum, gains, start, share, sum);
  }
}

/** `spacingOf` gives the samples of the signal between two coefficients of a level. */
export function spectralRule(levels: number, spacingOf: (level: number) => number): Rule {
  const scratch = new Scratch();
  const resolutions: Frames[][] = [];
  const sizesAt = (level: number): number[] => [
    ...new Set(SPANS.map((span) => Math.max(SHORTEST_FRAME, span / spacingOf(level)))),
  ];
  const framesFor = (band: NoisyBand): Frames[] => {
    const { level, noise } = band;
    resolutions[level] ??= sizesAt(level).map(
      (size) => new Frames(size, partsOf(band), level === levels, noise.covariance()),
    );
    return resolutions[level];
  };
  return {
    lowpass: true,
    footprint(level) {
      // From a boundary between frames, the first pass looks two hops away and the second one more.
      const hop = Math.max(...sizesAt(level)) / 2;
      return { reach: 3 * hop, period: hop };
    },
    shrink(band, out) {
      const { data, shape } = band;
      const all = framesFor(band);
      const pilot = scratch.get(0, data.length).fill(0);
      const result = scratch.get(1, data.length).fill(0);
      for (const frames of all) subtract(frames, data, shape[0], 1 / all.length, pilot);
      for (const frames of all) refine(frames, data, pilot, shape[0], 1 / all.length, result);
      out.set(result);
    },
  };
}
