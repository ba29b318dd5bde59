/** The jobs on the whole file, in full precision. They make the calls that the commands make. */
import { DualtreeError } from '../../core/errors.js';
import { formatHertz } from '../../core/format.js';
import type { OnProgress } from '../../core/options.js';
import { decodeSignals, encodeCoefficients, encodeSignals, type ReadResult } from '../../formats/index.js';
import {
  checkReconstruction,
  createPlan,
  type DenoisedSignals,
  type DenoiseSummary,
  denoiseSignals,
  type EditedSignals,
  editSignals,
  type Pyramid,
  type Reconstruction,
  type Samples,
  scalogram,
} from '../../index.js';
import { denoiseReport, type Figure, forwardReport, scalogramReport } from '../../report/index.js';
import type { Description, Input, Span } from '../model/file.js';
import { LIMITS, tooLarge } from '../model/limits.js';
import type { LevelOptions, Recipe } from '../model/settings.js';
import { describe } from './describe.js';
import { samplesOf } from './layout.js';

let opened: { name: string; signals: ReadResult; file: Description };
let last: { key: string; result: DenoisedSignals | EditedSignals } | undefined;

async function read({ bytes, options, decoded }: Input): Promise<ReadResult> {
  if (!decoded) return decodeSignals(new Uint8Array(await bytes.arrayBuffer()), options);
  const buffers = await Promise.all(decoded.channels.map((channel) => channel.arrayBuffer()));
  const channels = buffers.map((buffer, c) => ({
    name: [['mono'], ['left', 'right']][buffers.length - 1]?.[c] ?? `channel ${c + 1}`,
    data: new Float64Array(new Float32Array(buffer)),
    shape: [buffer.byteLength / Float32Array.BYTES_PER_ELEMENT],
  }));
  const { rate, isOwnRate } = decoded;
  const warnings = isOwnRate
    ? []
    : [
        `The browser does not tell this file's own rate, and has resampled it to ${formatHertz(rate)} if it had another.`,
      ];
  return { channels, source: { kind: 'audio', format: 'wav', rate, encoding: 'float', depth: 32 }, warnings };
}

export async function open(input: Input): Promise<Description> {
  const signals = await read(input);
  if (signals.channels.length * signals.channels[0].data.length > LIMITS.samples)
    throw new DualtreeError(tooLarge(input.name));
  opened = { name: input.name, signals, file: describe(signals, input) };
  last = undefined;
  return opened.file;
}

/** To look at and listen to. Measurements may sit on an offset that float32 would round them away beside. */
function copiesOf({ channels, source }: Pick<ReadResult, 'channels' | 'source'>): Samples[] {
  const isCoarse = source.kind === 'audio' || (source.kind === 'image' && source.depth < 32);
  return channels.map(({ data }) => (isCoarse ? new Float32Array(data) : data.slice()));
}

export const copy = (): Samples[] => copiesOf(opened.signals);

function resultOf(recipe: Recipe, onProgress: OnProgress): DenoisedSignals | EditedSignals {
  const key = JSON.stringify(recipe);
  if (last?.key === key) return last.result;
  last = undefined;
  const result =
    recipe.tool === 'denoise'
      ? denoiseSignals(opened.signals, { ...recipe.options, onProgress })
      : editSignals(opened.signals, { ...recipe.options, onProgress });
  last = { key, result };
  return result;
}

export type Findings = Pick<DenoiseSummary, 'warnings'> &
  Partial<Pick<DenoiseSummary, 'method' | 'sigma' | 'notes' | 'origin'>> & { levels?: number };

export function apply(recipe: Recipe, onProgress: OnProgress): { channels: Samples[]; findings: Findings } {
  const result = resultOf(recipe, onProgress);
  const { method, sigma, settings, notes, origin, warnings } = result as DenoisedSignals;
  return { channels: copiesOf(result), findings: { method, sigma, levels: settings?.levels, notes, origin, warnings } };
}

export interface Saved {
  bytes: Blob;
  warnings: string[];
}

export async function saveResult(
  { recipe, extension }: { recipe: Recipe; extension: string },
  onProgress: OnProgress,
): Promise<Saved> {
  const result = resultOf(recipe, onProgress);
  const warnings = [...result.warnings];
  const bytes = await encodeSignals(result, extension, { onWarning: (text) => warnings.push(text) });
  return { bytes: new Blob([bytes]), warnings };
}

function eachChannel<Value>(work: (channel: ReadResult['channels'][0]) => Value, onProgress: OnProgress): Value[] {
  return opened.signals.channels.map((channel, c, { length }) => {
    onProgress(c / length);
    return work(channel);
  });
}

function pyramidsOf(options: LevelOptions, onProgress: OnProgress): Pyramid[] {
  const plan = createPlan({ ...options, shape: opened.signals.channels[0].shape });
  return eachChannel((channel) => plan.forward(channel), onProgress);
}

export async function saveCoefficients(options: LevelOptions, onProgress: OnProgress): Promise<Saved> {
  const { channels, source } = opened.signals;
  const names = channels.map(({ name }) => name);
  const bytes = await encodeCoefficients({ pyramids: pyramidsOf(options, onProgress), names, source });
  return { bytes: new Blob([bytes]), warnings: [] };
}

/** Of the channel that comes back worst. */
export function reconstruct(options: LevelOptions, onProgress: OnProgress): Reconstruction {
  const checks = eachChannel((channel) => checkReconstruction(channel, options), onProgress);
  return checks.reduce((worst, check) => (check.relativeError > worst.relativeError ? check : worst));
}

export function coefficientFigures(options: LevelOptions, onProgress: OnProgress): Figure[] {
  return forwardReport({ ...opened.signals, title: opened.name, pyramids: pyramidsOf(options, onProgress) }).figures();
}

export function denoiseFigures(recipe: Recipe, onProgress: OnProgress): Figure[] {
  const result = resultOf(recipe, onProgress) as DenoisedSignals;
  return denoiseReport({ ...result, input: opened.name, original: opened.signals }).figures();
}

export function scalogramFigures({ part, span }: { part: number; span: Span }, onProgress: OnProgress): Figure[] {
  const { layout, rate } = opened.file;
  const { name, planes } = layout.parts[part];
  const channels = opened.signals.channels.map(({ data }) => data);
  const time = [span[0] / (rate ?? 1), span[1] / (rate ?? 1)] as const;
  const result = scalogram(samplesOf(channels, planes[0], layout), { rate, time, onProgress });
  return scalogramReport(result, { title: opened.name, names: [name] }).figures();
}
