import { type Extension, entryOf, roundUp, ZERO } from '../extension.js';

/** The stored samples along one axis that a tile holds, and how they fill the window that an operator sees. */
export interface Span {
  /** The axis's stored length. */
  readonly length: number;
  /** Start and count of each run of stored samples, in pairs. The tile holds them back to back. */
  readonly runs: readonly number[];
  /** Samples in all runs. */
  readonly size: number;
  readonly window: number;
  /** The row of the window where the stored samples begin, if they lie in it back to back. */
  readonly offset: number | undefined;
  /** Which sample each row of the window is, as ../kernels/rows.ts reads it, unless one run says it all. */
  readonly table: Int32Array | undefined;
  /** For each weighted term of the boundary: its row of the window, its sample in the tile, and its weight. */
  readonly terms: Int32Array | undefined;
  /** The same samples in an array of half the length, for a dual tree's bands. */
  half: Span | undefined;
}

function span(
  length: number,
  runs: number[],
  window: number,
  offset?: number,
  table?: Int32Array,
  terms?: Int32Array,
): Span {
  let size = 0;
  for (let i = 1; i < runs.length; i += 2) size += runs[i];
  return { length, runs, size, window, offset, table, terms, half: undefined };
}

export function halvedSpan(whole: Span): Span {
  whole.half ??= span(
    whole.length / 2,
    whole.runs.map((value) => value / 2),
    whole.window / 2,
  );
  return whole.half;
}

/** What a span holds past the end of an earlier one, if the two are single runs that overlap. */
export function spanAfter(earlier: Span, whole: Span): Span | undefined {
  if (earlier.runs.length !== 2 || whole.runs.length !== 2) return undefined;
  const [start, end] = [earlier.runs[0] + earlier.size, whole.runs[0] + whole.size];
  const overlaps = earlier.runs[0] <= whole.runs[0] && whole.runs[0] < start && start < end;
  return overlaps ? span(whole.length, [start, end - start], end - start) : undefined;
}

/** The part of a window that is stored. */
export function croppedSpan(
  { length, shift }: Pick<Extension, 'length' | 'shift'>,
  start: number,
  window: number,
): Span {
  const from = Math.max(0, start - shift);
  const count = Math.min(length, start - shift + window) - from;
  return count > 0 ? span(length, [from, count], window, from + shift - start) : span(length, [], window, 0);
}

/** Every stored sample that a window shows, in whole pairs if `granule` is 2. */
export function extendedSpan(view: Extension, start: number, window: number, granule: number): Span {
  const from = start - view.shift;
  if (from >= 0 && from + window <= view.length) {
    const offset = from % granule;
    return span(view.length, [from - offset, roundUp(window + offset, granule)], window, 0 - offset);
  }
  const sources = new Int32Array(window);
  for (let i = 0; i < window; i++) sources[i] = view.source(from + i);
  const weighted = view.terms.flatMap(({ source, weight }) =>
    Array.from(sources, (_, row) => ({ row, source: source(from + row), weight: weight(from + row) })).filter(
      (term) => term.weight !== 0,
    ),
  );
  const shown = weighted.length > 0 ? Int32Array.from([...sources, ...weighted.map(({ source }) => source)]) : sources;
  const runs = runsOf(shown.toSorted(), granule);
  const table = sources.map((source, i) => entryOf(source === ZERO ? ZERO : rank(runs, source), view, from + i));
  const inPlace = runs.length === 2 && runs[0] >= from && runs[0] + runs[1] <= from + window;
  const terms = weighted.flatMap(({ row, source, weight }) => [row, rank(runs, source), weight]);
  const offset = inPlace ? runs[0] - from : undefined;
  return span(view.length, runs, window, offset, table, terms.length > 0 ? Int32Array.from(terms) : undefined);
}

function runsOf(sorted: Int32Array, granule: number): number[] {
  const runs: number[] = [];
  let end = -1;
  for (const source of sorted) {
    if (source === ZERO || source < end) continue;
    const start = source - (source % granule);
    if (start === end) runs[runs.length - 1] += granule;
    else runs.push(start, granule);
    end = start + granule;
  }
  return runs;
}

/** Where in the tile a stored sample lies. */
function rank(runs: readonly number[], index: number): number {
  let skipped = 0;
  let run = 0;
  for (; index >= runs[run] + runs[run + 1]; run += 2) skipped += runs[run + 1];
  return skipped + index - runs[run];
}
