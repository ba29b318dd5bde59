/** What every function does with the keys of its options. */
import { DualtreeError, quote } from './errors.js';

/** Hears how far long work has come, from 0 to 1. */
export type OnProgress = (fraction: number) => void;

export interface ProgressOptions {
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  onProgress?: OnProgress;
}

/** An `AbortSignal`, as much of it as is used. The types then need neither the DOM's nor Node's. */
export interface Abortable {
  readonly aborted: boolean;
  throwIfAborted(): void;
}

/** The options of work that is long and asynchronous. */
export interface JobOptions {
  /**
   * Called now and then with the share of the work that is done, from 0 to 1, and for streamed audio with the seconds
   * that are. The share stays 0 for a pipe of unknown length.
   */
  onProgress?: (fraction: number, seconds?: number) => void;
  /** Aborting it rejects the job's promise, and leaves no output. */
  signal?: Abortable;
}

export interface ThreadOptions {
  /** The most threads to work on. The default is one for each core. The result does not depend on it. */
  threads?: number;
}

/** What other libraries call our options. */
const FOREIGN_NAMES: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ['level', 'levels'],
  ['nlevels', 'levels'],
  ['maxlevel', 'levels'],
  ['filter', 'filters'],
  ['wavelet', 'filters'],
  ['qshift', 'filters'],
  ['biort', 'first'],
  ['mode', 'boundary'],
  ['dtype', 'precision'],
  ['axis', 'axes'],
]);

/** Two real words of fewer letters, such as rate and race, are too often one slip apart. */
const SHORTEST_TO_MISSPELL = 5;

/** The letters to add, drop, replace or swap with a neighbour to turn one word into the other. */
export function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row.push(Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, replaced, swapped));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

function misspells(key: string, name: string): boolean {
  if (Math.abs(key.length - name.length) > 1) return false;
  const [typed, meant] = [key.toLowerCase(), name.toLowerCase()];
  if (typed === meant) return true;
  if (typed[0] !== meant[0] || editDistance(typed, meant) > 1) return false;
  // A key that stands for a thing of its own, as share does beside shape, has one letter replaced.
  const swapped = [...typed].sort().join() === [...meant].sort().join();
  return swapped || (meant.length >= SHORTEST_TO_MISSPELL && (typed.length !== meant.length || meant.length > 6));
}

/**
 * Refuses options that are no object, or that have a key which is meant for one of `names` and would be ignored.
 * Unrelated keys pass, so that one object can serve several functions. `lacking` has another library's options that
 * would change the result, each with what to do instead.
 */
export function checkOptions(
  options: unknown,
  names: readonly string[],
  lacking: Readonly<Record<string, string>> = {},
): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new DualtreeError(`The options must be an object, such as { ${names[0]}: ... }, not ${quote(options)}.`);
  for (const key in options) {
    const value = (options as Record<string, unknown>)[key];
    if (value === undefined) continue;
    if (key === 'onProgress' && typeof value !== 'function')
      throw new DualtreeError(`onProgress must be a function, not ${quote(value)}.`);
    if (names.includes(key)) continue;
    if (Object.hasOwn(lacking, key)) throw new DualtreeError(`There is no option ${key}: ${lacking[key]}.`);
    const meant = names.find((name) => FOREIGN_NAMES.get(key) === name || misspells(key, name));
    if (meant && !(meant in options)) throw new DualtreeError(`There is no option ${key}: it is called ${meant}.`);
  }
}
