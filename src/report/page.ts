/** The page and its plain parts. A report is one file: it runs no script and asks for nothing. */
import { type Content, Html, html } from './html.js';
import { STYLE } from './style.js';

const POLICY = "default-src 'none'; img-src data:; media-src data:; style-src 'unsafe-inline'";

export interface Heading {
  /** What sort of report it is, such as `Shift invariance`. */
  kind: string;
  /** What it is about, such as a file's name. */
  title: string;
  lead?: Content;
}

/** A path may break after its separators, so that it need not break within a word. */
function breakable(title: string): Html[] {
  return title.split(/(?<=[/\\_,]|-(?=\p{L}))/u).map((part, i) => html`${i > 0 && html`<wbr>`}${part}`);
}

/** The text of a whole HTML file. */
export function page({ kind, title, lead }: Heading, ...body: Content[]): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${title} · ${kind}</title>
<style>${new Html(STYLE)}</style>
</head>
<body><main>
<header><p class="kind">dualtree · ${kind}</p><h1>${breakable(title)}</h1>${lead && html`<p class="lead">${lead}</p>`}</header>
${body}
</main></body>
</html>
`.markup;
}

export function section(title: string, ...body: Content[]): Html {
  return html`<section><h2>${breakable(title)}</h2>${body}</section>\n`;
}

/** The section of one channel among several, whose name goes with its figures when they are saved. */
export function channelSection(name: string, ...body: Content[]): Html {
  const { markup, figures } = section(name, ...body);
  return new Html(
    markup,
    figures.map((draw) => () => draw(name)),
  );
}

export function paragraph(...text: Content[]): Html {
  return html`<p>${text}</p>`;
}

/** A row of headline figures, each under its name. Those that are undefined are left out. */
export function facts(entries: Record<string, string | number | undefined>): Html {
  const given = Object.entries(entries).filter(([, value]) => value !== undefined);
  return html`<dl class="facts">${given.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

export function verdict(passed: boolean, reason: string): Html {
  const [state, word] = passed ? ['passed', 'Passed.'] : ['failed', 'Failed.'];
  return html`<p class="verdict ${state}"><strong>${word}</strong> ${reason}</p>`;
}

/** Plots or players side by side, and one under another on a phone. */
export function grid(items: readonly Content[], columns = 2): Html {
  return html`<div class="grid" style="--columns:${columns};--narrow:1">${items}</div>`;
}

/** Pictures close together, with `narrow` of them to a row on a phone. */
export function tiles(items: readonly Content[], columns: number, narrow = Math.min(columns, 2)): Html {
  return html`<div class="grid tiles" style="--columns:${columns};--narrow:${narrow}">${items}</div>`;
}

export function caption(title: string, note?: string): Html {
  return html`<figcaption>${title}${note && html` <span>${note}</span>`}</figcaption>`;
}

export interface TableOptions {
  /** An `l` or an `r` per column. By default the first is set left and the others right. */
  align?: string;
  title?: string;
}

export function table(
  header: readonly string[],
  rows: readonly (readonly Content[])[],
  { align = 'l', title }: TableOptions = {},
): Html {
  const side = (column: number): Content => align[column] === 'l' && html` class="l"`;
  const cell = (content: Content, column: number): Html =>
    align[column] === 'l' ? html`<td class="l"><span>${content}</span></td>` : html`<td>${content}</td>`;
  const head = header.map((name, column) => html`<th scope="col"${side(column)}>${name}</th>`);
  const body = rows.map((row) => html`<tr>${row.map(cell)}</tr>`);
  return html`<div class="scroll"><table>${title && html`<caption>${title}</caption>`}
<thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}
