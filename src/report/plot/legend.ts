import { type Content, type Html, html } from '../html.js';

export const KEY_HEIGHT = 10;

export interface LegendEntry {
  /** Words before the key, as at the faint end of a ramp of colours. */
  before?: string;
  /** SVG, `keyWidth` wide and `KEY_HEIGHT` high. */
  key: Content;
  keyWidth: number;
  label: string;
}

export function legendList(entries: readonly LegendEntry[]): Html {
  const items = entries.map(
    ({ before, key, keyWidth, label }) =>
      html`<li>${before && html`<span>${before}</span>`}<svg width="${keyWidth}" height="${KEY_HEIGHT}">${key}</svg>${label}</li>`,
  );
  return html`<ul class="legend">${items}</ul>`;
}
