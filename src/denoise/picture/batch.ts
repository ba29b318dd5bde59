import type { Input } from '../../core/input.js';
import type { Denoised } from '../findings.js';
import type { DenoiseOptions } from '../types.js';
import { extractNoise } from './tile.js';
import { startPicture } from './work.js';

/** One grey picture, or the red, green and blue of one. */
export function denoisePicture(inputs: readonly Input[], options: DenoiseOptions): Denoised {
  const work = startPicture(inputs, options);
  if (!('recipe' in work)) return work;
  const storage = new Float32Array(work.tileSize);
  for (let index = 0; index < work.tiles; index++) {
    const tile = work.cut(index, storage);
    extractNoise(work.recipe, tile, (fraction) => options.onProgress?.((index + fraction) / work.tiles));
    work.finish(index, tile);
  }
  if (work.tiles === 0) options.onProgress?.(1);
  return work.result;
}
