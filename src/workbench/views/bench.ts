import type { Session } from '../client/session.js';
import type { Whole } from '../hooks/whole.js';
import type { Span } from '../model/file.js';
import type { Recipe } from '../model/settings.js';
import type { Choosing } from '../parts/bank-choice.js';

/** What the views of an open file share. */
export interface Bench extends Choosing {
  session: Session;
  /** Of the view that is shown. */
  recipe?: Recipe;
  whole: Whole;
  part: number;
  setPart(part: number): void;
  /** The stretch of a signal that is in view. */
  span: Span;
  setSpan(span: Span): void;
}
