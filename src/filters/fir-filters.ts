/** A single-tree FIR bank as four filters, in the convention of PyWavelets and MATLAB. */
import type { BiorthogonalDwt, FilterBank, OrthogonalFir } from './bank.js';

export type FirBank = OrthogonalFir | BiorthogonalDwt;

/** All four have the same even length m, and are convolved with the signal. Analysis then synthesis delays by m - 1. */
export interface FirFilters {
  /** PyWavelets' `dec_lo` and `dec_hi`. */
  readonly analysis: FilterPair;
  /** PyWavelets' `rec_lo` and `rec_hi`. */
  readonly synthesis: FilterPair;
}

export type FilterPair = readonly [low: readonly number[], high: readonly number[]];

export function isFirBank(bank: FilterBank): bank is FirBank {
  return bank.kind === 'orthogonal-fir' || bank.kind === 'biorthogonal-dwt';
}

/** Each highpass is the other side's lowpass with every other sign turned, which cancels the aliasing. */
export function firFilters(bank: FirBank): FirFilters {
  const [analysis, synthesis] =
    bank.kind === 'orthogonal-fir' ? [bank.lowpass.toReversed(), bank.lowpass] : [bank.analysis, bank.synthesis];
  return {
    analysis: [analysis, synthesis.map((tap, n) => (n % 2 === 0 ? -tap : tap))],
    synthesis: [synthesis, analysis.map((tap, n) => (n % 2 === 0 ? tap : -tap))],
  };
}
