import { modulus, sum } from '../../numeric/polynomial.js';
import { maximum } from '../../numeric/search.js';
import type { Design, FilterBank, Filters, HilbertPair, OrthogonalFir, WssBank } from '../bank.js';
import { bankDefect, MAX_DEFECT } from '../defect.js';
import { isFirBank } from '../fir-filters.js';
import { qshiftWarning } from '../qshift.js';
import { resolveBank } from '../resolve.js';
import { allpassPhase, magnitudeDifference } from './allpass-phase.js';
import { asDualTree, asymmetry, halfSampleError } from './asymmetry.js';
import { complexWaveletSpectrum, leakageDb } from './cascade.js';
import { allpassMoments, canDeflate, zerosAtNyquist } from './moments.js';
import { sobolevExponent } from './sobolev.js';
import { lowpassSpectrum } from './spectra.js';
import { delayAtDc, type FirLowpass, type Lowpass, poleRadius, type Role, type Tree, treesOf } from './trees.js';
import { lowpassPoles, lowpassZeros, type Root, trim } from './zeros.js';

export interface RippleSummary {
  /** The passband edge as a fraction of pi. The stopband starts at 1 - passband. */
  readonly passband: number;
  /** Hanna's ripple: the peak of |tan(theta / 2)| in the passband. */
  readonly delta: number;
  readonly passbandRippleDb: number;
  readonly stopbandAttenuationDb: number;
}

export interface LowpassSummary {
  readonly role: Role;
  /** FIR only. */
  readonly taps?: number;
  /** The order of the allpass. Allpass only. */
  readonly order?: number;
  /** The radius of the allpass's slowest pole: the nearer to 1, the longer it rings. Allpass only. */
  readonly poleRadius?: number;
  /** The zeros at z = -1, to the accuracy of the coefficients. Most Q-shift filters only come close to one. */
  readonly vanishingMoments: number;
  /** The gain at pi, where the passband's is 1. */
  readonly nyquistGain: number;
  /** The group delay at DC in samples: from the first tap, but from the centre for a level-1 pair or an allpass bank. */
  readonly delay: number;
  /** The largest difference in response from the filter's own mirror image about `delay`. 0 for a symmetric filter. */
  readonly asymmetry: number;
  /** The share of the energy that lies above 2 pi / 3, in dB. */
  readonly stopbandEnergyDb: number;
  /**
   * The Sobolev exponent of the scaling function. A gain at pi under 0.001 counts as a zero here. FIR only, and absent
   * where the filter has so many vanishing moments (from 20) that float64 cannot divide them out.
   */
  readonly sobolev?: number;
  /** Equiripple designs only. */
  readonly ripple?: RippleSummary;
  /** Only those at z = -1, for a FIR filter that has no `sobolev`. */
  readonly zeros: readonly Root[];
  readonly poles: readonly Root[];
}

export interface DualTreeSummary {
  /** The peak of |H2(w) - H1(w) exp(-j w / 2)|, for filters of gain sqrt(2). */
  readonly halfSampleError: number;
  /** The peak difference of the trees' magnitudes, at a passband gain of 1. A FIR bank has none. */
  readonly magnitudeDifference: number;
  /** The share of the complex wavelet's energy on the wrong side of its spectrum, in dB. */
  readonly leakageDb: number;
  /** Present if the filter's delay is no quarter shift. */
  readonly warning?: string;
}

export interface BankSummary {
  readonly name?: string;
  readonly kind: FilterBank['kind'];
  readonly design?: Design;
  /** The error in orthonormality, or in biorthogonality. An allpass bank has none, however its poles are rounded. */
  readonly defect: number;
  /** Two for a biorthogonal bank or a Hilbert pair, and otherwise one. */
  readonly lowpasses: readonly LowpassSummary[];
  /** Present for an orthonormal FIR bank, taken as a Q-shift filter, and for a Hilbert pair. */
  readonly dualTree?: DualTreeSummary;
}

const GRID = 2 ** 13;
const NEARLY_ZERO = 1e-3;
/** Beyond this, a moment that does not vanish can be too small to tell from one that does. The design knows better. */
const MOST_COUNTABLE_MOMENTS = 30;

/** Enough points to find every peak in the response of so many taps. */
const searchPoints = (taps: number): number => Math.max(512, 4 * taps);

/** The lowpass filters that differ by more than a reversal. */
export const distinctTrees = (bank: FilterBank): Tree[] => treesOf(bank).filter(({ role }) => role !== 'reverse');

/** The zeros that align a biorthogonal bank's two filters are no part of either. */
export const tapCount = ({ taps }: FirLowpass, bank: FilterBank): number =>
  (bank.kind === 'biorthogonal-dwt' ? trim(taps) : taps).length;

