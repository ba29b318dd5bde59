import { DualtreeError, quote } from '../../core/errors.js';
import type { WssBank } from '../../filters/bank.js';
import { wssCoefficients } from '../../filters/wss.js';
import {
  allZeros,
  chebyshevStart,
  levelRipples,
  polesFromZeros,
  type WssEquirippleOptions,
} from './equiripple-zeros.js';
import { hannaApplies, hannaRemez } from './hanna-remez.js';
import { checkEven, checkWssOrder, designWssMaxflat } from './wss-maxflat.js';

function checkPassband(passband: unknown): number {
  if (typeof passband === 'number' && passband >= 0.01 && passband <= 0.49) return passband;
  throw new DualtreeError(`passband must be a fraction of pi from 0.01 to 0.49, not ${quote(passband)}.`);
}

/**
 * Hanna's whole-sample symmetric bank: the least passband ripple, and so the most stopband attenuation, that the order
 * allows beside the given vanishing moments. `describeFilters` reports both figures.
 *
 * @example designWssEquiripple({ order: 6, moments: 2, passband: 0.4 }) // 39.9 dB down from 0.6 pi
 */
export function designWssEquiripple(options: WssEquirippleOptions): WssBank {
  const order = checkWssOrder(options?.order);
  const moments = checkEven('moments', options.moments, 0, order);
  const wanted = { order, moments, passband: checkPassband(options.passband) };
  const design = { method: 'wss-equiripple', ...wanted };
  if (moments === order) return { ...designWssMaxflat({ order }), design };
  // Newton's iteration only polishes the last digits of Hanna's solution, and takes over where that has none to offer.
  const { zeros } = levelRipples(hannaApplies(wanted) ? hannaRemez(wanted) : chebyshevStart(wanted), wanted);
  const betas = polesFromZeros(allZeros(zeros, moments));
  return { kind: 'wss', design, a: wssCoefficients(betas), poles: betas.map((beta) => [0, beta]) };
}
