/** What a filter bank is. Banks are plain data: they survive JSON and `structuredClone`. */
import type { Complex } from '../numeric/complex.js';
import type { CatalogName, FilterName } from './catalog.js';

export type { CatalogName, Complex, FilterName };

/** How a bank was made: the method, and its parameters under the names of the designer's options. */
export interface Design {
  readonly method: string;
  readonly [parameter: string]: string | number | boolean;
}

interface Described {
  /** The catalog name, where the bank has one. */
  readonly name?: string;
  readonly design?: Design;
}

/** An orthonormal FIR bank: for the DWT, or, with a quarter-sample delay, for the dual tree's later levels. */
export interface OrthogonalFir extends Described {
  readonly kind: 'orthogonal-fir';
  /** An even number of taps that sum to sqrt(2). This is PyWavelets' `rec_lo`: `db2` starts 0.483, 0.837. */
  readonly lowpass: readonly number[];
}

/** Two symmetric lowpass filters of odd length, each summing to 1: level 1 of the FIR dual tree. */
export interface BiorthogonalFir extends Described {
  readonly kind: 'biorthogonal-fir';
  readonly analysis: readonly number[];
  readonly synthesis: readonly number[];
}

/**
 * A biorthogonal FIR bank for the DWT: two lowpass filters that each sum to sqrt(2), of even or odd length. A checked
 * bank has them padded with zeros to one even length, as PyWavelets has.
 */
export interface BiorthogonalDwt extends Described {
  readonly kind: 'biorthogonal-dwt';
  /** PyWavelets' `dec_lo`. */
  readonly analysis: readonly number[];
  /** PyWavelets' `rec_lo`. */
  readonly synthesis: readonly number[];
}

/** A whole-sample symmetric bank, from one complex allpass of even order N. */
export interface WssBank extends Described {
  readonly kind: 'wss';
  /** The allpass coefficients a[0..N], with a[0] = 1. */
  readonly a: readonly number[];
  /** The N/2 poles [0, beta] inside the unit circle, by descending beta. The others are their reciprocals. */
  readonly poles: readonly Complex[];
}

/** A half-sample symmetric bank, from one real allpass of order N. */
export interface HssBank extends Described {
  readonly kind: 'hss';
  /** The allpass denominator a[0..N], with a[0] = 1. */
  readonly a: readonly number[];
  /** K in H(z) = (z^K A(z^2) + z^(-K-1) A(z^-2)) / sqrt(2). */
  readonly delay: number;
  /** All N poles by ascending radius: both of each conjugate pair, and those outside the unit circle too. */
  readonly poles: readonly Complex[];
}

/** Two allpass banks whose wavelets form a Hilbert pair: a dual tree, level 1 included. */
export interface HilbertPair extends Described {
  readonly kind: 'hilbert-pair';
  readonly wss: WssBank;
  readonly hss: HssBank;
}

export type FilterBank = OrthogonalFir | BiorthogonalFir | BiorthogonalDwt | WssBank | HssBank | HilbertPair;

/** A catalog name, a bank (or a parsed filter file), or the taps of an orthonormal lowpass. */
export type Filters = FilterName | FilterBank | ArrayLike<number>;
