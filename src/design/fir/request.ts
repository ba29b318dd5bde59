/** What the designers share at the door: checks on the way in, and the bank on the way out. */
import { DualtreeError } from '../../core/errors.js';
import type { OrthogonalFir } from '../../filters/bank.js';
import { checkEven } from '../checks.js';
import type { Solution } from './pool.js';

export const MAX_TAPS = 64;
/** Up to this length the homotopy can go through every system in a few seconds. */
export const MAX_LISTED_TAPS = 24;

export const checkTaps = (taps: unknown, max: number, context = ''): number => checkEven('taps', taps, 4, max, context);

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
