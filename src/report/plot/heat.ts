import { scaleLinear } from 'd3-scale';
import { encode as encodePng } from 'fast-png';
import type { Signal } from '../../core/signal.js';
import { type Html, html } from '../html.js';
import { dataUrl } from '../media.js';
import { type Axis, scaleOf } from './axis.js';
import { type FrameOptions, frame } from './frame.js';
import { KEY_HEIGHT, type LegendEntry } from './legend.js';

/** From faint to strong. The lightness falls steadily, so that it reads in grey print and spares ink. */
const RAMP = [
  [250, 249, 244],
  [250, 220, 150],
  [240, 145, 80],
  [196, 62, 98],
  [102, 32, 120],
  [18, 14, 48],
];

const SHADES = 256;
const KEY_WIDTH = 120;

/** A PNG, as a data URL, of values from 0 to 1. */
export function heatImage({ data, shape: [height, width] }: Signal): string {
  const stops = RAMP.map((_, i) => ((SHADES - 1) * i) / (RAMP.length - 1));
  const ramp = scaleLinear(stops, RAMP);
  const palette = Array.from({ length: SHADES }, (_, shade) => ramp(shade).map(Math.round));
  const shades = Uint8ClampedArray.from(data, (value) => (SHADES - 1) * value);
  return dataUrl('image/png', encodePng({ width, height, data: shades, channels: 1, palette }));
}

/** What the two ends of the colours stand for. */
export function colourKey([before, label]: readonly [string, string]): LegendEntry {
  const ramp = heatImage({
    data: Float64Array.from({ length: KEY_WIDTH }, (_, i) => i / (KEY_WIDTH - 1)),
    shape: [1, KEY_WIDTH],
  });
  const key = html`<image width="${KEY_WIDTH}" height="${KEY_HEIGHT}" preserveAspectRatio="none" href="${ramp}"/>`;
  return { before, key, keyWidth: KEY_WIDTH, label };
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
/** Up to this many rows are bands, each of which should be seen. More are a continuum. */
const FEW_ROWS = 32;

/** Keeps the edges between rows sharp under smoothing. Repeats add next to nothing to a PNG. */
function withRowsRepeated({ data, shape: [rows, columns] }: Signal): Signal {
  const tall = new Float64Array(data.length * ROW_REPEATS);
  for (let i = 0; i < rows * ROW_REPEATS; i++) {
    const start = columns * Math.floor(i / ROW_REPEATS);
    tall.set(data.subarray(start, start + columns), i * columns);
  }
  return { data: tall, shape: [rows * ROW_REPEATS, columns] };
}

export function heatPlot(plot: HeatPlot): Html {
  const [rows, columns] = plot.values.shape;
  const isWide = columns > NARROW_COLUMNS;
  const source = heatImage(isWide && rows <= FEW_ROWS ? withRowsRepeated(plot.values) : plot.values);
  return frame(plot, scaleOf(plot.x, [], 6), scaleOf(plot.y, [], 5), {
    curves: (width, height) =>
      html`<image${!isWide && html` class="pixels"`} width="${width}" height="${height}" preserveAspectRatio="none" href="${source}"/>`,
    legend: [colourKey(plot.key)],
  });
}
