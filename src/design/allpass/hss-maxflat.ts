/** The half-sample symmetric bank (13) of Zhang and Ge, from a real allpass (14) with a maximally flat delay. */
import { checkInteger } from '../../core/checks.js';
import { DualtreeError, quote } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import type { HssBank } from '../../filters/bank.js';
import { binomial, integerRoots } from '../../numeric/integer-roots.js';

export interface HssMaxflatOptions {
  /** The order N of the real allpass, 1 to 12. The bank has 2N + 1 vanishing moments. */
  readonly order: number;
  /** The paper's K: 0 to 2N, with 2N - K leaving 0 or 1 when divided by 4. */
  readonly delay: number;
}

/** The delays at which the magnitude falls monotonically, by the rule that follows (17). K and -K - 1 give the same. */
export function monotoneDelays(order: number): number[] {
  return Array.from({ length: 2 * order + 1 }, (_, delay) => delay).filter((delay) => (2 * order - delay) % 4 < 2);
}

function checkDelay(order: number, delay: number): void {
  const delays = monotoneDelays(order);
  if (delays.includes(delay)) return;
  const choices = `for order ${order}, delay must be one of ${delays.join(', ')}`;
  throw new DualtreeError(
    Number.isInteger(delay) && delay >= 0 && delay <= 2 * order
      ? `A delay of ${delay} puts a bump in the response: ${choices}.`
      : `A delay of ${quote(delay)} will not do: ${choices}.`,
  );
}

/** (17): a[n] = C(N, n) prod_(i = 1..n) (N - i - K/2 + 3/4) / (i + K/2 + 1/4), over their common denominator. */
function numerators(order: number, delay: number): bigint[] {
  return Array.from({ length: order + 1 }, (_, n) => {
    let product = BigInt(binomial(order, n));
    for (let i = 1; i <= order; i++)
      product *= BigInt(i <= n ? 4 * (order - i) - 2 * delay + 3 : 4 * i + 2 * delay + 1);
    return product;
  });
}

/**
 * The orthonormal IIR bank with a symmetric lowpass and an antisymmetric highpass, like Haar's but smooth.
 *
 * @param options The `order` of the allpass, and the `delay` K.
 * @throws DualtreeError, with the delays that work, for a delay that gives a bump in the response.
 * @example
 * designHssMaxflat({ order: 1, delay: 2 }).a[1].toFixed(4); // => '-0.1111'
 */
export function designHssMaxflat(options: HssMaxflatOptions): HssBank {
  checkOptions(options, ['order', 'delay']);
  const order = checkInteger('order', options.order, 1, 12);
  const { delay } = options;
  checkDelay(order, delay);
  const exact = numerators(order, delay);
  return {
    kind: 'hss',
    design: { method: 'hss-maxflat', order, delay },
    a: exact.map((numerator) => Number(numerator) / Number(exact[0])),
    delay,
    poles: integerRoots(exact),
  };
}
