/** Checks at the door. Each returns the value that it passed, or says what is expected and what arrived. */
import { DualtreeError, quote } from './errors.js';

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new DualtreeError(`${name} must be a whole number from ${min} to ${max}, not ${quote(value)}.`);
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new DualtreeError(`${name} must be one of ${choices.join(', ')}, not ${quote(value)}.`);
}

/** `min` and `max` are allowed themselves, and `above` is not. */
export interface Range {
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
}

/** A finite number within a range. */
export function checkNumber(name: string, value: unknown, { min, above, max }: Range = {}): number {
  const finite = typeof value === 'number' && Number.isFinite(value);
  if (finite && value >= (min ?? value) && value > (above ?? -Infinity) && value <= (max ?? value)) return value;
  let expected = 'a finite number';
  if (above !== undefined)
    expected = max === undefined ? `a number above ${above}` : `above ${above} and at most ${max}`;
  else if (min !== undefined) expected = `a number from ${min} ${max === undefined ? 'up' : `to ${max}`}`;
  throw new DualtreeError(`${name} must be ${expected}, not ${quote(value)}.`);
}
