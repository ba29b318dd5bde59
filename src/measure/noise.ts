import { checkInteger, checkNumber } from '../core/checks.js';
import type { Input } from '../core/input.js';
import { convertInto, dataOf, shapeOf } from '../core/input.js';
import type { Signal } from '../core/signal.js';
import { precisionOf } from '../core/signal.js';

/** Doty-Humphrey's small fast counting generator: uniform numbers strictly between 0 and 1. */
export function uniforms(seed: number, stream: number): () => number {
  let [a, b, c, counter] = [0x9e3779b9 | 0, seed | 0, stream | 0, 1];
  const next = (): number => {
    const sum = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return ((sum >>> 0) + 0.5) / 2 ** 32;
  };
  // Neighbouring seeds start alike.
  for (let i = 0; i < 16; i++) next();
  return next;
}

/** As `addNoise`, from one of the independent streams that each seed has. */
export function addNoiseStream(input: Input, sigma: number, seed: number, stream: number): Signal {
  const shape = [...shapeOf(input)];
  checkNumber('sigma', sigma, { min: 0 });
  const uniform = uniforms(checkInteger('seed', seed, 0, 2 ** 32 - 1), stream);
  const given = dataOf(input);
  const data = precisionOf(given) === 'float32' ? new Float32Array(given.length) : new Float64Array(given.length);
  convertInto(data, given);
  // Box and Muller.
  for (let i = 0; i < data.length; i += 2) {
    const radius = sigma * Math.sqrt(-2 * Math.log(uniform()));
    const angle = 2 * Math.PI * uniform();
    data[i] += radius * Math.cos(angle);
    if (i + 1 < data.length) data[i + 1] += radius * Math.sin(angle);
  }
  return { data, shape };
}

/**
 * A copy with white Gaussian noise added, neither rounded nor clipped.
 *
 * @param input - Samples of any shape.
 * @param sigma - The noise's standard deviation.
 * @param seed - A whole number below 2^32. One seed gives one noise.
 * @throws DualtreeError if `sigma` is negative or the seed is out of range.
 * @example
 * estimateNoise(addNoise(new Float64Array(65536), 3)).toFixed(1); // => '3.0'
 */
export function addNoise(input: Input, sigma: number, seed = 1): Signal {
  return addNoiseStream(input, sigma, seed, 0);
}
