/** Edits of what a file holds, level by level. */
import { DualtreeError, option, quote } from '../core/errors.js';
import { counted } from '../core/format.js';
import { precisionOf, type Signal } from '../core/signal.js';
import { baseline } from '../denoise/signal/baseline.js';
import { whiteOf } from '../formats/image/pixels.js';
import type { Channel, Signals, Source } from '../formats/types.js';
import { setupOf } from '../measure/setups.js';
import { itemShape, resolveAxes } from '../transform/axes.js';
import { applyGains } from '../transform/coefficients.js';
import { createPlan } from '../transform/plan.js';
import { defaultLevels, resolveSettings, type Settings } from '../transform/settings.js';
import { checkEdit, type EditOptions, levelsOfEdit, partsOfEdit } from './gains.js';

export interface EditSummary {
  /** Of the transform. An edit that only subtracts the baseline has none. */
  settings?: Settings;
  warnings: string[];
}

export interface EditedSignals extends Signals, EditSummary {}

/** The source once each channel has become `parts`, and there are `channels` in all. The parts are signed and need not be whole. */
export function splitSource(source: Source, channels: number, parts: number): Source {
  switch (source.kind) {
    case 'audio':
      return { ...source, channelMask: undefined };
    case 'array':
      return { ...source, dtype: source.dtype.endsWith('f4') ? source.dtype : '<f8' };
    case 'image':
      return { kind: 'image', format: 'tiff', depth: 32, extraBands: channels - 1, resolution: source.resolution };
    case 'table': {
      const { layout, kept, decimals, labels, gaps } = source;
      const each = <Item>(items: readonly Item[]): Item[] => items.flatMap((item) => new Array(parts).fill(item));
      const units = layout.units?.flatMap((unit, at) =>
        kept.some(({ position }) => position === at) ? [unit] : each([unit]),
      );
      return {
        ...source,
        layout: { ...layout, units, headerPrefix: layout.headerPrefix ?? '' },
        kept: kept.map((column, k) => ({ ...column, position: k + (column.position - k) * parts })),
        decimals: each(decimals),
        gaps: gaps && each(gaps),
        labels: labels && each(labels),
      };
    }
  }
}

function withoutBaseline(channel: Channel, { levels, peaks }: EditOptions): Channel {
  const { data, shape } = channel;
  if (shape.filter((length) => length > 1).length > 1)
    throw new DualtreeError(
      `A baseline is for signals of one axis. For an uneven background, give ${option('gains')} a lowpass of 0.`,
    );
  const under = baseline(data, { levels, peaks }).data;
  return { ...channel, data: data.map((value, i) => value - under[i]) };
}

/** Dropping the lowpass, or raising a level, leaves values that pixels and unsigned integers cannot hold. */
function clampWarnings(channels: readonly Signal[], source: Source): string[] {
  const bytes = source.kind === 'array' ? /u(\d)$/.exec(source.dtype)?.[1] : undefined;
  const most = source.kind === 'image' ? whiteOf(source) : bytes && 256 ** Number(bytes) - 1;
  if (!most) return [];
  let count = 0;
  for (const { data } of channels)
    for (let i = 0; i < data.length; i++) if (data[i] < -0.5 || data[i] > most + 0.5) count++;
  const fix = source.kind === 'image' ? 'A .npy keeps them.' : 'Save the input as floats to keep them.';
  return count > 0
    ? [`${counted(count, 'value')} left the range 0 to ${most}, to which the source's type clamps. ${fix}`]
    : [];
}

/**
 * Scales, drops or separates the levels of what a file holds, or subtracts its baseline, as `editFile` and the command
 * do. Alpha is left as it is.
 *
 * @param signals - From `decodeSignals` or `readSignals`.
 * @param options - `gains`, `keep`, `baseline` or `split`, and the transform's options.
 * @returns Channels and a source for `encodeSignals`.
 * @throws DualtreeError if there is nothing to do, or a level is named that the transform does not have.
 * @example
 * const { channels } = editSignals(await readSignals('samples/speech.wav'), { levels: 2, split: true });
 * channels.map(({ name }) => name); // => [ 'mono level 1', 'mono level 2', 'mono lowpass' ]
 */
export function editSignals(signals: Signals, options: EditOptions): EditedSignals {
  checkEdit(options);
  if (!signals?.source || !signals.channels?.length)
    throw new DualtreeError(
      `Expected { channels, source } as decodeSignals gives them, not ${quote(signals)}. For a pyramid, use applyGains.`,
    );
  const setup = setupOf(options);
  const alpha = signals.source.kind === 'image' ? signals.source.alpha : undefined;
  const inputs = signals.channels.map((channel) => (options.baseline ? withoutBaseline(channel, options) : channel));
  if (!options.gains && !options.keep && !options.split)
    return { channels: inputs, source: signals.source, warnings: clampWarnings(inputs, signals.source) };

  const [{ shape, data }] = inputs;
  const levels = levelsOfEdit(options, defaultLevels(itemShape(shape, resolveAxes(shape, options.axes))));
  const plan = createPlan({ precision: precisionOf(data), ...setup.options, shape, levels });
  const parts = partsOfEdit(options, levels);
  const channels = inputs.flatMap((channel, c) => {
    options.onProgress?.(c / inputs.length);
    if (c === alpha) return [channel];
    const pyramid = plan.forward(channel);
    return parts.map(({ suffix, gains }) => ({
      name: channel.name + suffix,
      ...plan.inverse(applyGains(pyramid, gains.slice(0, levels), gains[levels])),
    }));
  });
  const source = options.split ? splitSource(signals.source, channels.length, parts.length) : signals.source;
  return {
    channels,
    source,
    settings: resolveSettings(plan, levels),
    warnings: [...setup.warnings, ...clampWarnings(channels, source)],
  };
}
