/** The bands of an image or a volume, as pictures. */

import type { Signal } from '../core/signal.js';
import { peakOf } from '../numeric/norms.js';
import { magnitude } from '../transform/coefficients.js';
import { TRANSFORMS } from '../transform/kinds.js';
import type { Pyramid, Transform } from '../transform/types.js';
import { type Html, html } from './html.js';
import { imageFigure, shrink } from './media.js';
import { significant } from './numbers.js';
import { tiles } from './page.js';
import { colourKey, heatImage } from './plot/heat.js';
import { legendList } from './plot/legend.js';

/** The pixels that all the pictures of one level share. It keeps a report of many levels small. */
const LEVEL_PIXELS = 6 * 200 ** 2;

/** In 2-D, the angle of the stripes that each band responds to, anticlockwise from the horizontal. In 3-D, its index. */
export function bandNames(transform: Transform, axes: number): string[] {
  const { complex } = TRANSFORMS[transform];
  if (axes === 3) return Array.from({ length: !complex ? 7 : 28 }, (_, band) => `band ${band}`);
  return !complex ? ['0°', '90°', '45° and 135°'] : ['15°', '45°', '75°', '105°', '135°', '165°'];
}

/** An image itself, or the middle slice of a volume along its first axis. */
export function middleSlice({ data, shape }: Signal): Signal {
  if (shape.length === 2) return { data, shape };
  const size = data.length / shape[0];
  const start = size * Math.floor(shape[0] / 2);
  return { data: data.subarray(start, start + size), shape: shape.slice(1) };
}

/** The root mean square over the channels. */
function bandPicture(bands: readonly Signal[], side: number): Signal {
  const channels = bands.map((band) => shrink(magnitude(middleSlice(band)), side));
  const data = channels[0].data.map((_, i) => Math.hypot(...channels.map((channel) => channel.data[i])));
  return { data: data.map((value) => value / Math.sqrt(channels.length)), shape: channels[0].shape };
}

/** The magnitudes of one level's bands on one scale. `level` counts from 1. */
export function levelTiles(pyramids: readonly Pyramid[], level: number): Html {
  const [{ transform, shape, highpasses }] = pyramids;
  const count = highpasses[level - 1].length;
  const side = Math.floor(Math.sqrt(LEVEL_PIXELS / count));
  const bands = bandNames(transform, shape.length)
    .map((name, b) => ({ name, channels: pyramids.map((pyramid) => pyramid.highpasses[level - 1][b]) }))
    .filter(({ channels }) => channels[0].data.length > 0)
    .map(({ name, channels }) => ({ name, ...bandPicture(channels, side) }));
  const peak = Math.max(0, ...bands.map(({ data }) => peakOf(data)));
  const figures = bands.map(({ name, data, shape }) => {
    // The square root lifts weak texture into view beside strong edges.
    const values = { data: data.map((value) => Math.sqrt(value / (peak || 1))), shape };
    return imageFigure(heatImage(values), shape, name);
  });
  return html`<div class="together"><h3>Level ${level} <span>periods of ${2 ** level} to ${2 ** (level + 1)} samples</span></h3>
${legendList([colourKey(['magnitude 0', significant(peak)])])}
${tiles(figures, count === 28 ? 7 : Math.max(count, 3), count > 6 ? 4 : 3)}</div>`;
}
