/**
 * Zhang and Yoshikawa, "Design of symmetric orthonormal wavelet filters using a single complex allpass filter": the
 * bank (2) of the allpass (8) that is maximally flat, (18). Their linear equations (26) have the closed solution that
 * Zhang and Ge give as (12).
 */
import { checkOptions } from '../../core/options.js';
import type { WssBank } from '../../filters/bank.js';
import { binomial } from '../../numeric/integer-roots.js';
import { checkEven } from '../checks.js';

export interface WssMaxflatOptions {
  /** The order N of the complex allpass, and so the number of vanishing moments: even, 2 to 32. */
  readonly order: number;
}

export const checkWssOrder = (order: unknown): number => checkEven('order', order, 2, 32);

/** tan(eta / 2). Of the constant phases that Hanna's (20) allows, pi/4 (N/2 even) and -3 pi/4 make the highpass positive. */
export const tanHalfEta = (order: number): number => (order % 4 === 0 ? Math.tan(Math.PI / 8) : -1 - Math.SQRT2);

/**
 * The orthonormal, exactly symmetric IIR bank with the most vanishing moments for its order.
 *
 * @param options The `order` of the allpass.
 * @throws DualtreeError if the order is odd or out of range.
 * @example
 * designWssMaxflat({ order: 2 }).a.map((value) => value.toFixed(3)); // => [ '1.000', '4.828', '1.000' ]
 */
export function designWssMaxflat(options: WssMaxflatOptions): WssBank {
  checkOptions(options, ['order']);
  const order = checkWssOrder(options.order);
  return {
    kind: 'wss',
    design: { method: 'wss-maxflat', order },
    a: Array.from({ length: order + 1 }, (_, n) => binomial(order, n) * (n % 2 === 0 ? 1 : -tanHalfEta(order))),
    // The j beta of Zhang and Yoshikawa's (7), which here has no quadruplets.
    poles: Array.from({ length: order / 2 }, (_, k) => [
      0,
      Math.tan(((2 * order - 8 * k - 5) * Math.PI) / (8 * order)),
    ]),
  };
}
