/** Whatever a file holds, as tasks that are denoised one by one, and their results put together again. */

import type { OnProgress } from '../core/options.js';
import type { Signal } from '../core/signal.js';
import { isColour } from '../formats/image/pixels.js';
import type { Channel, Source } from '../formats/types.js';
import { arrangementOf, sliceAlong } from './arrangement.js';
import type { Denoised } from './findings.js';
import { squeeze } from './input.js';
import { denoisePicture } from './picture/batch.js';
import { shrinkChannels } from './shrinkage.js';
import { denoiseSignal } from './signal/batch.js';
import type { DenoiseOptions } from './types.js';

/** One channel, or red, green and blue together. */
export interface Task {
  readonly channels: readonly Channel[];
  /** A column of a table or of an array holds steps and pulses more often than steady tones. */
  readonly isMeasurement?: boolean;
}

export interface TaskList {
  readonly tasks: readonly Task[];
  /** How the channels were taken. */
  readonly notes: readonly string[];
  /** The channels as they came, with each task's results in its place. */
  assemble(results: readonly (readonly Signal[])[]): Signal[];
}

/** Channels that are each on their own, but for the first three if `colour`. `alpha` is left as it is. */
export function channelTasks(
  channels: readonly Channel[],
  { colour: isRgb = false, alpha = -1, isMeasurement = false },
): TaskList {
  // A single row of pixels is a signal, and the methods for signals take one channel.
  const colour = isRgb && squeeze(channels[0].shape).length > 1;
  const together = colour ? channels.slice(0, 3) : [];
  const apart = channels.filter((_, c) => c !== alpha && c >= together.length).map((channel) => [channel]);
  // A grey picture that is stored as colour has all of its noise in the brightness, and a third of the work.
  const grey =
    colour && together[0].data.every((value, i) => value === together[1].data[i] && value === together[2].data[i]);
  const sets = colour ? [grey ? [{ ...together[0], name: 'grey' }] : together, ...apart] : apart;
  return {
    tasks: sets.map((set) => ({ channels: set, isMeasurement })),
    notes: [],
    assemble(results) {
      const done = results.flat();
      if (grey) done.unshift(...[0, 1].map(() => ({ ...done[0], data: done[0].data.slice() })));
      return alpha < 0 ? done : done.toSpliced(alpha, 0, channels[alpha]);
    },
  };
}

export function arrayTasks(array: Channel, options: DenoiseOptions): TaskList {
  const { axes, colour, note } = arrangementOf(array.shape, options);
  const { slices, join } = sliceAlong(array, axes);
  const named = slices.map((slice) => ({ ...slice, name: slice.name || array.name }));
  const list = channelTasks(named, {
    colour,
    alpha: colour && slices.length > 3 ? 3 : -1,
    isMeasurement: slices.length > 1,
  });
  return { tasks: list.tasks, notes: note ? [note] : [], assemble: (results) => [join(list.assemble(results))] };
}

/** An image's pages are a volume, unless `axes` says otherwise. */
function imageTasks(
  channels: readonly Channel[],
  source: Source & { kind: 'image' },
  options: DenoiseOptions,
): TaskList {
  const { axes } = arrangementOf(channels[0].shape, {
    ...options,
    axes: options.axes ?? [...channels[0].shape.keys()],
  });
  const cuts = channels.map((channel) => sliceAlong(channel, axes));
  const colour = isColour(source, channels.length);
  const lists = cuts[0].slices.map(({ name: place }, k) =>
    channelTasks(
      cuts.map(({ slices }, c) => ({ ...slices[k], name: `${channels[c].name} ${place}`.trim() })),
      { colour, alpha: source.alpha },
    ),
  );
  return {
    tasks: lists.flatMap(({ tasks }) => tasks),
    notes: [],
    assemble(results) {
      const left = [...results];
      const slices = lists.map(({ tasks, assemble }) => assemble(left.splice(0, tasks.length)));
      return cuts.map(({ join }, c) => join(slices.map((slice) => slice[c])));
    },
  };
}

export function tasksOf(channels: readonly Channel[], source: Source, options: DenoiseOptions): TaskList {
  if (source.kind === 'image') return imageTasks(channels, source, options);
  if (source.kind === 'array' && channels.length === 1) return arrayTasks(channels[0], options);
  arrangementOf(channels[0].shape, options);
  return channelTasks(channels, { isMeasurement: source.kind === 'table' });
}

export function isPicture({ channels }: Task): boolean {
  return squeeze(channels[0].shape).length === 2;
}

/** The options for task `index` of `count`, whose axes are all its own. */
export function optionsOfTask<Options extends DenoiseOptions>(options: Options, index: number, count: number): Options {
  const { onProgress } = options;
  onProgress?.(index / count);
  const share: OnProgress | undefined = onProgress && ((fraction) => onProgress((index + fraction) / count));
  return { ...options, axes: undefined, onProgress: share };
}

export function runTask(task: Task, options: DenoiseOptions): Denoised {
  const { channels, isMeasurement } = task;
  if (isPicture(task)) return denoisePicture(channels, options);
  if (squeeze(channels[0].shape).length > 1) return shrinkChannels(channels, options);
  return denoiseSignal(channels[0], options, isMeasurement ? 'measurement' : undefined);
}

export function runTasks({ tasks }: TaskList, options: DenoiseOptions): Denoised[] {
  return tasks.map((task, i) => runTask(task, optionsOfTask(options, i, tasks.length)));
}
