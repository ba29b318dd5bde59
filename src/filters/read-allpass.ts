/** Checks allpass banks that a user gave. The engine runs on the poles; `a` must tell the same story. */
import { checkInteger } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import { fromRoots, largestMagnitude, modulus, withConjugates } from '../numeric/polynomial.js';
import type { Complex, HilbertPair, HssBank, WssBank } from './bank.js';
import { type Fields, isRecord, readDescription, readList, readNumbers } from './fields.js';
import { wssCoefficients, wssPhase } from './wss.js';

const MAX_ORDER = 64;
/** A pole this close to the unit circle already takes 90,000 samples to settle. */
const MAX_RADIUS = 0.9995;
/** Poles come with their reciprocals, which must be finite. */
const MIN_RADIUS = 1e-9;
/** Admits values that were printed to eight decimals. */
const TOLERANCE = 1e-6;

function readPoles(value: unknown, maxCount: number): Complex[] {
  return readList('poles', value, 1, maxCount).map((item, i) => {
    const [re, im] = readNumbers(`poles[${i}]`, item, 2, 2);
    const radius = Math.hypot(re, im);
    const inner = Math.min(radius, 1 / radius);
    if (inner >= MIN_RADIUS && inner <= MAX_RADIUS) return [re, im];
    throw new DualtreeError(
      `poles[${i}] has radius ${radius}. For the filter to settle, a radius or its reciprocal must be from ` +
        `${MIN_RADIUS} to ${MAX_RADIUS}.`,
    );
  });
}

function readAllpassCoefficients(value: unknown, fromPoles: readonly number[]): number[] {
  const a = readNumbers('a', value, 2, MAX_ORDER + 1);
  if (a.length !== fromPoles.length)
    throw new DualtreeError(`a has ${a.length} values, but the poles call for ${fromPoles.length}.`);
  if (a[0] !== 1) throw new DualtreeError(`a[0] must be 1, not ${a[0]}.`);
  const scale = largestMagnitude(fromPoles);
  const n = a.findIndex((coefficient, i) => !(Math.abs(coefficient - fromPoles[i]) / scale <= TOLERANCE));
  if (n < 0) return a;
  throw new DualtreeError(`a does not match the poles: a[${n}] is ${a[n]}, but they give ${fromPoles[n]}.`);
}

export function readWss(fields: Fields): WssBank {
  const betas = readPoles(fields.poles, MAX_ORDER / 2).map(([re, im], i) => {
    if (Math.abs(re) <= MIN_RADIUS / 2 && Math.abs(im) < 1) return im;
    throw new DualtreeError(`poles[${i}] of a wss bank must be [0, beta] with |beta| < 1, not [${re}, ${im}].`);
  });
  betas.sort((p, q) => q - p);
  const a = readAllpassCoefficients(fields.a, wssCoefficients(betas));
  const gain = Math.SQRT2 * Math.cos(wssPhase(betas, 0));
  if (gain <= 1)
    throw new DualtreeError(
      `These poles give no lowpass: its gain at DC is ${gain.toFixed(3)}, not near sqrt(2). ` +
        'If they were designed for the opposite eta, negate them and every odd a[n].',
    );
  return { kind: 'wss', ...readDescription(fields), a, poles: betas.map((beta) => [0, beta]) };
}

/** The poles in the standard order, each pair exactly conjugate. */
function pairUp(poles: readonly Complex[]): Complex[] {
  const unpaired = poles.filter(([, im]) => im < 0);
  const kept = poles.filter(([, im]) => im >= 0);
  for (const pole of kept.filter(([, im]) => im > 0)) {
    const i = unpaired.findIndex(([re, im]) => Math.hypot(re - pole[0], im + pole[1]) <= TOLERANCE * modulus(pole));
    if (i < 0) unpaired.unshift(pole);
    else unpaired.splice(i, 1);
  }
  if (unpaired.length === 0) return withConjugates(kept);
  throw new DualtreeError(`The pole [${unpaired[0].join(', ')}] lacks its conjugate. List both poles of each pair.`);
}

export function readHss(fields: Fields): HssBank {
  const poles = pairUp(readPoles(fields.poles, MAX_ORDER));
  const a = readAllpassCoefficients(fields.a, fromRoots(poles));
  const delay = checkInteger(`The delay of an hss bank of order ${poles.length}`, fields.delay, 0, 2 * poles.length);
  return { kind: 'hss', ...readDescription(fields), a, delay, poles };
}

function readTree<Bank>(pair: Fields, kind: 'wss' | 'hss', read: (fields: Fields) => Bank): Bank {
  const tree = pair[kind];
  if (!isRecord(tree) || (tree.kind ?? kind) !== kind)
    throw new DualtreeError(`A hilbert-pair must hold a bank of kind "${kind}" under "${kind}".`);
  try {
    return read(tree);
  } catch (error) {
    throw error instanceof DualtreeError ? new DualtreeError(`In the pair's ${kind} bank: ${error.message}`) : error;
  }
}

export function readHilbertPair(fields: Fields): HilbertPair {
  const [wss, hss] = [readTree(fields, 'wss', readWss), readTree(fields, 'hss', readHss)];
  return { kind: 'hilbert-pair', ...readDescription(fields), wss, hss };
}
