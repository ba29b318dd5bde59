/** The spectral method between a transform and its inverse: streaming ones, or a plan's for a whole signal. */
import type { OnProgress } from '../../../core/options.js';
import type { Samples } from '../../../core/signal.js';
import { createAnalyzer } from '../../../stream/analyzer.js';
import { createSynthesizer } from '../../../stream/synthesizer.js';
import { createPlan } from '../../../transform/plan.js';
import type { Settings } from '../../../transform/settings.js';
import { analyse, type Delay, type Step } from '../step.js';
import { lagOf, type Removal, SpectralBand } from './band.js';
import { binsOf } from './bins.js';

const PIECE = 2 ** 20;

function spectralBands(settings: Settings, removal: Removal): SpectralBand[] {
  return binsOf(settings).map((bins, level) => new SpectralBand(bins, level, removal, settings.precision));
}

export function spectralDelay(settings: Settings): Delay {
  const transforms = createAnalyzer(settings).latency + createSynthesizer(settings).latency;
  return { opening: 0, lag: transforms + Math.max(...binsOf(settings).map(lagOf)) };
}

export function spectralStream(settings: Settings, removal: Removal): Step {
  const analyzer = createAnalyzer(settings);
  const synthesizer = createSynthesizer(settings);
  const bands = spectralBands(settings, removal);
  const delay = spectralDelay(settings);
  let returned = 0;
  return {
    delay,
    push(samples, last) {
      const { highpasses, lowpass, length } = analyse(analyzer, samples, last);
      const shrunk = [...highpasses, lowpass].map((band, level) => bands[level].push(band, last));
      const out = synthesizer.push({ highpasses: shrunk.slice(0, -1), lowpass: shrunk[settings.levels], length });
      returned += out.length;
      removal.track.forget?.(returned - delay.lag);
      return out;
    },
  };
}

/** In place. */
export function shrinkSpectrally(data: Samples, settings: Settings, removal: Removal, onProgress?: OnProgress): void {
  const signal = { data, shape: [data.length] };
  const plan = createPlan({ ...settings, shape: signal.shape });
  const pyramid = plan.forward(signal);
  const arrays = [...pyramid.highpasses.flat(), pyramid.lowpass].map((band) => band.data);
  const total = arrays.reduce((sum, { length }) => sum + length, 0);
  let done = 0;
  for (const [level, band] of spectralBands(settings, removal).entries()) {
    // In pieces, so that the band need not be copied whole. The output trails, so it overwrites nothing that is needed.
    const array = arrays[level];
    for (let read = 0, written = 0; read < array.length; read += PIECE) {
      const piece = array.subarray(read, read + PIECE);
      const shrunk = band.push(piece, read + PIECE >= array.length);
      array.set(shrunk, written);
      written += shrunk.length;
      done += piece.length;
      onProgress?.(done / total);
    }
  }
  plan.inverse(pyramid, signal);
}
