/** A signal at the size of a plot: its least and greatest value under each column. */
import type { Samples } from '../../index.js';
import type { Span } from '../model/file.js';

export interface Envelope {
  /** The first column's first sample. */
  from: number;
  /** The samples under a column. */
  step: number;
  least: Float64Array;
  most: Float64Array;
}

/** The samples under a column of an overview. */
export const GRAIN = 256;

function empty(from: number, step: number, count: number): Envelope {
  return { from, step, least: new Float64Array(count).fill(Infinity), most: new Float64Array(count).fill(-Infinity) };
}

/** Columns start at multiples of the step, so that they do not shimmer as the view moves. */
export function columnsFor([from, to]: Span, columns: number): Envelope {
  const exact = Math.max(1, Math.floor((to - from) / columns));
  const step = exact < GRAIN ? exact : GRAIN * Math.round(exact / GRAIN);
  const first = step * Math.floor(from / step);
  return empty(first, step, Math.ceil((to - first) / step));
}

/** An envelope of a whole signal, from which any wider columns can be had without its samples. */
export const overviewFor = (length: number): Envelope => empty(0, GRAIN, Math.ceil(length / GRAIN));

/** Sets the columns that start within `data`, whose first sample has the index `start`. */
export function fill(envelope: Envelope, data: Samples, start = 0): Envelope {
  const { from, step, least, most } = envelope;
  for (let column = Math.max(0, Math.ceil((start - from) / step)); column < least.length; column++) {
    const first = from + column * step - start;
    if (first >= data.length) break;
    let low = data[first];
    let high = low;
    for (let i = first + 1, end = Math.min(data.length, first + step); i < end; i++) {
      if (data[i] < low) low = data[i];
      if (data[i] > high) high = data[i];
    }
    least[column] = low;
    most[column] = high;
  }
  return envelope;
}

export function fillFromOverview(envelope: Envelope, overview: Envelope): Envelope {
  const { from, step, least, most } = envelope;
  const end = Math.min(overview.least.length, (from + least.length * step) / GRAIN);
  for (let i = from / GRAIN; i < end; i++) {
    const column = Math.floor((i * GRAIN - from) / step);
    least[column] = Math.min(least[column], overview.least[i]);
    most[column] = Math.max(most[column], overview.most[i]);
  }
  return envelope;
}
