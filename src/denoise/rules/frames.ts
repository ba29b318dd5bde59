import type { Samples } from '../../core/signal.js';
import { Fft } from './fft.js';

/** The spectrum of a windowed frame, and the level that was taken out of it first. */
export interface Spectrum {
  readonly bins: Float64Array;
  offset: number;
}

/** A short-time Fourier transform of one band, real or complex, with sine windows that overlap by half. */
export class Frames {
  /** The noise's mean square in each bin. */
  readonly noise: Float64Array;
  private readonly window: Float64Array;
  private readonly fft: Fft;
  private readonly work: Float64Array;

  /** `centred` keeps each frame's mean out of the spectrum, as a lowpass needs. */
  constructor(
    readonly size: number,
    private readonly parts: number,
    private readonly centred: boolean,
    covariance: Float64Array,
  ) {
    const window = Float64Array.from({ length: size }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / size));
    this.window = window;
    this.fft = new Fft(size);
    this.work = new Float64Array(2 * size);
    // White noise is not white within a band: a dual tree's band fills only half of its spectrum.
    for (let lag = 0; lag < Math.min(size, covariance.length / 2); lag++) {
      let overlap = 0;
      for (let n = lag; n < size; n++) overlap += window[n] * window[n - lag];
      for (const part of [0, 1])
        this.work[this.fft.places[lag] + part] = (lag ? 2 : 1) * overlap * covariance[2 * lag + part];
    }
    this.fft.transform(this.work);
    const floor = 1e-6 * size * covariance[0];
    this.noise = window.map((_, k) => Math.max(this.work[2 * k], floor));
  }

  createSpectrum(): Spectrum {
    return { bins: new Float64Array(2 * this.size), offset: 0 };
  }

  /** The frame from coefficient `start` on. Past its ends the band is mirrored, and then held. */
  analyse(data: Samples, start: number, spectrum: Spectrum): void {
    const { size, parts, window } = this;
    const { places } = this.fft;
    const { bins } = spectrum;
    const last = data.length / parts - 1;
    const inside = start >= 0 && start + size - 1 <= last;
    const at = (n: number): number =>
      parts * Math.max(0, Math.min(last, n < 0 ? -1 - n : Math.min(n, 2 * last + 1 - n)));
    let offset = 0;
    if (this.centred) for (let n = 0; n < size; n++) offset += (2 / size) * window[n] ** 2 * data[at(start + n)];
    for (let n = 0; n < size; n++) {
      const i = inside ? parts * (start + n) : at(start + n);
      bins[places[n]] = window[n] * (data[i] - offset);
      bins[places[n] + 1] = parts === 2 ? window[n] * data[i + 1] : 0;
    }
    spectrum.offset = offset;
    this.fft.transform(bins);
  }

  /** Adds `share` of the frame with these gains to `sum`. */
  synthesise({ bins, offset }: Spectrum, gains: Float64Array, start: number, share: number, sum: Float64Array): void {
    const { size, parts, window, work } = this;
    const { places } = this.fft;
    // With its parts exchanged before and after, the forward transform is the inverse.
    for (let k = 0; k < size; k++) {
      work[places[k]] = gains[k] * bins[2 * k + 1];
      work[places[k] + 1] = gains[k] * bins[2 * k];
    }
    this.fft.transform(work);
    const end = Math.min(size, sum.length / parts - start);
    const scale = 1 / size;
    for (let n = Math.max(0, -start); n < end; n++) {
      const i = parts * (start + n);
      const weight = share * window[n];
      sum[i] += weight * (work[2 * n + 1] * scale + window[n] * offset);
      if (parts === 2) sum[i + 1] += weight * work[2 * n] * scale;
    }
  }
}
