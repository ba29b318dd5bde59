import { DualtreeError, quote } from '../core/errors.js';

/** Taps, orders and moments come in pairs. `context` says when the range holds, as in ` with a free delay`. */
export function checkEven(name: string, value: unknown, min: number, max: number, context = ''): number {
  if (typeof value === 'number' && value % 2 === 0 && value >= min && value <= max) return value;
  throw new DualtreeError(`${name} must be an even number from ${min} to ${max}${context}, not ${quote(value)}.`);
}
