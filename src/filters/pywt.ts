/** The discrete wavelets of PyWavelets and MATLAB, but for those in `designed.ts`. Each is decoded when asked for. */
import { sum } from '../numeric/polynomial.js';
import type { BiorthogonalDwt, FilterBank, OrthogonalFir } from './bank.js';
import { DISCRETE_MEYER, LATTICES, type LatticeName, PAIRS, type PairOrders } from './pywt-tables.js';

export type PywtName = LatticeName | `${'bior' | 'rbio'}${PairOrders}` | 'dmey';

const parse = (text: string): number[] => text.split(' ').map(Number);

const BASE_64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Big-endian float64 from base 64. An AudioWorklet has no `atob`. */
function unpack(text: string): number[] {
  const digit = (i: number): number => (i < text.length ? BASE_64.indexOf(text[i]) : 0);
  const bytes = new DataView(new ArrayBuffer(Math.floor((6 * text.length) / 8)));
  for (let n = 0; n < bytes.byteLength; n++) {
    const first = Math.floor((8 * n) / 6);
    bytes.setUint8(n, ((digit(first) << 6) | digit(first + 1)) >> (4 - ((8 * n) % 6)));
  }
  return Array.from({ length: bytes.byteLength / 8 }, (_, k) => bytes.getFloat64(8 * k));
}

/**
 * Each tangent adds two taps, by a rotation of the lowpass with its highpass. That stores half as many numbers as the
 * taps would, and gives a filter that is orthonormal however they are rounded.
 */
function latticeLowpass(tangents: readonly number[]): number[] {
  let taps = [1];
  for (const [k, tangent] of tangents.entries()) {
    const last = 2 * k + 1;
    const shorter = taps;
    taps = Array.from(
      { length: last + 1 },
      (_, n) => (shorter[n] ?? 0) + (n % 2 ? tangent : -tangent) * (shorter[last - n] ?? 0),
    );
  }
  const norm = Math.sign(sum(taps)) * Math.sqrt(sum(taps.map((tap) => tap * tap)));
  return taps.map((tap) => tap / norm);
}

function orthonormal(name: string, tangents: string): OrthogonalFir {
  const lowpass = latticeLowpass(unpack(tangents));
  const design = name.startsWith('coif')
    ? { method: 'coiflet', moments: lowpass.length / 3 }
    : { method: name.startsWith('sym') ? 'symlet' : 'daubechies', moments: lowpass.length / 2 };
  return { kind: 'orthogonal-fir', design, lowpass };
}

/** Cohen, Daubechies and Feauveau, "Biorthogonal bases of compactly supported wavelets". */
function biorthogonal(pair: readonly string[], reversed: boolean): BiorthogonalDwt {
  const filters = pair.map(parse);
  const [analysis, synthesis] = reversed ? filters.map((taps) => taps.reverse()).reverse() : filters;
  return { kind: 'biorthogonal-dwt', design: { method: reversed ? 'reverse-cdf' : 'cdf' }, analysis, synthesis };
}

/** Meyer's wavelet has no FIR filter. This one is cut short, and is orthonormal to 2e-3 only. */
function discreteMeyer(): OrthogonalFir {
  const design = { method: 'discrete-meyer', source: 'PyWavelets' };
  return { kind: 'orthogonal-fir', design, lowpass: parse(DISCRETE_MEYER) };
}

/** Each name, with the function that decodes its bank. */
export function pywtBanks(): [string, () => FilterBank][] {
  type Entry = [string, () => FilterBank];
  const pairs = (prefix: string, reversed: boolean): Entry[] =>
    Object.entries(PAIRS).map(([orders, pair]) => [prefix + orders, () => biorthogonal(pair, reversed)]);
  return [
    ...Object.entries(LATTICES).map(([name, tangents]): Entry => [name, () => orthonormal(name, tangents)]),
    ['dmey', discreteMeyer],
    ...pairs('bior', false),
    ...pairs('rbio', true),
  ];
}
