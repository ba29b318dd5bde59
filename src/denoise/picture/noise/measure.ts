/** Measures a picture's noise from the picture alone, in units of its range. */
import { toOpponent } from '../../colour.js';
import { estimateNormalised } from '../../estimate.js';
import type { Pixels } from '../pixels.js';
import { shapeOfRegion, windowsOf } from '../regions.js';
import { binsOf } from './bins.js';
import { measureBlocks } from './blocks.js';
import { fitNoise } from './fit.js';
import { evenNoise, type NoiseModel } from './model.js';

/** What a model rests on: the option, a picture too small or blank to tell, one with no flat area, or its flat areas. */
export type Evidence = 'asked' | 'scant' | 'textured' | 'flat';

export interface Measurement {
  readonly model: NoiseModel;
  readonly evidence: Evidence;
}

/** The white estimate of one channel, from its windows one below another. */
function whiteSigma(planes: readonly Float32Array[], [rows, columns]: readonly number[]): number {
  const data = new Float32Array(planes.length * rows * columns);
  for (const [i, plane] of planes.entries()) data.set(plane, i * plane.length);
  return estimateNormalised({ data, shape: [planes.length * rows, columns] });
}

export function measureNoise(pixels: Pixels, assumeWhite: boolean): Measurement {
  const regions = windowsOf(pixels.shape);
  const shape = shapeOfRegion(regions[0]);
  const cuts = regions.map((region) => pixels.cut(region));
  for (const planes of cuts) if (planes.length === 3) toOpponent(planes);
  const sigmas = cuts[0].map((_, c) =>
    whiteSigma(
      cuts.map((planes) => planes[c]),
      shape,
    ),
  );
  const white = evenNoise(sigmas.map((sigma) => [sigma]));
  if (assumeWhite) return { model: white, evidence: 'asked' };

  const blocks = measureBlocks(
    cuts.map((planes, w) => ({ planes, clipped: pixels.clipped(regions[w]) })),
    shape,
  );
  const bins = binsOf(blocks);
  if (bins.length === 0) return { model: white, evidence: 'scant' };
  const evidence = bins.some(({ trust }) => trust > 0) ? 'flat' : 'textured';
  return { model: fitNoise(blocks.channels, bins, sigmas), evidence };
}
