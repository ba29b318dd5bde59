import { addNoise } from '../../../src/index.js';

/**
 * Noise like a camera's: blurred by a binomial filter, and with a deviation that `sigmaOf` gives for each clean value.
 */
export function withCameraNoise({ data, shape }, sigmaOf, seed = 1) {
  const [height, width] = shape;
  const { data: white } = addNoise(new Float64Array((height + 2) * (width + 2)), 1, seed);
  const along = (at) => white[at] + 2 * white[at + 1] + white[at + 2];
  const noisy = Float64Array.from(data, (value, i) => {
    const at = Math.floor(i / width) * (width + 2) + (i % width);
    return value + (sigmaOf(value) * (along(at) + 2 * along(at + width + 2) + along(at + 2 * (width + 2)))) / 6;
  });
  return { data: noisy, shape };
}

/** A picture from a function of row and column. */
export const drawn = (shape, value) => ({
  data: Float64Array.from({ length: shape[0] * shape[1] }, (_, i) => value(Math.floor(i / shape[1]), i % shape[1])),
  shape,
});
