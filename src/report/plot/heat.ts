import { scaleLinear } from 'd3-scale';
import type { Signal } from '../../core/signal.js';
import { encodeImage } from '../../io/image/write.js';
import { type Html, html } from '../html.js';
import { dataUrl } from '../media.js';
import { type Axis, scaleOf } from './axis.js';
import { type FrameOptions, frame, SPAN } from './frame.js';

/** From faint to strong. The lightness falls steadily, so that it reads in grey print and spares ink. */
const RAMP = [
  [250, 249, 244],
  [250, 220, 150],
  [240, 145, 80],
  [196, 62, 98],
  [102, 32, 120],
  [18, 14, 48],
];

/** Red, green and blue channels for values from 0 to 1. */
export function coloured({ data, shape }: Signal): Signal[] {
  const stops = RAMP.map((_, i) => i / (RAMP.length - 1));
  return [0, 1, 2].map((c) => {
    const channel = RAMP.map((colour) => colour[c]);
    const ramp = scaleLinear(stops, channel).clamp(true);
    return { data: data.map((value) => ramp(value)), shape };
  });
}

/** A legend entry: what the two ends of the colours stand for. */
export function colourKey([faint, strong]: readonly [string, string]): Html {
  const gradient = RAMP.map((colour) => `rgb(${colour.join()})`).join();
  return html`<li>${faint}<span class="ramp" style="background:linear-gradient(90deg,${gradient})"></span>${strong}</li>`;
}

export interface HeatPlot extends FrameOptions {
  /** Both need a domain, which the values fill. */
  x: Axis;
  y: Axis;
  /** From 0 to 1, of shape [rows, columns], with the top row first. */
  values: Signal;
  /** What 0 and 1 stand for. */
  key: readonly [string, string];
}

/** With more columns than a phone has room for, square pixels would drop some, and a click might vanish. */
const NARROW_COLUMNS = 256;
const ROW_REPEATS = 24;

/** Keeps the edges between rows sharp under smoothing. Repeats add next to nothing to a PNG. */
function withRowsRepeated({ data, shape: [rows, columns] }: Signal): Signal {
  const tall = new Float64Array(data.length * ROW_REPEATS);
  for (let i = 0; i < rows * ROW_REPEATS; i++) {
    const start = columns * Math.floor(i / ROW_REPEATS);
    tall.set(data.subarray(start, start + columns), i * columns);
  }
  return { data: tall, shape: [rows * ROW_REPEATS, columns] };
}

export async function heatPlot(plot: HeatPlot): Promise<Html> {
  const isWide = plot.values.shape[1] > NARROW_COLUMNS;
  const pixels = coloured(plot.values).map((channel) => (isWide ? withRowsRepeated(channel) : channel));
  const source = dataUrl('image/png', await encodeImage(pixels, 'png'));
  return frame(plot, scaleOf(plot.x, [], 6), scaleOf(plot.y, [], 5), {
    curves: html`<image${!isWide && html` class="pixels"`} width="${SPAN}" height="${SPAN}" preserveAspectRatio="none" href="${source}"/>`,
    legend: colourKey(plot.key),
  });
}
