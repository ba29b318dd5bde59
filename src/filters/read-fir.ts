/** Checks FIR banks that a user gave. */
import { DualtreeError } from '../core/errors.js';
import { convolve, largestMagnitude, sum } from '../numeric/polynomial.js';
import type { BiorthogonalDwt, BiorthogonalFir, OrthogonalFir } from './bank.js';
import { isApproximate } from './catalog.js';
import { bankDefect, MAX_DEFECT } from './defect.js';
import { type Fields, readDescription, readNumbers } from './fields.js';

const MAX_TAPS = 1024;
/** The engine folds symmetric taps. The published `antonini` is symmetric to 4e-15 only. */
const MAX_ASYMMETRY = 1e-12;
/** Loose, since an orthonormal lowpass with no exact zero at z = -1 sums to a little under sqrt(2). */
const MAX_GAIN_ERROR = 1e-3;

const near = (value: number, target: number): boolean => Math.abs(value - target) <= MAX_GAIN_ERROR;

function checkGain(label: string, taps: readonly number[], gain: number): void {
  const total = sum(taps);
  if (near(total, gain)) return;
  const wanted = gain === 1 ? '1' : 'sqrt(2)';
  let fix = `Scale them to sum to ${wanted}.`;
  if (near(total, 0)) fix = 'They look like a highpass: give the lowpass.';
  else if (near(total, -gain)) fix = 'Negate them.';
  else if (near(total * Math.SQRT2, gain)) fix = 'Multiply them by sqrt(2).';
  else if (near(total / Math.SQRT2, gain)) fix = 'Divide them by sqrt(2).';
  throw new DualtreeError(`The ${label} taps sum to ${Number(total.toFixed(6))}, not ${wanted}. ${fix}`);
}

function defectError(property: string, defect: number, advice: string): DualtreeError {
  const fix = defect < 1e-3 ? 'If they were rounded, give them to eight decimals or more.' : advice;
  return new DualtreeError(
    `The taps are not ${property}: their defect is ${defect.toExponential(1)}, and at most ${MAX_DEFECT} will do. ${fix}`,
  );
}

export function readOrthogonalFir(fields: Fields): OrthogonalFir {
  const lowpass = readNumbers('lowpass', fields.lowpass, 2, MAX_TAPS);
  if (lowpass.length % 2 === 1)
    throw new DualtreeError(
      `An orthonormal lowpass has an even number of taps, not ${lowpass.length}. ` +
        'Symmetric filters of odd length go in a bank of kind "biorthogonal-dwt", or "biorthogonal-fir" for level 1 of the dual tree.',
    );
  const bank: OrthogonalFir = { kind: 'orthogonal-fir', ...readDescription(fields), lowpass };
  const defect = bankDefect(bank);
  // Taps that are merely scaled are better told so than given a defect.
  const norm = Math.hypot(...lowpass);
  const onlyScaled = bankDefect({ ...bank, lowpass: lowpass.map((tap) => tap / norm) }) <= 1e-3;
  if (onlyScaled) checkGain('lowpass', lowpass, Math.SQRT2);
  if (defect <= MAX_DEFECT || isApproximate(bank)) return bank;
  throw defectError('orthonormal', defect, 'The sum of h[n] h[n + 2k] must be 1 for k = 0, and 0 for every other k.');
}

function readSymmetric(label: string, value: unknown): number[] {
  const taps = readNumbers(label, value, 1, MAX_TAPS);
  const last = taps.length - 1;
  if (last % 2 === 1) throw new DualtreeError(`${label} must have an odd number of taps, not ${taps.length}.`);
  const i = taps.findIndex((tap, n) => Math.abs(tap - taps[last - n]) > MAX_ASYMMETRY);
  if (i >= 0)
    throw new DualtreeError(
      `${label} must be symmetric, but tap ${i} is ${taps[i]} and tap ${last - i} is ${taps[last - i]}.`,
    );
  checkGain(label, taps, 1);
  return taps;
}

export function readBiorthogonalFir(fields: Fields): BiorthogonalFir {
  const analysis = readSymmetric('analysis', fields.analysis);
  const synthesis = readSymmetric('synthesis', fields.synthesis);
  const bank: BiorthogonalFir = { kind: 'biorthogonal-fir', ...readDescription(fields), analysis, synthesis };
  const defect = bankDefect(bank);
  if (defect <= MAX_DEFECT) return bank;
  throw defectError('biorthogonal', defect, 'The product of the two filters must be a halfband filter.');
}

/** The delay of analysis then synthesis: the tap of their product that is 1, where every second tap from it is 0. */
function delayOf(analysis: readonly number[], synthesis: readonly number[]): number {
  const product = convolve(analysis, synthesis);
  const defectAt = (delay: number): number =>
    largestMagnitude(product.map((tap, n) => ((n - delay) % 2 === 0 ? tap - Number(n === delay) : 0)));
  const defects = product.map((_, delay) => defectAt(delay));
  return defects.indexOf(Math.min(...defects));
}

/** Pads both filters to the least even length m that makes their delay m - 1, with the analysis filter centred. */
function aligned(analysis: readonly number[], synthesis: readonly number[]): [number[], number[]] {
  const delay = delayOf(analysis, synthesis);
  for (let m = 2 * Math.ceil(Math.max(analysis.length, synthesis.length) / 2); ; m += 2) {
    const padded = (taps: readonly number[], zeros: number): number[] =>
      Array.from({ length: m }, (_, n) => taps[n - zeros] ?? 0);
    const beforeAnalysis = Math.ceil((m - analysis.length) / 2);
    const beforeSynthesis = m - 1 - delay - beforeAnalysis;
    if (beforeSynthesis >= 0 && beforeSynthesis + synthesis.length <= m)
      return [padded(analysis, beforeAnalysis), padded(synthesis, beforeSynthesis)];
  }
}

export function readBiorthogonalDwt(fields: Fields): BiorthogonalDwt {
  const [given, dual] = ['analysis', 'synthesis'].map((label) => {
    const taps = readNumbers(label, fields[label], 1, MAX_TAPS);
    checkGain(label, taps, Math.SQRT2);
    return taps;
  });
  const [analysis, synthesis] = aligned(given, dual);
  if (analysis.length > MAX_TAPS)
    throw new DualtreeError(`Aligned, these filters take ${analysis.length} taps, and at most ${MAX_TAPS} will do.`);
  const bank: BiorthogonalDwt = { kind: 'biorthogonal-dwt', ...readDescription(fields), analysis, synthesis };
  const defect = bankDefect(bank);
  if (defect <= MAX_DEFECT) return bank;
  const advice = "Their convolution must be a halfband filter, as that of PyWavelets' dec_lo and rec_lo is.";
  throw defectError('biorthogonal', defect, advice);
}
