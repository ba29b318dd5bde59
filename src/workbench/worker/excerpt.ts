/** A recipe applied to one block, so that it comes out as it will within the whole. */
import type { Signals, Source } from '../../formats/index.js';
import { type DenoiseOptions, denoiseSignals, editSignals, type Samples } from '../../index.js';
import type { Box } from '../model/file.js';
import type { Recipe } from '../model/settings.js';
import { type Cutting, cuttingForLevels } from './blocks.js';
import { held } from './held.js';
import { crop } from './layout.js';

/** Small enough to be done between two moves of a slider. A signal's margin lets the denoiser settle on the noise. */
const DENOISED = { picture: { side: 160, margin: 32 }, signal: { side: 2 ** 16, margin: 2 ** 15 } };
/** The opening of a long signal in which one sigma is measured. */
const MEASURED_SAMPLES = 2 ** 19;

export function cuttingFor({ tool, options }: Recipe): Cutting {
  const { layout, defaultLevels } = held.file;
  return tool === 'edit' ? cuttingForLevels(options.levels ?? defaultLevels, layout) : DENOISED[layout.kind];
}

/** As much of a source as the denoiser asks about. The rows of an array are measurements, as a table's columns are. */
function signalsOf(planes: Samples[], height: number): Signals {
  const { layout, kind, rate, white } = held.file;
  const width = planes[0].length / height;
  const isPicture = layout.kind === 'picture';
  const source = isPicture
    ? { kind: 'image', depth: white ? 8 : 32 }
    : { kind: kind === 'table' || (kind === 'array' && layout.parts.length > 1) ? 'table' : 'audio', rate };
  const shape = isPicture ? [height, width] : [width];
  return { channels: planes.map((data) => ({ name: '', data, shape })), source: source as Source };
}

/** The options that make a block take the noise of the whole. At strength 0 the library only measures it. */
function noiseOfWhole(part: number, planes: Samples[], options: DenoiseOptions): DenoiseOptions {
  const { kind, height } = held.file.layout;
  const measuring = { ...options, strength: 0 };
  return held.keep(`noise ${part % 2}`, [part, measuring], (): DenoiseOptions => {
    const measured = kind === 'signal' ? planes.map((plane) => plane.subarray(0, MEASURED_SAMPLES)) : planes;
    const found = denoiseSignals(signalsOf(measured, height), measuring);
    const { levels } = found.settings;
    const { noiseModel } = found as { noiseModel?: never };
    if (noiseModel && options.sigma === undefined) return { levels, noise: noiseModel };
    const follows = options.varying || (found.method === 'spectral' && !options.noise);
    return follows ? {} : { levels, noise: undefined, sigma: found.sigma };
  });
}

/** A stretch of noise may lie anywhere, so it is put before the block. */
function afterStretch(block: Samples, plane: Samples, [from, to]: readonly number[], options: DenoiseOptions): Samples {
  const { rate = 1 } = held.file;
  const stretch = plane.subarray(Math.round(from * rate), Math.round(to * rate)).subarray(0, block.length);
  const joined = new Float64Array(stretch.length + block.length);
  joined.set(stretch);
  joined.set(block, stretch.length);
  const { channels } = denoiseSignals(signalsOf([joined], 1), { ...options, noise: [0, stretch.length / rate] });
  return channels[0].data.subarray(stretch.length);
}

export function applyToBox(recipe: Recipe, part: number, planes: Samples[], box: Box): Samples[] {
  const { layout, defaultLevels } = held.file;
  const cut = planes.map((plane) => crop(plane, layout.width, box));
  const signals = signalsOf(cut, box.height);
  const dataOf = ({ channels }: Signals): Samples[] => channels.map(({ data }) => data);
  if (recipe.tool === 'edit')
    return dataOf(editSignals(signals, { levels: defaultLevels, ...recipe.options, axes: undefined }));
  const options = { ...recipe.options, axes: undefined };
  if (cut[0].length === planes[0].length) return dataOf(denoiseSignals(signals, options));
  if (Array.isArray(options.noise)) return [afterStretch(cut[0], planes[0], options.noise, options)];
  return dataOf(denoiseSignals(signals, { ...options, ...noiseOfWhole(part, planes, options) }));
}
