/** The report of `dualtree forward`: what the coefficients look like. */

import { DualtreeError } from '../core/errors.js';
import { formatBand, rounded } from '../core/format.js';
import { dataOf } from '../core/input.js';
import type { Signal } from '../core/signal.js';
import { sizeOf } from '../core/signal.js';
import { formatTable } from '../core/text.js';
import { describeSource } from '../formats/describe.js';
import { isColour, whiteOf } from '../formats/image/pixels.js';
import type { Channel, Signals, Source } from '../formats/types.js';
import { type BandEnergy, type Energies, sumEnergies } from '../measure/energies.js';
import { axesOf, itemShape } from '../transform/axes.js';
import { scalogram } from '../transform/continuous/scalogram.js';
import { describePlan } from '../transform/kinds.js';
import { levelEnergies } from '../transform/statistics.js';
import type { Pyramid } from '../transform/types.js';
import { levelTiles, middleSlice } from './bands.js';
import { octavePlot } from './octaves.js';
import { createReport, type Report } from './report.js';
import { scalogramPlot } from './scalogram.js';
import {
  type Content,
  channelSection,
  Envelope,
  grid,
  type Html,
  html,
  paragraph,
  percent,
  picture,
  section,
  table,
} from './toolkit.js';
import { unitOf, waveform } from './waveform.js';

/** More would add to the page's size, and little to the reader's insight. */
const MOST_CHANNELS = 8;
const MOST_PICTURED_LEVELS = 8;
const INPUT_SIDE = 512;

/** Channels as they were read, and their coefficients. */
export interface Transformed extends Signals {
  /** One for each channel. */
  pyramids: readonly Pyramid[];
  /** Such as the file's name. */
  title?: string;
  /** Where the channels and pyramids are only the opening of a long recording: the figures for all of it. */
  whole?: { shape: readonly number[]; energies: Energies };
}

function energyRows({ highpasses, lowpass }: Energies): [header: string[], rows: string[][]] {
  const row = (name: string, { bandHz, energy, share }: BandEnergy, periods: string): string[] => [
    name,
    bandHz ? formatBand(bandHz) : periods,
    energy.toExponential(3),
    percent(share),
  ];
  const rows = highpasses.map((band) =>
    row(String(band.level), band, `${2 ** band.level} to ${2 ** (band.level + 1)}`),
  );
  rows.push(row('lowpass', lowpass, `over ${2 ** (highpasses.length + 1)}`));
  return [['level', lowpass.bandHz ? 'band' : 'period in samples', 'energy', 'share'], rows];
}

function energyTable(energies: Energies): Html {
  const [header, rows] = energyRows(energies);
  const withBar = (share: string): Html => html`${share}<span class="bar"><span style="width:${share}"></span></span>`;
  return table(
    header,
    rows.map((row) => [...row.slice(0, -1), withBar(row[row.length - 1])]),
  );
}

function timeSections({ channels, source, pyramids }: Transformed): Content {
  const { rate } = source;
  const sections = channels
    .slice(0, MOST_CHANNELS)
    .map(({ name, data }, c) =>
      (channels.length > 1 ? channelSection : section)(
        channels.length > 1 || source.kind === 'table' ? name : 'Time and frequency',
        waveform(new Envelope().add(data), { title: 'Waveform', label: `value (${unitOf(source)})`, rate }),
        octavePlot(pyramids[c], rate),
        scalogramPlot(scalogram(data, { rate })),
      ),
    );
  const rest = channels.length > MOST_CHANNELS;
  return [sections, rest && paragraph(`These are the first ${MOST_CHANNELS} of ${channels.length} channels.`)];
}

/** From its least value to its greatest, as 0 to 255. */
function stretched({ data, shape }: Signal): Signal {
  let [least, most] = [Infinity, -Infinity];
  for (const value of data) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return { data: data.map((value) => (255 * (value - least)) / (most - least || 1)), shape };
}

function inputPicture(all: readonly Channel[], { source, channels: { length } }: Signals): Html {
  const isImage = source.kind === 'image';
  const channels = all.slice(0, isImage && isColour(source, length) ? 3 : 1).map(middleSlice);
  const white = isImage ? whiteOf(source) : undefined;
  const note = [
    channels.length < all.length && all[0].name,
    all[0].shape.length === 3 && 'the middle slice along axis 0',
    white === undefined && 'from the least value (black) to the greatest (white)',
  ];
  const options = { title: 'Input', note: note.filter(Boolean).join(', '), white, side: INPUT_SIDE };
  return picture(white === undefined ? channels.map(stretched) : channels, options);
}

