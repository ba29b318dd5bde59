/** A recipe applied to one block, so that it comes out as it will within the whole. */
import type { Signals, Source } from '../../formats/index.js';
import { type DenoiseOptions, denoiseSignals, editSignals, type Samples, snr } from '../../index.js';
import type { Box } from '../model/file.js';
import type { Recipe } from '../model/settings.js';
import { type Cutting, cuttingForLevels } from './blocks.js';
import { held } from './held.js';
import { crop } from './layout.js';

/** Small enough to be done between two moves of a slider. */
const PICTURE_CUTTING = { side: 96, margin: 16 };
/** With its margins, a block lasts about 3 s or more, in which the denoiser can tell noise and hum from the signal. */
const [LEAST_SIDE, SIDE_SECONDS] = [2 ** 16, 1.3];
/** The opening of a long signal in which one sigma is measured. */
const MEASURED_SAMPLES = 2 ** 19;
/** A signal that comes back this well was changed by rounding alone. */
const UNCHANGED_DB = 90;

export function cuttingFor({ tool, options }: Recipe): Cutting {
  const { layout, defaultLevels, rate = 1 } = held.file;
  if (tool === 'edit') return cuttingForLevels(options.levels ?? defaultLevels, layout);
  if (layout.kind === 'picture') return PICTURE_CUTTING;
  const side = Math.max(LEAST_SIDE, 2 ** Math.ceil(Math.log2(SIDE_SECONDS * Math.min(rate, 96_000))));
  return { side, margin: side / 2 };
}

/** As much of a source as the denoiser asks about. The rows of an array are measurements, as a table's columns are. */
export function signalsOf(planes: Samples[], height: number): Signals {
  const { layout, kind, rate, white } = held.file;
  const width = planes[0].length / height;
  const isPicture = layout.kind === 'picture';
  const source = isPicture
    ? { kind: 'image', depth: white ? 8 : 32 }
    : { kind: kind === 'table' || (kind === 'array' && layout.parts.length > 1) ? 'table' : 'audio', rate };
  const shape = isPicture ? [height, width] : [width];
  return { channels: planes.map((data) => ({ name: '', data, shape })), source: source as Source };
}

export const dataOf = ({ channels }: Signals): Samples[] => channels.map(({ data }) => data);

/** At strength 0 the library only measures. The methods that take no model take the noise for white. */
function noiseOfPicture(part: number, planes: Samples[], options: DenoiseOptions): DenoiseOptions {
  const { method = 'nonlocal', sigma } = options;
  const takesModel = sigma === undefined && /^(two-pass|nonlocal)/.test(String(method));
  const noise = takesModel ? options.noise : 'white';
  const found = held.keep('noise', [part, noise], () => {
    const { settings, noiseModel, sigma } = denoiseSignals(signalsOf(planes, held.file.layout.height), {
      noise,
      strength: 0,
    });
    return { levels: settings.levels, noiseModel, sigma };
  });
  const levels = options.levels ?? found.levels;
  return takesModel
    ? { levels, noiseModel: found.noiseModel }
    : { levels, noise: undefined, sigma: sigma ?? found.sigma };
}

/** Where the noise is followed through time, a block measures its own. Otherwise it takes the sigma of the whole. */
function noiseOfSignal(part: number, [plane]: Samples[], options: DenoiseOptions): DenoiseOptions {
  if (options.sigma !== undefined || options.varying) return {};
  const measuring = { ...options, spikes: undefined, strength: 0 };
  return held.keep(`noise ${part % 2}`, [part, measuring], (): DenoiseOptions => {
    const opening = plane.subarray(0, MEASURED_SAMPLES);
    const { method, sigma, channels } = denoiseSignals(signalsOf([opening], 1), measuring);
    if (method === 'spectral' && !options.noise) return {};
    // A given sigma would leave hum in. Nothing else is taken out at strength 0.
    const hums = held.file.rate !== undefined && snr(opening, channels[0].data) < UNCHANGED_DB;
    return { noise: undefined, sigma, mains: options.mains ?? (hums ? 'remove' : undefined) };
  });
}

/** Without its spikes and hum, which is all that strength 0 takes out. One level is the least work. */
function cleaned(samples: Samples, { mains, spikes }: DenoiseOptions): Samples {
  return dataOf(denoiseSignals(signalsOf([samples], 1), { mains, spikes, strength: 0, method: 'soft', levels: 1 }))[0];
}

/** A stretch of noise may lie anywhere, so it is put after the block. Hum would not carry over the joint, and goes first. */
function withStretch(block: Samples, part: number, plane: Samples, options: DenoiseOptions): Samples {
  const { rate = 1 } = held.file;
  const { noise, mains, spikes } = options;
  const stretch = held.keep(`stretch ${part % 2}`, [part, noise, mains, spikes], () => {
    const [from, to] = (noise as readonly number[]).map((seconds) => Math.round(seconds * rate));
    const start = Math.max(0, Math.min(from, plane.length - block.length));
    return cleaned(plane.subarray(start, start + block.length), options).subarray(from - start, to - start);
  });
  const joined = new Float64Array(block.length + stretch.length);
  joined.set(cleaned(block, options));
  joined.set(stretch, block.length);
  const moved = [block.length / rate, joined.length / rate] as const;
  return dataOf(denoiseSignals(signalsOf([joined], 1), { ...options, noise: moved, mains: 'keep', spikes: 'keep' }))[0];
}

export function applyToBox(recipe: Recipe, part: number, planes: Samples[], box: Box): Samples[] {
  const { layout, defaultLevels } = held.file;
  const cut = planes.map((plane) => crop(plane, layout.width, box));
  const signals = signalsOf(cut, box.height);
  if (recipe.tool === 'edit')
    return dataOf(editSignals(signals, { levels: defaultLevels, ...recipe.options, axes: undefined }));
  const options = { ...recipe.options, axes: undefined };
  if (cut[0].length === planes[0].length) return dataOf(denoiseSignals(signals, options));
  if (Array.isArray(options.noise)) return [withStretch(cut[0], part, planes[0], options)];
  const noiseOfWhole = layout.kind === 'picture' ? noiseOfPicture : noiseOfSignal;
  return dataOf(denoiseSignals(signals, { ...options, ...noiseOfWhole(part, planes, options) }));
}
