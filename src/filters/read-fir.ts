/** Checks FIR banks that a user gave. */
import { DualtreeError } from '../core/errors.js';
import { sum } from '../numeric/polynomial.js';
import type { BiorthogonalFir, OrthogonalFir } from './bank.js';
import { bankDefect } from './defect.js';
import { type Fields, readDescription, readNumbers } from './fields.js';

const MAX_TAPS = 1024;
/** Admits taps that were printed to eight decimals. */
const MAX_DEFECT = 1e-7;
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
        'Symmetric filters of odd length go in a bank of kind "biorthogonal-fir".',
    );
  const bank: OrthogonalFir = { kind: 'orthogonal-fir', ...readDescription(fields), lowpass };
  const defect = bankDefect(bank);
  // Taps that are merely scaled are better told so than given a defect.
  const norm = Math.hypot(...lowpass);
  const onlyScaled = bankDefect({ ...bank, lowpass: lowpass.map((tap) => tap / norm) }) <= 1e-3;
  if (onlyScaled) checkGain('lowpass', lowpass, Math.SQRT2);
  if (defect <= MAX_DEFECT) return bank;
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
