import { type Content, type Figure, figuresIn } from './html.js';
import { type Heading, page } from './page.js';

/** A result in words and pictures. Nothing is drawn until it is asked for. */
export interface Report {
  /** What the command prints. */
  readonly text: string;
  /** A self-contained page, which runs no script and loads nothing. */
  html(): string;
  /** The page's plots and pictures, each as standalone SVG. */
  figures(): Figure[];
}

export function createReport(text: string, heading: Heading, draw: () => Content): Report {
  let body: Content;
  const drawn = (): Content => {
    body ??= draw();
    return body;
  };
  return { text, html: () => page(heading, drawn()), figures: () => figuresIn(drawn()).map((figure) => figure()) };
}
