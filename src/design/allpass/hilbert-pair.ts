/**
 * Zhang and Ge, "Hilbert transform pairs of orthonormal symmetric wavelet bases using allpass filters". By (11) and (16)
 * the trees' phases meet the half-sample condition (5) exactly, so only the magnitudes need matching.
 */
import { checkInteger } from '../../core/checks.js';
import { checkOptions } from '../../core/options.js';
import type { HilbertPair } from '../../filters/bank.js';
import { magnitudeDifference } from '../../filters/properties/allpass-phase.js';
import { designHssMaxflat, monotoneDelays } from './hss-maxflat.js';
import { designWssMaxflat } from './wss-maxflat.js';

export interface HilbertPairOptions {
  /** The paper's N1, 1 to 8: half the order of the WSS bank. 2, 4 and 7 alias least for their cost. */
  readonly order: number;
}

/**
 * The maximally flat WSS bank of order 2 N1, with the HSS bank whose magnitude is nearest to it. Orders 1 to 4 are
 * the paper's Table 1.
 *
 * @param options The `order` N1.
 * @throws DualtreeError if the order is out of range.
 * @example
 * designHilbertPair({ order: 2 }).hss.delay; // => 3
 */
export function designHilbertPair(options: HilbertPairOptions): HilbertPair {
  checkOptions(options, ['order']);
  const order = checkInteger('order', options.order, 1, 8);
  const wss = designWssMaxflat({ order: 2 * order });
  // These two orders have one vanishing moment fewer, and one more, than the WSS bank.
  const { hss } = [order - 1, order]
    .filter((hssOrder) => hssOrder > 0)
    .flatMap((hssOrder) => monotoneDelays(hssOrder).map((delay) => designHssMaxflat({ order: hssOrder, delay })))
    .map((candidate) => ({ hss: candidate, difference: magnitudeDifference(wss, candidate) }))
    .reduce((best, next) => (next.difference < best.difference ? next : best));
  return { kind: 'hilbert-pair', design: { method: 'hilbert-pair', order }, wss, hss };
}
