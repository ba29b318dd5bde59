/** A Q-shift lowpass delays by a quarter of a sample less than its middle; its reverse, by a quarter more. */

import { sum } from '../numeric/polynomial.js';
import type { FilterBank, OrthogonalFir } from './bank.js';
import { seal } from './seal.js';

/** How many samples before the middle of the filter the centroid of these weights lies. */
function lead(weights: readonly number[]): number {
  const middle = (weights.length - 1) / 2;
  return sum(weights.map((weight, n) => (middle - n) * weight)) / sum(weights);
}

/** The resolved bank the way round that the dual tree needs. The other way reconstructs too, but aliases badly. */
export function orientQshift(bank: OrthogonalFir): OrthogonalFir {
  // The margin leaves a filter whose delay is its middle alone, whatever the rounding.
  if (lead(bank.lowpass) > -1e-9) return bank;
  const design = bank.design && { design: { ...bank.design, reversed: !bank.design.reversed } };
  return seal({ kind: bank.kind, ...design, lowpass: [...bank.lowpass].reverse() });
}

/** A warning if the bank is an orthonormal FIR filter that will not make the dual tree shift invariant. */
export function qshiftWarning(bank: FilterBank): string | undefined {
  if (bank.kind !== 'orthogonal-fir') return undefined;
  const { lowpass } = orientQshift(bank);
  const atDc = lead(lowpass);
  // The centroid of the energy is the group delay averaged over the band. It catches what DC alone would miss.
  const overBand = lead(lowpass.map((tap) => tap * tap));
  // Kingsbury's filters lead by 0.17 to 0.49 at DC.
  if (atDc >= 0.1 && atDc <= 0.5 && Math.abs(overBand - 0.25) <= 0.125) return undefined;
  return (
    `The filter's delay is no quarter shift: it lies ${Math.abs(atDc).toFixed(2)} samples from the middle at DC and ` +
    `${Math.abs(overBand).toFixed(2)} over the band, not 0.25. The dual tree will reconstruct, but will not be shift ` +
    'invariant. Use qshift_b, or `dualtree design qshift-flat`.'
  );
}
