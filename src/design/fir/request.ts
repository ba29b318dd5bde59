/** What the designers share at the door: checks on the way in, and the bank on the way out. */

import { DualtreeError, quote } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import type { OrthogonalFir } from '../../filters/bank.js';
import { checkEven } from '../checks.js';
import type { Solution } from './pool.js';

export const MAX_TAPS = 64;
/** Up to this length the homotopy can go through every system in a few seconds. */
export const MAX_LISTED_TAPS = 24;

const PARAMETERS = ['taps', 'moments', 'flatness', 'delay'];

/** Another FIR designer's parameter is no unrelated key: the result would silently lack what it asks for. */
export function checkParameters(options: object, names: readonly string[]): void {
  checkOptions(options, names);
  const given = Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [name]));
  const other = given.find((name) => PARAMETERS.includes(name) && !names.includes(name));
  if (other) throw new DualtreeError(`This design has no option ${quote(other)}. It takes ${names.join(', ')}.`);
}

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
