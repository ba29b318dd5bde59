/** Zhang and Yoshikawa's maximally flat whole-sample symmetric bank, in closed form. */
import { DualtreeError, quote } from '../../core/errors.js';
import type { WssBank } from '../../filters/bank.js';
import { binomial } from '../../numeric/integer-roots.js';

export interface WssMaxflatOptions {
  /** The order N of the complex allpass, and so the number of vanishing moments: even, 2 to 32. */
  readonly order: number;
}

export function checkEven(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && value % 2 === 0 && value >= min && value <= max) return value;
  throw new DualtreeError(`${name} must be an even number from ${min} to ${max}, not ${quote(value)}.`);
}

export const checkWssOrder = (order: unknown): number => checkEven('order', order, 2, 32);

/** tan(eta / 2), for the constant phase eta that makes the highpass positive: pi/4 if N/2 is even, else -3 pi/4. */
export const tanHalfEta = (order: number): number => (order % 4 === 0 ? Math.tan(Math.PI / 8) : -1 - Math.SQRT2);

/**
 * The orthonormal, exactly symmetric IIR bank with the most vanishing moments for its order.
 *
 * @example designWssMaxflat({ order: 2 }).a // [1, 4.828..., 1]
 */
export function designWssMaxflat(options: WssMaxflatOptions): WssBank {
  const order = checkWssOrder(options?.order);
  return {
    kind: 'wss',
    design: { method: 'wss-maxflat', order },
    a: Array.from({ length: order + 1 }, (_, n) => binomial(order, n) * (n % 2 === 0 ? 1 : -tanHalfEta(order))),
    poles: Array.from({ length: order / 2 }, (_, k) => [
      0,
      Math.tan(((2 * order - 8 * k - 5) * Math.PI) / (8 * order)),
    ]),
  };
}
