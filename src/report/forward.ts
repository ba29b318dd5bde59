/** The report of `dualtree forward`: what the coefficients look like. */

import type { Signal } from '../core/signal.js';
import type { Channel, Signals } from '../formats/types.js';
import type { Pyramid } from '../transform/types.js';
import { levelTiles, middleSlice } from './bands.js';
import { scalogram } from './scalogram.js';
import {
  type Content,
  Envelope,
  grid,
  type Html,
  html,
  page,
  paragraph,
  percent,
  picture,
  section,
  significant,
  table,
} from './toolkit.js';
import { unitOf, waveform } from './waveform.js';

/** More would add to the page's size, and little to the reader's insight. */
const MOST_CHANNELS = 8;
const MOST_PICTURED_LEVELS = 8;

interface BandEnergy {
  bandHz?: readonly [number, number];
  energy: number;
  share: number;
}

export interface Transformed extends Signals {
  title: string;
  /** The input and the transform, in words. */
  lead: string;
  /** One for each channel. */
  pyramids: readonly Pyramid[];
  energies: { highpasses: readonly BandEnergy[]; lowpass: BandEnergy };
}

function energyTable({ highpasses, lowpass }: Transformed['energies']): Html {
  const row = (name: string, { bandHz, energy, share }: BandEnergy, periods: string): Content[] => [
    name,
    bandHz?.map((hertz) => significant(hertz, 4)).join(' to ') ?? periods,
    energy.toExponential(2),
    html`${percent(share)}<span class="bar"><span style="width:${(100 * share).toFixed(1)}%"></span></span>`,
  ];
  const rows = highpasses.map((band, j) => row(String(j + 1), band, `${2 ** (j + 1)} to ${2 ** (j + 2)}`));
  rows.push(row('lowpass', lowpass, `over ${2 ** (highpasses.length + 1)}`));
  return table(['level', lowpass.bandHz ? 'band (Hz)' : 'period (samples)', 'energy', 'share'], rows);
}

async function timeSections({ channels, source, pyramids }: Transformed): Promise<Content> {
  const { rate } = source;
  const sections = channels
    .slice(0, MOST_CHANNELS)
    .map(async ({ name, data }, c) =>
      section(
        channels.length > 1 || source.kind === 'table' ? name : 'Time and frequency',
        waveform(new Envelope().add(data), { title: 'Waveform', label: `value (${unitOf(source)})`, rate }),
        await scalogram(pyramids[c], rate),
      ),
    );
  const rest = channels.length > MOST_CHANNELS;
  return [
    await Promise.all(sections),
    rest && paragraph(`These are the first ${MOST_CHANNELS} of ${channels.length} channels.`),
  ];
}

/** From its least value to its greatest, as 0 to 255. */
function stretched({ data, shape }: Signal): Signal {
  let [least, most] = [Infinity, -Infinity];
  for (const value of data) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return { data: data.map((value) => (255 * (value - least)) / (most - least || 1)), shape };
}

function inputPicture(channels: readonly Channel[], { source }: Signals): Promise<Html> {
  if (source.kind === 'image' && source.depth < 32)
    return picture(channels, { title: 'Input', white: 2 ** source.depth - 1, side: 720 });
  const slice = channels[0].shape.length === 3 ? 'the middle slice along axis 0, ' : '';
  const note = `${slice}from the least value (black) to the greatest (white)`;
  return picture(channels.map(middleSlice).map(stretched), { title: 'Input', note, side: 720 });
}

async function spaceSections(transformed: Transformed): Promise<Content> {
  const { channels, source, pyramids, energies } = transformed;
  const opaque = (_: unknown, c: number): boolean => source.kind !== 'image' || c !== source.alpha;
  const levels = energies.highpasses.length;
  const pictured: Html[] = [];
  for (let level = 1; level <= Math.min(levels, MOST_PICTURED_LEVELS); level++)
    pictured.push(await levelTiles(pyramids.filter(opaque), level));
  const explanation =
    channels[0].shape.length === 2
      ? 'Each band responds to stripes and edges at one angle, anticlockwise from the horizontal.'
      : 'The middle slice of each band along axis 0.';
  return [
    section('Energy by level', grid([await inputPicture(channels.filter(opaque), transformed), energyTable(energies)])),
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

export async function forwardReport(transformed: Transformed): Promise<string> {
  const { title, lead, channels, energies } = transformed;
  const body =
    channels[0].shape.length === 1
      ? [await timeSections(transformed), section('Energy by level', energyTable(energies))]
      : await spaceSections(transformed);
  return page({ kind: 'Coefficients', title, lead }, body);
}
