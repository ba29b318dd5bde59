/** Hanna, "Bases for the whole sample symmetric filter banks using a complex allpass filter". */
import { checkNumber } from '../../core/checks.js';
import { checkOptions } from '../../core/options.js';
import type { WssBank } from '../../filters/bank.js';
import { wssCoefficients } from '../../filters/wss.js';
import { checkEven } from '../checks.js';
import {
  allZeros,
  chebyshevStart,
  levelRipples,
  polesFromZeros,
  type WssEquirippleOptions,
} from './equiripple-zeros.js';
import { hannaApplies, hannaRemez } from './hanna-remez.js';
import { checkWssOrder, designWssMaxflat } from './wss-maxflat.js';

/**
 * Hanna's whole-sample symmetric bank: the least passband ripple, and so the most stopband attenuation, that the order
 * allows beside the given vanishing moments. `describeFilters` reports both figures.
 *
 * @param options The `order`, the `moments` and the `passband` edge.
 * @throws DualtreeError if one of them is out of range.
 * @example
 * const bank = designWssEquiripple({ order: 6, moments: 2, passband: 0.4 });
 * describeFilters(bank).lowpasses[0].ripple.stopbandAttenuationDb.toFixed(1); // => '39.9'
 */
export function designWssEquiripple(options: WssEquirippleOptions): WssBank {
  checkOptions(options, ['order', 'moments', 'passband']);
  const order = checkWssOrder(options.order);
  const moments = checkEven('moments', options.moments, 0, order);
  const wanted = {
    order,
    moments,
    passband: checkNumber('passband, a fraction of pi,', options.passband, { min: 0.01, max: 0.49 }),
  };
  const design = { method: 'wss-equiripple', ...wanted };
  if (moments === order) return { ...designWssMaxflat({ order }), design };
  // Newton's iteration only polishes the last digits of Hanna's solution, and takes over where that has none to offer.
  const { zeros } = levelRipples(hannaApplies(wanted) ? hannaRemez(wanted) : chebyshevStart(wanted), wanted);
  const betas = polesFromZeros(allZeros(zeros, moments));
  return { kind: 'wss', design, a: wssCoefficients(betas), poles: betas.map((beta) => [0, beta]) };
}
