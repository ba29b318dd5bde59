import { convolve, largestMagnitude } from '../numeric/polynomial.js';
import type { FilterBank } from './bank.js';

/** Admits taps that were printed to eight decimals. */
export const MAX_DEFECT = 1e-7;

/** How far the even lags of a centred product filter, times `scale`, are from a unit impulse. */
function halfbandDefect(product: readonly number[], scale: number): number {
  const centre = (product.length - 1) / 2;
  return largestMagnitude(product.map((tap, i) => ((i - centre) % 2 === 0 ? scale * tap - (i === centre ? 1 : 0) : 0)));
}

/**
 * The bank's own reconstruction defect: the largest error in an impulse that one level, in exact arithmetic, splits and
 * merges. For an orthonormal FIR bank it is the largest of |sum h[n] h[n + 2k] - delta[k]|. An allpass bank has none,
 * however its poles are rounded.
 */
export function bankDefect(bank: FilterBank): number {
  if (bank.kind === 'orthogonal-fir') return halfbandDefect(convolve(bank.lowpass, [...bank.lowpass].reverse()), 1);
  if (bank.kind === 'biorthogonal-fir') return halfbandDefect(convolve(bank.analysis, bank.synthesis), 2);
  if (bank.kind === 'biorthogonal-dwt') return halfbandDefect(convolve(bank.analysis, bank.synthesis), 1);
  return 0;
}
