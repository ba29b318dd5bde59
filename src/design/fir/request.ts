/** What the designers share at the door: checks on the way in, and the bank on the way out. */
import { DualtreeError, quote } from '../../core/errors.js';
import type { OrthogonalFir } from '../../filters/bank.js';
import type { Solution } from './pool.js';
import { type OnProgress, silent } from './progress.js';

export const MAX_TAPS = 64;
/** Up to this length the homotopy can go through every system in a few seconds. */
export const MAX_LISTED_TAPS = 24;

/** Checks that the options are an object with no misspelt name, and returns its progress callback. */
export function checkOptions(options: { onProgress?: OnProgress }, names: readonly string[]): OnProgress {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new DualtreeError(`The options must be an object such as { taps: 14 }, not ${quote(options)}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || name === 'onProgress' || names.includes(name)) continue;
    throw new DualtreeError(`This design has no option ${quote(name)}. It takes ${names.join(', ')}.`);
  }
  const { onProgress = silent } = options;
  if (typeof onProgress === 'function') return onProgress;
  throw new DualtreeError(`onProgress must be a function, not ${quote(onProgress)}.`);
}

export function checkTaps(taps: unknown, max: number, context = ''): number {
  if (typeof taps === 'number' && taps % 2 === 0 && taps >= 4 && taps <= max) return taps;
  throw new DualtreeError(`taps must be an even number from 4 to ${max}${context}, not ${quote(taps)}.`);
}

export function toBank(
  method: string,
  { h, delay }: Solution,
  moments: number,
  flatness: number,
  figures: Record<string, number | boolean>,
): OrthogonalFir {
  const design = { method, taps: h.length, moments, flatness, delay, ...figures };
  // Adding zero turns -0, which JSON cannot hold, into 0.
  return { kind: 'orthogonal-fir', design, lowpass: Array.from(h, (tap) => tap + 0) };
}

/** The error for a request without a solution. It claims that there is none only when that has been shown. */
export function noSolution(request: string, proven: boolean, alternatives: readonly string[]): DualtreeError {
  const verdict = proven
    ? `The design for ${request} has no real solution.`
    : `No real solution was found for ${request}, though the search is not exhaustive.`;
  const advice = alternatives.length > 0 ? `These have one: ${alternatives.join('; ')}.` : 'Try fewer moments.';
  return new DualtreeError(`${verdict} ${advice}`);
}
