/** One excerpt in several states, to see or hear side by side on one scale. */
import type { Signal } from '../core/signal.js';
import { peakOf } from '../numeric/norms.js';
import { audioPlayer, type Content, grid, linePlot, picture, tiles } from './toolkit.js';

/** A browser plays nothing slower. */
const LOWEST_RATE = 3000;

export interface View {
  title: string;
  note?: string;
  channels: readonly Signal[];
  /** It lies about zero, so a picture shows zero as mid-grey. */
  isDifference?: boolean;
}

function mapped(channels: readonly Signal[], change: (value: number, c: number, i: number) => number): Signal[] {
  return channels.map(({ data, shape }, c) => ({ data: data.map((value, i) => change(value, c, i)), shape }));
}

export function differenceOf(title: string, before: readonly Signal[], after: readonly Signal[]): View {
  return {
    title,
    note: 'before less after',
    isDifference: true,
    channels: mapped(before, (value, c, i) => value - after[c].data[i]),
  };
}

/** The least and the greatest of some arrays, with a little room. */
export function rangeOf(arrays: readonly ArrayLike<number>[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const data of arrays)
    for (let i = 0; i < data.length; i++) [least, most] = [Math.min(least, data[i]), Math.max(most, data[i])];
  return most > least ? [least, most] : [least - 1, least + 1];
}

/** Axes of one length for the views and for their difference, which lies about zero. */
export function sharedDomains(states: readonly ArrayLike<number>[]): Record<'state' | 'difference', [number, number]> {
  const [least, most] = rangeOf(states);
  const [middle, half] = [(least + most) / 2, 0.55 * (most - least)];
  return { state: [middle - half, middle + half], difference: [-half, half] };
}

/** `white` is the value of white, if the pixels have one. Otherwise the first view's range is shown. */
export function pictures(views: readonly View[], white: number | undefined, columns: number): Content {
  const [black, top] = white === undefined ? rangeOf(views[0].channels.map(({ data }) => data)) : [0, white];
  const shown = views.map(({ title, note, channels, isDifference }) => {
    const offset = isDifference ? (top - black) / 2 : -black;
    return picture(
      mapped(channels.slice(0, channels.length < 3 ? 1 : 3), (value) => value + offset),
      { title, note, white: top - black },
    );
  });
  return tiles(shown, columns);
}

export function isPlayable(rate: number | undefined): rate is number {
  return rate !== undefined && rate >= LOWEST_RATE;
}

export function players(views: readonly View[], rate: number, columns: number): Content {
  // One gain for all, so that none clips and they can be compared.
  const gain = 1 / Math.max(1, ...views.flatMap(({ channels }) => channels.map(({ data }) => peakOf(data))));
  const shown = views.map(({ title, note, channels }) =>
    audioPlayer(
      mapped(channels.slice(0, 2), (value) => gain * value).map(({ data }) => data),
      { title, note, rate },
    ),
  );
  return grid(shown, columns);
}

/** Of the first channel, sample by sample. */
export function waveforms(views: readonly View[], rate: number | undefined): Content {
  const x = Float64Array.from(views[0].channels[0].data, (_, i) => i / (rate ?? 1));
  const domains = sharedDomains(
    views.filter(({ isDifference }) => !isDifference).map(({ channels }) => channels[0].data),
  );
  const plots = views.map(({ title, note, isDifference, channels: [{ data }] }) =>
    linePlot({
      title,
      note,
      height: 140,
      x: { label: rate ? 'time (s)' : 'sample' },
      y: { label: 'value', domain: isDifference ? domains.difference : domains.state },
      series: [{ x, y: data, stroke: 'thin' }],
    }),
  );
  return grid(plots);
}
