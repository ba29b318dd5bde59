/** Markup that is safe by construction: whatever is put into an `html` template is escaped, unless it is `Html`. */

/** A plot or a picture on its own. */
export interface Figure {
  readonly title: string;
  /** The text of a standalone SVG file. */
  readonly svg: string;
}

/** `subject` is what the page's heading says of the figure, and the figure alone would not. */
type Draw = (subject?: string) => Figure;

export class Html {
  /** `figures` draws those that the markup holds, when they are wanted. */
  constructor(
    readonly markup: string,
    readonly figures: readonly Draw[] = [],
  ) {}
}

/** `false` and `undefined` yield nothing, so that `condition && html` reads naturally. */
export type Content = Html | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
// Control characters but the line feed, and the marks that reorder the text around them.
const UNPRINTABLE = /(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === false || content === undefined) return '';
  if (typeof content === 'object') return content.map(render).join('');
  return String(content)
    .replace(UNPRINTABLE, '\ufffd')
    .replace(/[&<>"']/g, (mark) => ENTITIES[mark]);
}

export function figuresIn(content: Content): readonly Draw[] {
  if (content instanceof Html) return content.figures;
  return typeof content === 'object' ? content.flatMap(figuresIn) : [];
}

/** @example html`<td>${'a < b'}</td>`.markup // '<td>a &lt; b</td>' */
export function html(markup: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(
    markup.reduce((text, piece, i) => text + render(values[i - 1]) + piece),
    figuresIn(values),
  );
}
