import { DualtreeError, option } from '../../core/errors.js';
import type { Input } from '../../core/input.js';
import { finiteSignal } from '../../core/input.js';
import { checkOptions, type ProgressOptions } from '../../core/options.js';
import type { Signal } from '../../core/signal.js';
import { isList, MAX_AXES, precisionOf } from '../../core/signal.js';
import { resolveSettings, TRANSFORM_OPTIONS } from '../../transform/settings.js';
import type { Transform, TransformOptions } from '../../transform/types.js';
import { measureLevel } from './level.js';
import { checkShiftLevels, defaultShiftLevels, type Excerpt, excerptProbe, impulseProbe, longAxes } from './probe.js';

/** The ends are left out of the measure, so it has no `boundary` or `padding`. */
export interface ShiftOptions extends Omit<TransformOptions, 'boundary' | 'padding' | 'axes'>, ProgressOptions {
  /** The default is `dtcwt`. */
  transform?: Transform;
  /** The default is 5 in 1-D, 3 in 2-D and 2 in 3-D, and the most are 10, 5 and 3. */
  levels?: number;
}

/** Each array has an entry for each level, level 1 first. */
export interface ShiftInvariance {
  transform: Transform;
  /** The bank's name, or else its kind. */
  filters: string;
  /** Level 1 of a FIR dual tree, likewise. */
  first?: string;
  /** The energy that changes with the shift, over the energy that does not. A level with none has -200. */
  aliasingDb: number[];
  /** The range of the level's coefficient energy over all shifts, as a share of its mean. */
  energyVariation: number[];
  /** `[level][band]`, for an image. */
  bandAliasingDb?: number[][];
  bandEnergyVariation?: number[][];
  /** Absent for the impulse. */
  excerpt?: Excerpt;
}

/**
 * How much each level changes when the input is shifted. For level j, the input is moved by each of 0 to 2^j - 1
 * samples along each axis, rebuilt from that level alone, and moved back.
 *
 * @param options - The `transform`, its `filters` and the `levels` to measure.
 * @param input - One signal, image or volume, of which an excerpt is taken if it is long. The default is an impulse.
 * @throws DualtreeError if an option is not valid, or the input is not finite or is too short for the levels.
 * @example
 * measureShiftInvariance({ levels: 3 }).aliasingDb.map(Math.round); // => [ -200, -29, -25 ]
 * measureShiftInvariance({ transform: 'swt', levels: 3 }).aliasingDb; // => [ -200, -200, -200 ]
 */
export function measureShiftInvariance(options: ShiftOptions = {}, input?: Input): ShiftInvariance {
  // A signal would pass for empty options, and get the figures of the impulse.
  if (isList(options) || isList((options as Partial<Signal> | null)?.data))
    throw new DualtreeError('The options come first, and the signal second: measureShiftInvariance({}, signal).');
  checkOptions(options, [...TRANSFORM_OPTIONS, 'onProgress']);
  const signal = input === undefined ? undefined : finiteSignal(input);
  if ((options as TransformOptions).axes !== undefined || (signal && longAxes(signal.shape).length > MAX_AXES))
    throw new DualtreeError(
      `Shift invariance is measured on one signal of 1 to ${MAX_AXES} axes. Give one item of the batch, without ${option('axes')}.`,
    );
  const precision = options.precision ?? precisionOf(signal?.data);
  const settings = resolveSettings({ ...options, precision }, defaultShiftLevels(signal?.shape));
  const { transform, filters, first, levels } = settings;
  checkShiftLevels(levels, signal?.shape);
  const chosen = signal && excerptProbe(signal, levels);

  const probes = Array.from({ length: levels }, (_, j) => chosen?.probe ?? impulseProbe(settings, j + 1));
  const work = probes.reduce((sum, { data, shape }, j) => sum + data.length * 2 ** ((j + 1) * shape.length), 0);
  let done = 0;
  const measured = probes.map((probe, j) =>
    measureLevel(settings, j + 1, probe, () => {
      done += probe.data.length;
      options.onProgress?.(done / work);
    }),
  );
  return {
    transform,
    filters: filters.name ?? filters.kind,
    ...(first && { first: first.name ?? first.kind }),
    aliasingDb: measured.map(({ whole }) => whole.aliasingDb),
    energyVariation: measured.map(({ whole }) => whole.energyVariation),
    ...(measured[0].bands.length > 0 && {
      bandAliasingDb: measured.map(({ bands }) => bands.map(({ aliasingDb }) => aliasingDb)),
      bandEnergyVariation: measured.map(({ bands }) => bands.map(({ energyVariation }) => energyVariation)),
    }),
    ...(chosen && { excerpt: chosen.excerpt }),
  };
}
