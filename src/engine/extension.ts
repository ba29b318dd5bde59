export type { Boundary } from './boundaries.js';
export type Padding = 'end' | 'both';

/** The index that stands for a zero. */
export const ZERO = -1;

/** Maps any index to a stored one, or to ZERO. */
export type IndexMap = (index: number) => number;

/** A whole multiple of a stored sample. */
export interface Term {
  readonly source: IndexMap;
  readonly weight: (index: number) => number;
}

/** A stored array, seen as a sequence without ends. Padding and boundaries are all said in these terms. */
export interface Extension {
  readonly length: number;
  /** The position of the first stored sample. */
  readonly shift: number;
  readonly source: IndexMap;
  /** Where the sequence is the negative of its source. */
  readonly negates: ((index: number) => boolean) | undefined;
  /** What a boundary that extrapolates adds to that. Their weights are zero between the ends. */
  readonly terms: readonly Term[];
}

const NO_TERMS: readonly Term[] = [];

export function extension(
  length: number,
  source: IndexMap,
  shift = 0,
  negates?: Extension['negates'],
  terms: readonly Term[] = NO_TERMS,
): Extension {
  return { length, shift, source, negates, terms };
}

/** The same samples with zeros around them. Writing through it crops. */
export function cropped({ length, shift }: Extension): Extension {
  return extension(length, zeros(length), shift);
}

/** What a table holds for an index whose source lies at `place`: 1 + place, its negative for a negated sample, or 0. */
export function entryOf(place: number, { negates }: Extension, index: number): number {
  return (negates?.(index) ? -1 - place : 1 + place) | 0;
}

export function modulo(index: number, period: number): number {
  return index - period * Math.floor(index / period);
}

/** 0 0 | a b c d | 0 0 */
export function zeros(length: number): IndexMap {
  return (index) => (index >= 0 && index < length ? index : ZERO);
}

/** c d | a b c d | a b */
export function wrap(length: number): IndexMap {
  return (index) => modulo(index, length);
}

/** b a | a b c d | d c */
export function mirrorHalf(length: number): IndexMap {
  return (index) => {
    const phase = modulo(index, 2 * length);
    return phase < length ? phase : 2 * length - 1 - phase;
  };
}

/** c b | a b c d | c b */
export function mirrorWhole(length: number): IndexMap {
  const period = Math.max(1, 2 * length - 2);
  return (index) => {
    const phase = modulo(index, period);
    return phase < length ? phase : period - phase;
  };
}

/** Pads with the last sample to an even length, then continues as `continuation` does for that length. */
export function evened(length: number, continuation: (length: number) => IndexMap): IndexMap {
  const source = continuation(roundUp(length, 2));
  return (index) => Math.min(source(index), length - 1);
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}
