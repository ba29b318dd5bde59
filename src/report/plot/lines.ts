import { area, line, symbol, symbolCircle, symbolDiamond, symbolSquare, symbolTimes, symbolTriangle } from 'd3-shape';
import { type Content, type Html, html } from '../html.js';
import { COLOURS } from '../style.js';
import { type Axis, type Scale, scaleOf } from './axis.js';
import { across, down, type FrameOptions, frame } from './frame.js';
import type { LegendEntry } from './legend.js';

const MARKS = {
  dot: symbolCircle,
  square: symbolSquare,
  triangle: symbolTriangle,
  diamond: symbolDiamond,
  ring: symbolCircle,
  cross: symbolTimes,
};
const SOLID_MARKS = ['dot', 'square', 'triangle', 'diamond'] as const;

export interface Series {
  /** Its entry in the legend, if it has one. */
  label?: string;
  x: ArrayLike<number>;
  /** NaN leaves a gap. */
  y: ArrayLike<number>;
  /** Makes the series a filled band, from here up to `y`. */
  low?: ArrayLike<number>;
  /** An index into the palette. The default is the place of the series in its list. */
  colour?: number | 'ink';
  stroke?: 'solid' | 'thin' | 'dashed' | 'none';
  /** `true` takes the shape that goes with the colour, which tells the series apart in grey print. */
  mark?: boolean | keyof typeof MARKS;
}

export interface LinePlot extends FrameOptions {
  x: Axis;
  y: Axis;
  series: readonly Series[];
  /** Words set beside points. */
  labels?: readonly { x: number; y: number; text: string }[];
}

type Styled = Series & Required<Pick<Series, 'colour' | 'stroke'>>;

const colourOf = ({ colour }: Styled): string => (colour === 'ink' ? colour : `c${colour % COLOURS}`);
const indices = ({ x }: Series): number[] => Array.from(x, (_, i) => i);

function markOf({ mark, colour }: Styled): Content {
  if (!mark) return undefined;
  const shape = mark === true ? SOLID_MARKS[(colour === 'ink' ? 0 : colour) % SOLID_MARKS.length] : mark;
  const open = shape === 'ring' || shape === 'cross';
  const path = symbol(MARKS[shape], open ? 52 : 38).digits(1)() ?? '';
  return html`<path class="mark${open && ' open'}" d="${path}"/>`;
}

function curveOf(series: Styled, x: Scale, y: Scale, width: number, height: number): Content {
  if (series.stroke === 'none') return undefined;
  const left = (i: number): number => width * x.place(series.x[i]);
  // Far outside the frame, only the direction of a line matters.
  const top = (value: number): number => height * Math.max(-9, Math.min(9, 1 - y.place(value)));
  const defined = (i: number): boolean => Number.isFinite(left(i) + top(series.y[i]));
  const { low } = series;
  const shape = low
    ? area<number>(
        left,
        (i) => top(low[i]),
        (i) => top(series.y[i]),
      )
    : line<number>(left, (i) => top(series.y[i]));
  const path = shape.defined(defined).digits(1)(indices(series)) ?? '';
  return html`<path class="${low ? 'band' : `line ${series.stroke}`} ${colourOf(series)}" d="${path}"/>`;
}

function marksOf(series: Styled, x: Scale, y: Scale): Content {
  const mark = markOf(series);
  if (!mark) return undefined;
  const points = indices(series).map((i) => [x.place(series.x[i]), y.place(series.y[i])]);
  const inside = points.filter((point) => point.every((at) => at > -1e-9 && at < 1 + 1e-9));
  const placed = inside.map(([u, v]) => html`<svg x="${across(u)}" y="${down(v)}" overflow="visible">${mark}</svg>`);
  return html`<g class="${colourOf(series)}">${placed}</g>`;
}

function legendEntry(series: Styled): LegendEntry {
  const stroke = series.stroke !== 'none' && html`<path class="line ${series.stroke}" d="M-11,0H11"/>`;
  const key = html`<g class="${colourOf(series)}" transform="translate(11,5)">${stroke}${markOf(series)}</g>`;
  return { key, keyWidth: 22, label: series.label ?? '' };
}

/** Curves, bands and points. Every point is drawn, so a long signal goes through `Envelope` first. */
export function linePlot(plot: LinePlot): Html {
  const series = plot.series.map(
    (one, i): Styled => ({ ...one, colour: one.colour ?? i, stroke: one.stroke ?? 'solid' }),
  );
  const x = scaleOf(
    plot.x,
    series.map((one) => one.x),
    6,
  );
  const y = scaleOf(
    plot.y,
    series.flatMap((one) => [one.y, one.low ?? []]),
    plot.aspect ? 6 : (plot.height ?? 200) < 150 ? 4 : 5,
  );
  const named = series.filter(({ label }) => label !== undefined);
  const labels = plot.labels?.map(
    (label) =>
      html`<text class="label" x="${across(x.place(label.x))}" y="${down(y.place(label.y))}" dx="6" dy="-7">${label.text}</text>`,
  );
  return frame(plot, x, y, {
    curves: (width, height) => series.map((one) => curveOf(one, x, y, width, height)),
    marks: [series.map((one) => marksOf(one, x, y)), labels],
    legend: named.map(legendEntry),
  });
}
