import { checkInteger } from '../../core/checks.js';
import { DualtreeError } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { over } from '../../numeric/complex.js';
import { modulus } from '../../numeric/polynomial.js';
import type { Filters, HilbertPair, OrthogonalFir } from '../bank.js';
import { resolveBank } from '../resolve.js';
import { allpassPhase } from './allpass-phase.js';
import { asDualTree, halfSampleError } from './asymmetry.js';
import { basisFunctions, type Curve, complexWaveletSpectrum } from './cascade.js';
import { firSpectrum, lowpassSpectrum, type Spectrum, treeSpectra } from './spectra.js';
import { delayAtDc, type Lowpass, type Role, type Tree, treesOf } from './trees.js';

export interface CurveOptions {
  /** The steps from 0 to pi: a power of two from 8 to 65536. The default is 512. */
  readonly intervals?: number;
}

/** A filter at each of `frequency`. Phase and group delay are NaN where the magnitude is too small to have them. */
export interface FrequencyResponse {
  /** With a passband gain of 1. */
  readonly magnitude: readonly number[];
  /** In radians, unwrapped from the passband, and without the jump of pi at each zero on the unit circle. */
  readonly phase: readonly number[];
  /** In samples. */
  readonly groupDelay: readonly number[];
}

export interface TreeCurves {
  readonly role: Role;
  readonly lowpass: FrequencyResponse;
  readonly highpass: FrequencyResponse;
  /** Allpass banks only: the angle whose cosine and sine are the two responses, in radians. */
  readonly allpassPhase?: readonly number[];
  /** Against time in samples. */
  readonly scaling: Curve;
  readonly wavelet: Curve;
}

export interface DualTreeCurves {
  /** |H2(w) - H1(w) exp(-j w / 2)| at each of `frequency`, for filters of gain sqrt(2). */
  readonly halfSampleError: readonly number[];
  /** |Psi1 + j Psi2| / 2 against frequency over pi, from -8 to 8. */
  readonly spectrum: Curve;
}

export interface BankCurves {
  /** As fractions of pi, from 0 to 1. */
  readonly frequency: readonly number[];
  /** One for a WSS or HSS bank, and two for any other. */
  readonly trees: readonly TreeCurves[];
  /** Present for an orthonormal FIR bank, taken as a Q-shift filter, and for a Hilbert pair. */
  readonly dualTree?: DualTreeCurves;
}

/** Below this magnitude, rounding shows in the group delay. */
const FAINT = 1e-9;
const SPECTRUM_SPAN = 8;

/** Moves each angle by whole periods to lie nearest to the one before it plus `advance`. */
function unwrap(angles: readonly number[], period: number, start: number, advance = 0): number[] {
  let expected = start;
  return angles.map((angle) => {
    const unwrapped = angle - period * Math.round((angle - expected) / period);
    if (!Number.isNaN(unwrapped)) expected = unwrapped;
    expected += advance;
    return unwrapped;
  });
}

/** The group delay from 0 to pi. */
function groupDelays(filter: Lowpass, intervals: number): number[] {
  if (filter.kind !== 'fir') return new Array<number>(intervals + 1).fill(delayAtDc(filter));
  const { taps, start } = filter;
  const plain = firSpectrum(taps, start, 2 * intervals);
  const ramped = firSpectrum(
    taps.map((tap, n) => (start + n) * tap),
    start,
    2 * intervals,
  );
  return plain.slice(0, intervals + 1).map((value, k) => over(ramped[k], value)[0]);
}

/** The response along `values`, which start in the passband and lie `step` radians apart. */
function response(values: Spectrum, delays: readonly number[], step: number, firstPhase: number): FrequencyResponse {
  const magnitude = values.map(modulus);
  const masked = (value: number, k: number): number => (magnitude[k] > FAINT ? value : Number.NaN);
  const angles = values.map(([re, im], k) => masked(Math.atan2(im, re), k));
  return { magnitude, phase: unwrap(angles, Math.PI, firstPhase, -step * delays[0]), groupDelay: delays.map(masked) };
}

/** The lowpass alone, for a caller that has no use for the cascade. */
export function lowpassResponse(filter: Lowpass, intervals: number): FrequencyResponse {
  const values = lowpassSpectrum(filter, 2 * intervals).slice(0, intervals + 1);
  return response(values, groupDelays(filter, intervals), Math.PI / intervals, 0);
}

function treeCurves(tree: Tree, omegas: readonly number[]): TreeCurves {
  const { role, lowpass: filter, partner, sign, lag } = tree;
  const intervals = omegas.length - 1;
  const lowpass = lowpassResponse(filter, intervals);
  const fromPi = response(
    treeSpectra(tree, 2 * intervals)
      .highpass.slice(0, intervals + 1)
      .reverse(),
    groupDelays(partner, intervals).map((delay) => lag - delay),
    -omegas[1],
    (sign < 0 ? Math.PI : 0) - lag * Math.PI,
  );
  const highpass = {
    magnitude: fromPi.magnitude.toReversed(),
    phase: fromPi.phase.toReversed(),
    groupDelay: fromPi.groupDelay.toReversed(),
  };
  const angle = filter.kind !== 'fir' && {
    allpassPhase: unwrap(
      omegas.map((omega) => allpassPhase(filter, omega)),
      2 * Math.PI,
      0,
    ),
  };
  return { role, lowpass, highpass, ...angle, ...basisFunctions(tree) };
}

function dualTreeCurves(bank: OrthogonalFir | HilbertPair, omegas: readonly number[]): DualTreeCurves {
  const { x, y } = complexWaveletSpectrum(treesOf(bank));
  const shown = (_: number, i: number): boolean => Math.abs(x[i]) <= SPECTRUM_SPAN;
  return {
    halfSampleError: omegas.map((omega) => halfSampleError(bank, omega)),
    spectrum: { x: x.filter(shown), y: y.filter(shown) },
  };
}

/**
 * A bank's responses, scaling functions and wavelets, as plain arrays to plot.
 *
 * @param filters A catalog name, a bank, or the taps of an orthonormal lowpass.
 * @param options The number of `intervals` in frequency.
 * @throws DualtreeError if that is no valid bank, or `intervals` no power of two.
 * @example
 * const { frequency, trees } = filterCurves('haar', { intervals: 8 });
 * [frequency[4], trees[0].lowpass.magnitude[4].toFixed(4)]; // => [ 0.5, '0.7071' ]
 */
export function filterCurves(filters: Filters, options?: CurveOptions): BankCurves {
  const bank = resolveBank(filters);
  checkOptions(options ?? {}, ['intervals']);
  const intervals = checkInteger('intervals', options?.intervals ?? 512, 8, 2 ** 16);
  if (!Number.isInteger(Math.log2(intervals)))
    throw new DualtreeError(`intervals must be a power of two, not ${intervals}.`);
  const frequency = Array.from({ length: intervals + 1 }, (_, k) => k / intervals);
  const omegas = frequency.map((fraction) => fraction * Math.PI);
  const pair = asDualTree(bank);
  return {
    frequency,
    trees: treesOf(bank).map((tree) => treeCurves(tree, omegas)),
    ...(pair && { dualTree: dualTreeCurves(pair, omegas) }),
  };
}
