/** Between samples and a line's complex amplitudes, in frames of two hops under a Hann window. */
import type { Samples } from '../../../core/signal.js';
import { roundUp } from '../../../engine/extension.js';
import { hann } from '../periodogram.js';
import { Arena, type Simd } from '../simd.js';

/** One complex number for each frame. */
export interface Phasors {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export interface Tone {
  /** In radians a sample. */
  readonly angle: number;
  readonly amplitudes: Phasors;
}

/** The window times exp(i angle n), with n counted from the window's middle. */
function writeWave(re: Samples, im: Samples, window: Float64Array, angle: number): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let x = Math.cos((-angle * window.length) / 2);
  let y = Math.sin((-angle * window.length) / 2);
  for (let n = 0; n < window.length; n++) {
    re[n] = window[n] * x;
    im[n] = window[n] * y;
    const turned = x * cos - y * sin;
    y = x * sin + y * cos;
    x = turned;
  }
}

export class Frames {
  private readonly window: Float64Array;
  /** Of a frame, with zeros to fill its last row. */
  private readonly padded: number;

  constructor(
    private readonly simd: Simd,
    readonly hop: number,
  ) {
    this.window = hann(2 * hop);
    this.padded = roundUp(2 * hop, simd.lanes);
  }

  /** The amplitude at `angle` in each frame that is `usable`. Frame t has its middle at sample t times the hop. */
  measure(samples: Float64Array, usable: Float64Array, angle: number): Phasors {
    const { simd, hop, padded } = this;
    const arena = new Arena(simd);
    const [re, im, signal] = this.reserve(arena, samples.length);
    arena.view(signal, samples.length).set(samples);
    writeWave(arena.view(re, padded), arena.view(im, padded), this.window, -angle);
    const found = { re: new Float64Array(usable.length), im: new Float64Array(usable.length) };
    for (let t = 0; t < usable.length; t++) {
      if (!usable[t]) continue;
      const frame = signal + (t - 1) * hop * simd.size;
      found.re[t] = (2 * simd.kernels.dot(frame, re, padded)) / hop;
      found.im[t] = (2 * simd.kernels.dot(frame, im, padded)) / hop;
    }
    return found;
  }

  /** The tones' frames from `from` to before `to`, added up from the first one's start. Read it before the kernels' next call. */
  synthesise(tones: readonly Tone[], from: number, to: number, length: number): Samples {
    const { simd, hop, padded } = this;
    const arena = new Arena(simd);
    const [re, im, sum] = this.reserve(arena, length);
    for (const { angle, amplitudes } of tones) {
      writeWave(arena.view(re, padded), arena.view(im, padded), this.window, angle);
      for (let t = from; t < to; t++)
        simd.kernels.addWave(sum + (t - from) * hop * simd.size, re, im, padded, amplitudes.re[t], amplitudes.im[t]);
    }
    return arena.view(sum, length);
  }

  /** Zeros for a wave's two parts, and for a signal. */
  private reserve(arena: Arena, length: number): number[] {
    return [this.padded, this.padded, length + this.simd.lanes].map((count) => {
      const address = arena.take(count);
      arena.view(address, count).fill(0);
      return address;
    });
  }
}
