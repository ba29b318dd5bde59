/** Follows the amplitude and phase of one line, in frames of two hops under a Hann window. */
import { hann } from '../periodogram.js';
import { median } from '../statistics.js';
import type { Frames, Phasors } from './waves.js';

/** An amplitude is the mean over so many frames to each side. */
const RADIUS = 20;
const ROUNDS = 4;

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
    let x = 0;
    let y = 0;
    let total = 0;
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

/** Against how far each frame and its two neighbours stray from the means. */
function weightsOf(found: Phasors, means: Phasors, usable: Float64Array): Float64Array {
  const misses = new Float64Array(usable.length + 2);
  const counted: number[] = [];
  for (let t = 0; t < usable.length; t++) {
    if (!usable[t]) continue;
    misses[t + 1] = (found.re[t] - means.re[t]) ** 2 + (found.im[t] - means.im[t]) ** 2;
    counted.push(misses[t + 1]);
  }
  const usual = (counted.length > 0 ? median(counted) : 0) + 1e-30;
  const weights = usable.slice();
  for (let t = 0; t < weights.length; t++) weights[t] /= (misses[t] + misses[t + 1] + misses[t + 2]) / 3 + usual;
  return weights;
}

/**
 * The complex amplitude at the middle of each frame, of the line at `angle` radians a sample. Frame t has its middle
 * at sample t times the hop, and `usable` is 1 for those that may be read. A frame that strays from its neighbours holds
 * some of the signal, and counts for less in the next round.
 */
export function amplitudesOf(samples: Float64Array, frames: Frames, usable: Float64Array, angle: number): Phasors {
  const found = frames.measure(samples, usable, angle);
  turn(found, -angle * frames.hop);
  const taper = hann(2 * RADIUS + 2);
  let means = weightedMeans(found, usable, taper);
  for (let round = 1; round < ROUNDS; round++) means = weightedMeans(found, weightsOf(found, means, usable), taper);
  turn(means, angle * frames.hop);
  return means;
}