/** The first item of a batch, whose axes are then all transformed and in order. */
function firstItem(transformed: Transformed): Transformed {
  const axes = axesOf(transformed.pyramids[0]);
  const item = ({ data, shape }: Signal): Signal => {
    const parts = data.length / sizeOf(shape);
    const lengths = itemShape(shape, axes);
    if (data.length === 0) return { data, shape: lengths };
    const stride = axes.map((axis) => parts * sizeOf(shape.slice(axis + 1)));
    return {
      data: dataOf({ data, shape: [...lengths, parts], stride: [...stride, 1] }) as Signal['data'],
      shape: lengths,
    };
  };
  return {
    ...transformed,
    channels: transformed.channels.map((channel) => ({ ...channel, ...item(channel) })),
    pyramids: transformed.pyramids.map((pyramid) => ({
      ...pyramid,
      axes: undefined,
      shape: itemShape(pyramid.shape, axes),
      highpasses: pyramid.highpasses.map((bands) => bands.map(item)),
    })),
  };
}

function opaqueIn(source: Source): (_: unknown, channel: number) => boolean {
  return (_, c) => source.kind !== 'image' || c !== source.alpha;
}

function spaceSections(transformed: Transformed, energies: Energies): Content {
  const { channels, source, pyramids } = transformed;
  const opaque = opaqueIn(source);
  const levels = energies.highpasses.length;
  const pictured: Html[] = [];
  for (let level = 1; level <= Math.min(levels, MOST_PICTURED_LEVELS); level++)
    pictured.push(levelTiles(pyramids.filter(opaque), level));
  const explanation =
    channels[0].shape.length === 2
      ? 'Each band responds to stripes and edges at one angle, anticlockwise from the horizontal.'
      : 'The middle slice of each band along axis 0.';
  return [
    section('Energy by level', grid([inputPicture(channels.filter(opaque), transformed), energyTable(energies)])),
    section(
      'Magnitudes by level and direction',
      paragraph(
        explanation,
        ' The bands of a level share one scale, on which colour follows the square root of the magnitude.',
        levels > MOST_PICTURED_LEVELS && ` These are the first ${MOST_PICTURED_LEVELS} of ${levels} levels.`,
      ),
      pictured,
    ),
  ];
}

/**
 * What a signal's coefficients look like: the energy of each level, and a scalogram or the bands as pictures.
 *
 * @param transformed - `channels` and `source` as `decodeSignals` or `readSignals` gives them, a pyramid for each
 * channel, and a `title` if you like.
 * @throws DualtreeError if the pyramids do not go with the channels.
 * @example
 * const { channels, source } = await readSignals('samples/speech.wav');
 * const report = forwardReport({ channels, source, pyramids: channels.map((channel) => dtcwt(channel)) });
 * report.html().startsWith('<!doctype html>'); // => true
 * report.figures()[0].title; // => 'Waveform'
 */
export function forwardReport(transformed: Transformed): Report {
  const { title = 'signal', channels, source, pyramids, whole } = transformed ?? {};
  if (!source || !channels?.length || pyramids?.length !== channels.length)
    throw new DualtreeError('Expected { channels, source, pyramids }, with a pyramid for each channel.');
  const { shape } = channels[0];
  const inTime = axesOf(pyramids[0]).length === 1;
  const energies =
    whole?.energies ??
    sumEnergies(
      pyramids.filter(opaqueIn(source)).map((pyramid) => levelEnergies(pyramid)),
      inTime ? source.rate : undefined,
    );
  const plan = describePlan({ ...pyramids[0], levels: energies.highpasses.length });
  const lead = `${describeSource(
    source,
    channels.map(({ name }) => name),
    whole?.shape ?? shape,
  )}\n${plan}`;
  const text = `${title}: ${lead}\n\n${formatTable(...energyRows(energies), 'll')}`;
  return createReport(text, { kind: 'Coefficients', title, lead }, () => {
    const shown = pyramids[0].axes ? firstItem(transformed) : transformed;
    const items = channels[0].data.length / shown.channels[0].data.length;
    const isOpening = whole && whole.shape[0] > shape[0];
    const part =
      items > 1 ? `the first of ${items} items` : isOpening && `the first ${rounded(shape[0] / (source.rate ?? 1))} s`;
    return [
      part && paragraph(`The plots show ${part}. The energies are of the whole.`),
      inTime
        ? [timeSections(shown), section('Energy by level', energyTable(energies))]
        : spaceSections(shown, energies),
    ];
  });
}
