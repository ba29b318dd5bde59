/** A figure as an SVG file of fixed size, with its title and legend inside. */
import { type Content, Html, html } from '../html.js';
import { PLOT_STYLE } from '../style.js';
import { KEY_HEIGHT, type LegendEntry } from './legend.js';

/** In pixels, for the 12-pixel type of a plot. It is a little generous, so that entries do not touch. */
const LETTER_WIDTH = 6.8;
const TITLE_HEIGHT = 28;
const LEGEND_ROW = 18;
const PADDING = 8;

export interface Drawing {
  title: string;
  note?: string;
  width: number;
  height: number;
  body: Content;
  legend?: readonly LegendEntry[];
}

function placeLegend(entries: readonly LegendEntry[], width: number): { items: Html[]; height: number } {
  let [x, y] = [PADDING, 0];
  const items = entries.map(({ before = '', key, keyWidth, label }) => {
    const lead = before && LETTER_WIDTH * before.length + 6;
    const span = Number(lead) + keyWidth + 6 + LETTER_WIDTH * label.length + 14;
    if (x > PADDING && x + span > width) [x, y] = [PADDING, y + LEGEND_ROW];
    const item = html`<g transform="translate(${x.toFixed(1)},${y})"><text class="label" y="9">${before}</text>
<svg x="${Number(lead)}" width="${keyWidth}" height="${KEY_HEIGHT}" overflow="visible">${key}</svg><text class="label" x="${Number(lead) + keyWidth + 6}" y="9">${label}</text></g>`;
    x += span;
    return item;
  });
  return { items, height: entries.length > 0 ? y + LEGEND_ROW : 0 };
}

/** Markup that also offers a drawing as a figure. */
export function withFigure({ markup }: Html, draw: () => Drawing): Html {
  return new Html(markup, [
    (subject) => {
      const { title: own, note, body, legend = [], ...size } = draw();
      const title = subject ? `${own}, ${subject}` : own;
      const width = Math.ceil(Math.max(size.width, 7.6 * (title + (note ?? '')).length + 3 * PADDING));
      const placed = placeLegend(legend, width);
      const height = Math.ceil(TITLE_HEIGHT + size.height + placed.height + PADDING);
      const svg = html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica,Arial,sans-serif">
<style>${new Html(PLOT_STYLE)}</style><rect width="100%" height="100%" fill="#fff"/>
<text x="${PADDING}" y="20" style="font-size:14px"><tspan class="label" font-weight="bold">${title}</tspan><tspan dx="8">${note}</tspan></text>
<g transform="translate(0,${TITLE_HEIGHT})">${body}</g><g transform="translate(0,${TITLE_HEIGHT + size.height + 2})">${placed.items}</g></svg>\n`;
      return { title: note ? `${title}: ${note}` : title, svg: svg.markup };
    },
  ]);
}
