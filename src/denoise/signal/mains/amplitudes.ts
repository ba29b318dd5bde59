/** Follows the amplitude and phase of one line, in frames of two hops under a Hann window. */
import type { Samples } from '../../../core/signal.js';
import { hann } from '../periodogram.js';
import { median } from '../statistics.js';

/** An amplitude is the mean over so many frames to each side. */
const RADIUS = 20;
const ROUNDS = 4;

/** One complex number for each frame or sample. */
export interface Phasors {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** `window` times exp(i angle n), with n counted from the window's middle. */
export function windowedWave(window: Float64Array, angle: number): Phasors {
  const [re, im] = [new Float64Array(window.length), new Float64Array(window.length)];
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
  return { re, im };
}

/** In place, frame t is turned by t times `angle`. */
function turn({ re, im }: Phasors, angle: number): void {
  for (let t = 0; t < re.length; t++) {
    const [cos, sin] = [Math.cos(angle * t), Math.sin(angle * t)];
    [re[t], im[t]] = [re[t] * cos - im[t] * sin, re[t] * sin + im[t] * cos];
  }
}

function weightedMeans({ re, im }: Phasors, weights: Float64Array, taper: Float64Array): Phasors {
  const means = { re: new Float64Array(re.length), im: new Float64Array(re.length) };
  for (let t = 0; t < re.length; t++) {
    let [x, y, total] = [0, 0, 0];
    const end = Math.min(re.length, t + RADIUS + 1);
    for (let u = Math.max(0, t - RADIUS); u < end; u++) {
      const weight = weights[u] * taper[u - t + RADIUS + 1];
      x += weight * re[u];
      y += weight * im[u];
      total += weight;
    }
    if (total === 0) continue;
    means.re[t] = x / total;
    means.im[t] = y / total;
  }
  return means;
}

/**
 * The complex amplitude at the middle of each frame, of the line at `angle` radians a sample. Frame t has its middle
 * at sample t times `hop`, and `usable` is 1 for those that may be read. A frame that strays from its neighbours holds
 * some of the signal, and counts for less in the next round.
 */
export function amplitudesOf(samples: Samples, hop: number, usable: Float64Array, angle: number): Phasors {
  const wave = windowedWave(hann(2 * hop), -angle);
  const found = { re: new Float64Array(usable.length), im: new Float64Array(usable.length) };
  for (let t = 0; t < usable.length; t++) {
    if (!usable[t]) continue;
    let [x, y] = [0, 0];
    for (let n = 0, at = (t - 1) * hop; n < 2 * hop; n++, at++) {
      x += samples[at] * wave.re[n];
      y += samples[at] * wave.im[n];
    }
    found.re[t] = (2 * x) / hop;
    found.im[t] = (2 * y) / hop;
  }
  turn(found, -angle * hop);
  const taper = hann(2 * RADIUS + 2);
  let means = weightedMeans(found, usable, taper);
  for (let round = 1; round < ROUNDS; round++) {
    const { re, im } = means;
    const misses = usable.map((use, t) => use * ((found.re[t] - re[t]) ** 2 + (found.im[t] - im[t]) ** 2));
    const usual = median(misses.filter((_, t) => usable[t])) + 1e-30;
    const nearby = (t: number): number => ((misses[t - 1] ?? 0) + misses[t] + (misses[t + 1] ?? 0)) / 3;
    means = weightedMeans(
      found,
      usable.map((use, t) => use / (nearby(t) + usual)),
      taper,
    );
  }
  turn(means, angle * hop);
  return means;
}
