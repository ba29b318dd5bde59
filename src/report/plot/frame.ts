/**
 * The frame of every plot. Text and marks are placed in per cent, and curves are drawn in an inner SVG that
 * stretches, so a plot fills any width while its lettering keeps its size.
 */

import { type Content, type Html, html } from '../html.js';
import { caption } from '../page.js';
import type { Scale } from './axis.js';
import { type LegendEntry, legendList } from './legend.js';
import { type Drawing, withFigure } from './standalone.js';

/** The side of the inner SVG, in its own units. */
const SPAN = 1000;

const LETTER_WIDTH = 8.4;
/** Wide enough for most ticks, so that plots one above another line up. */
const LEAST_MARGIN = 61;
/** The width of the plotting area on a small phone. */
const NARROW_WIDTH = 250;
/** The most that a plot of fixed shape grows to. */
const SHAPED_HEIGHT = 340;

/** The plotting area's width in a standalone figure, and the room around it, as the style sheet leaves on a page. */
const STANDALONE = { width: 640, top: 28, right: 24, bottom: 44 };

export interface FrameOptions {
  title: string;
  /** Follows the title, in lighter type. */
  note?: string;
  /** Of the plotting area, in pixels. The default is 200. */
  height?: number;
  /** The width over the height, for a plot that must keep its shape. It overrules `height`. */
  aspect?: number;
  /** Whether faint lines run from the ticks across the plot. The default is true. */
  rules?: boolean;
}

export interface Layers {
  /** Drawn for an area of this size, and cut off at the frame. */
  curves(width: number, height: number): Content;
  /** In per cent. */
  marks?: Content;
  legend: readonly LegendEntry[];
}

export const across = (at: number): string => `${Number((100 * at).toFixed(2))}%`;
export const down = (at: number): string => across(1 - at);

const widest = ({ ticks }: Scale): number => LETTER_WIDTH * Math.max(0, ...ticks.map(({ text }) => text.length));

function horizontalAxis(x: Scale): Html {
  // On a narrow plot the spare labels are hidden, and the others have room.
  const gap = Math.min(1, ...x.ticks.slice(1).map(({ at }, i) => Math.abs(at - x.ticks[i].at)));
  const stride = Math.ceil((widest(x) + 8) / (gap * NARROW_WIDTH));
  const anchor = Math.max(
    0,
    x.ticks.findIndex(({ text }) => text === '0'),
  );
  const ticks = x.ticks.map(
    ({ at, text }, i) =>
      html`<line class="axis" x1="${across(at)}" x2="${across(at)}" y2="4"/><text x="${across(at)}" y="18"${
        (i - anchor) % stride !== 0 && html` class="spare"`
      }>${text}</text>`,
  );
  return html`<svg y="100%" overflow="visible" text-anchor="middle"><line class="axis" x2="100%"/>${ticks}
<text class="label" x="50%" y="37">${x.label}</text></svg>`;
}

function verticalAxis(y: Scale, margin: number): Html {
  const ticks = y.ticks.map(({ at, text }) => html`<text x="-8" y="${down(at)}" dy="4">${text}</text>`);
  return html`<g text-anchor="end">${ticks}</g><text class="label" x="${-margin}" y="-13">${y.label}</text>`;
}

export function frame(options: FrameOptions, x: Scale, y: Scale, layers: Layers): Html {
  const { title, note, height = 200, aspect } = options;
  const margin = Math.max(LEAST_MARGIN, Math.ceil(widest(y) + 10));
  const rules = options.rules !== false && [
    x.ticks.map(({ at }) => html`<line class="rule" x1="${across(at)}" x2="${across(at)}" y2="100%"/>`),
    y.ticks.map(({ at }) => html`<line class="rule" y1="${down(at)}" y2="${down(at)}" x2="100%"/>`),
  ];
  const size = aspect
    ? html`style="aspect-ratio:${aspect};max-width:${Math.round(SHAPED_HEIGHT * aspect)}px"`
    : html`height="${height}"`;
  const above = [horizontalAxis(x), verticalAxis(y, margin), layers.marks];
  const figure = html`<figure class="plot" style="--left:${margin}px">${caption(title, note)}
<div class="area"><svg ${size} role="img" aria-label="${title}: ${y.label} against ${x.label}">
${rules}<svg viewBox="0 0 ${SPAN} ${SPAN}" preserveAspectRatio="none">${layers.curves(SPAN, SPAN)}</svg>
${above}</svg></div>
${layers.legend.length > 0 && legendList(layers.legend)}</figure>\n`;
  return withFigure(figure, (): Drawing => {
    const [wide, high] = aspect ? [Math.round(SHAPED_HEIGHT * aspect), SHAPED_HEIGHT] : [STANDALONE.width, height];
    const { top, right, bottom } = STANDALONE;
    const left = margin + 8;
    const body = html`<svg x="${left}" y="${top}" width="${wide}" height="${high}" overflow="visible">
${rules}<svg width="${wide}" height="${high}">${layers.curves(wide, high)}</svg>${above}</svg>`;
    return { title, note, width: left + wide + right, height: top + high + bottom, body, legend: layers.legend };
  });
}
