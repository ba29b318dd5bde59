/** What each boundary is. Code elsewhere asks this table, and compares no names. */
import { checkChoice } from '../core/checks.js';
import { DualtreeError, option } from '../core/errors.js';
import {
  type Extension,
  evened,
  extension,
  type IndexMap,
  mirrorHalf,
  mirrorWhole,
  modulo,
  wrap,
  zeros,
} from './extension.js';
import type { Layout } from './stage.js';

/** How a signal continues past its ends. Every transform takes the first two, and the FIR DWT takes them all. */
export type Boundary =
  'symmetric' | 'periodic' | 'zero' | 'constant' | 'reflect' | 'smooth' | 'antisymmetric' | 'antireflect' | 'wrap';

/** A boundary as an option takes it. `periodization` is PyWavelets' name for `periodic`. */
export type BoundaryName = Boundary | 'periodization';

export interface BoundaryKind {
  /** The name of its mode in PyWavelets. */
  readonly pywt: string;
  /** Whether it serves only the DWT with a FIR bank. */
  readonly firDwtOnly: boolean;
  /** Whether each end continues from the samples near it alone, so that a signal can stream, or slide through a window. */
  readonly local: boolean;
  /** Whether the FIR DWT keeps every coefficient that touches the signal, and so has bands of more than half its length. */
  readonly expansive: boolean;
  extend(length: number): Extension;
}

function clamped(length: number): IndexMap {
  return (index) => Math.min(Math.max(index, 0), length - 1);
}

/** The straight line through the last two samples at each end: x[-k] = x[0] + k x[0] - k x[1]. */
function smooth(length: number): Extension {
  const end = clamped(length);
  if (length === 1) return extension(length, end);
  const distance = (index: number): number => Math.abs(index - end(index));
  return extension(length, end, 0, undefined, [
    { source: end, weight: distance },
    { source: (index) => (index < 0 ? 1 : length - 2), weight: (index) => -distance(index) },
  ]);
}

function antisymmetric(length: number): Extension {
  return extension(length, mirrorHalf(length), 0, (index) => modulo(index, 2 * length) >= length);
}

/** Half a turn about each end: x[-k] = 2 x[0] - x[k]. Every two turns add twice the rise from end to end. */
function antireflect(length: number): Extension {
  if (length === 1) return extension(length, clamped(length));
  const last = length - 1;
  const turned = (index: number): boolean => modulo(index, 2 * last) > last;
  const periods = (index: number): number => Math.floor(index / (2 * last));
  return extension(length, mirrorWhole(length), 0, turned, [
    { source: () => 0, weight: (index) => -2 * periods(index) },
    { source: () => last, weight: (index) => 2 * periods(index) + (turned(index) ? 2 : 0) },
  ]);
}

function mapped(source: (length: number) => IndexMap): BoundaryKind['extend'] {
  return (length) => extension(length, source(length));
}

function tabulate(): Record<Boundary, BoundaryKind> {
  const usual = { firDwtOnly: true, local: true, expansive: true };
  return {
    symmetric: { ...usual, pywt: 'symmetric', firDwtOnly: false, extend: mapped(mirrorHalf) },
    periodic: { pywt: 'periodization', firDwtOnly: false, local: false, expansive: false, extend: mapped(wrap) },
    zero: { ...usual, pywt: 'zero', extend: mapped(zeros) },
    constant: { ...usual, pywt: 'constant', extend: mapped(clamped) },
    reflect: { ...usual, pywt: 'reflect', extend: mapped(mirrorWhole) },
    smooth: { ...usual, pywt: 'smooth', extend: smooth },
    antisymmetric: { ...usual, pywt: 'antisymmetric', extend: antisymmetric },
    antireflect: { ...usual, pywt: 'antireflect', extend: antireflect },
    wrap: { ...usual, pywt: 'periodic', local: false, extend: mapped(wrap) },
  };
}

export const BOUNDARIES: Readonly<Record<Boundary, BoundaryKind>> = /* @__PURE__ */ tabulate();

/** The boundaries that pass a test, or all of them. */
export function boundariesWhere(test: (kind: BoundaryKind) => boolean = () => true): Boundary[] {
  return (Object.keys(BOUNDARIES) as Boundary[]).filter((boundary) => test(BOUNDARIES[boundary]));
}

/** The boundary that a name stands for. `firDwt` says whether it is for the DWT with a FIR bank, which takes any. */
export function resolveBoundary(name: unknown, firDwt: boolean): Boundary {
  const boundary = name === BOUNDARIES.periodic.pywt ? 'periodic' : checkChoice('boundary', name, boundariesWhere());
  if (firDwt || !BOUNDARIES[boundary].firDwtOnly) return boundary;
  const others = boundariesWhere(({ firDwtOnly }) => !firDwtOnly).map((other) => option('boundary', other));
  throw new DualtreeError(
    `${option('boundary', boundary)} serves only the DWT with a FIR bank, such as db4 or bior4.4. ` +
      `Here, use ${others.join(' or ')}.`,
  );
}

/** For a stage that can only mirror or wrap: which of the two. It refuses every other boundary. */
export function mirrors(boundary: Boundary): boolean {
  return resolveBoundary(boundary, false) === 'symmetric';
}

/** Why a boundary cannot stream, if it cannot. */
export function boundaryStreamingObstacle(boundary: Boundary, firDwt: boolean): string | undefined {
  if (BOUNDARIES[boundary].local) return undefined;
  const [first, ...others] = boundariesWhere(({ local, firDwtOnly }) => local && (firDwt || !firDwtOnly));
  return (
    `A ${boundary} boundary cannot stream: the first coefficients would need the signal's last samples. ` +
    `Use ${option('boundary', first)}${others.length > 0 ? `, or one of ${others.join(', ')}` : ''}.`
  );
}

/**
 * One level of the FIR DWT, as in PyWavelets, for filters padded to an even number of `taps`. Coefficient k weighs
 * the positions from 2k + 2 - taps to 2k + 1.
 */
export function firLayout(length: number, taps: number, boundary: Boundary): Layout {
  const { expansive, extend } = BOUNDARIES[resolveBoundary(boundary, true)];
  if (expansive) {
    const bands = Math.floor((length + taps - 1) / 2);
    const band = extension(bands, zeros(bands));
    return { signal: extend(length), low: band, high: band };
  }
  const band = extend(Math.ceil(length / 2));
  return { signal: extension(length, evened(length, wrap), 1 - taps / 2), low: band, high: band };
}