export function vanishingMoments(filter: Lowpass, bank: FilterBank): number {
  if (filter.kind !== 'fir') return allpassMoments(filter);
  // The defect shows how coarsely the taps were rounded.
  const counted = zerosAtNyquist(trim(filter.taps), 1e-10 + 20 * Math.min(bankDefect(bank), MAX_DEFECT));
  const designed = bank.design?.moments;
  return counted > MOST_COUNTABLE_MOMENTS && Number.isInteger(designed) && Number(designed) > MOST_COUNTABLE_MOMENTS
    ? Math.min(counted, Number(designed))
    : counted;
}

function describeRipple(bank: WssBank): { ripple?: RippleSummary } {
  const passband = bank.design?.passband;
  if (typeof passband !== 'number' || !(passband > 0 && passband < 0.5)) return {};
  const error = (omega: number): number => Math.abs(Math.tan(allpassPhase(bank, omega) / 2));
  const delta = Math.max(maximum(error, 0, passband * Math.PI).value, Number.EPSILON);
  const passbandRippleDb = (20 / Math.LN10) * (Math.log1p(delta ** 2) - Math.log1p(-(delta ** 2)));
  return {
    ripple: {
      passband,
      delta,
      passbandRippleDb,
      stopbandAttenuationDb: -20 * Math.log10((2 * delta) / (1 + delta ** 2)),
    },
  };
}

/** At a gain of sqrt(2), and exactly 0 for a filter that is symmetric. */
function asymmetryOf({ taps }: FirLowpass, delay: number): number {
  const symmetric = trim(taps).every((tap, n, all) => tap === all[all.length - 1 - n]);
  return symmetric ? 0 : Math.SQRT2 * asymmetry(taps, delay);
}

function describeLowpass({ role, lowpass: filter }: Tree, bank: FilterBank): LowpassSummary {
  const gains = lowpassSpectrum(filter, GRID).map(modulus);
  const energies = gains.map((gain) => gain * gain);
  const moments = vanishingMoments(filter, bank);
  const delay = bank.kind === 'biorthogonal-fir' ? 0 : delayAtDc(filter);
  const common = {
    vanishingMoments: moments,
    nyquistGain: gains[GRID / 2],
    delay,
    asymmetry: isFirBank(bank) && filter.kind === 'fir' ? asymmetryOf(filter, delay) : 0,
    stopbandEnergyDb:
      10 * Math.log10(sum(energies.filter((_, k) => k > GRID / 3 && k < (2 * GRID) / 3)) / sum(energies)),
  };
  if (filter.kind === 'fir') {
    const taps = trim(filter.taps);
    const nearZeros = Math.max(moments, common.nyquistGain < NEARLY_ZERO ? 1 : 0);
    const factored = canDeflate(taps, moments)
      ? { sobolev: sobolevExponent(taps, nearZeros), zeros: lowpassZeros(filter, moments) }
      : { zeros: [{ re: -1, im: 0, multiplicity: moments }] };
    return { role, taps: tapCount(filter, bank), ...common, ...factored, poles: [] };
  }
  const ripple = filter.kind === 'wss' && describeRipple(filter);
  return {
    role,
    order: filter.a.length - 1,
    poleRadius: poleRadius(filter),
    ...common,
    ...ripple,
    zeros: lowpassZeros(filter, moments),
    poles: lowpassPoles(filter),
  };
}

function describeDualTree(bank: OrthogonalFir | HilbertPair): DualTreeSummary {
  const points = searchPoints(bank.kind === 'orthogonal-fir' ? bank.lowpass.length : 0);
  const warning = qshiftWarning(bank);
  return {
    halfSampleError: maximum((omega) => halfSampleError(bank, omega), 0, Math.PI, points).value,
    magnitudeDifference: bank.kind === 'hilbert-pair' ? magnitudeDifference(bank.wss, bank.hss) : 0,
    leakageDb: leakageDb(complexWaveletSpectrum(treesOf(bank))),
    ...(warning && { warning }),
  };
}

/**
 * The figures that characterise a bank, measured from its coefficients, as plain data.
 *
 * @param filters A catalog name, a bank, or the taps of an orthonormal lowpass.
 * @throws DualtreeError if that is no valid bank.
 * @example
 * describeFilters('db2').lowpasses[0].vanishingMoments; // => 2
 */
export function describeFilters(filters: Filters): BankSummary {
  const bank = resolveBank(filters);
  const { name, kind, design } = bank;
  const pair = asDualTree(bank);
  return {
    ...(name && { name }),
    kind,
    ...(design && { design }),
    defect: bankDefect(bank),
    lowpasses: distinctTrees(bank).map((tree) => describeLowpass(tree, bank)),
    ...(pair && { dualTree: describeDualTree(pair) }),
  };
}
