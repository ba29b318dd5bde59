/**
 * The symmetric boundary of the undecimated transform. Each axis is lengthened to one period of a signal that is
 * mirrored at both ends: after the samples comes the mirror of their end, and then the mirror of their start.
 */
import { type Samples, toTriple } from '../../core/signal.js';
import { mirrorHalf } from '../../engine/extension.js';
import { copyInBulk } from '../../engine/tiles/copy.js';
import type { FilterBank } from '../../filters/bank.js';
import { firFilters, isFirBank } from '../../filters/fir-filters.js';

/** Long enough that no coefficient of a sample sees where the two mirrors meet. At twice the length they meet smoothly. */
export function mirroredLength(length: number, bank: FilterBank, levels: number): number {
  const taps = isFirBank(bank) ? firFilters(bank).analysis[0].length : Infinity;
  return length + Math.min(length, taps * (2 ** levels - 1));
}

/** The sample that stands at each place of the period, from `start` on. */
function sourcesOf(length: number, period: number, start = 0): Int32Array {
  const mirror = mirrorHalf(length);
  const sourceOf = (place: number): number => mirror(2 * place < length + period ? place : place - period);
  return Int32Array.from({ length: period - start }, (_, i) => sourceOf(start + i));
}

export class Mirror {
  private readonly length: number;
  private readonly period: number;
  /** The sample for each place of a mirrored line past the signal's end. */
  private readonly tail: Int32Array;
  /** For each line of the mirrored array, the signal's line. */
  private readonly lines: Int32Array;
  /** For each line of the signal, its own place in the mirrored array. */
  private readonly places: Int32Array;

  constructor(items: number, shape: readonly number[], mirrored: readonly number[]) {
    const [planes, rows, length] = toTriple([items, ...shape], 1);
    const [morePlanes, moreRows, period] = toTriple([items, ...mirrored], 1);
    const [planeOf, rowOf] = [sourcesOf(planes, morePlanes), sourcesOf(rows, moreRows)];
    this.length = length;
    this.period = period;
    this.tail = sourcesOf(length, period, length);
    this.lines = Int32Array.from(
      { length: morePlanes * moreRows },
      (_, line) => planeOf[Math.floor(line / moreRows)] * rows + rowOf[line % moreRows],
    );
    this.places = Int32Array.from(
      { length: planes * rows },
      (_, line) => Math.floor(line / rows) * moreRows + (line % rows),
    );
  }

  extend(signal: Samples, mirrored: Samples): void {
    const { length, period, tail, lines } = this;
    for (let line = 0; line < lines.length; line++) {
      const from = lines[line] * length;
      copyInBulk(mirrored, line * period, signal, from, length);
      for (let i = 0; i < tail.length; i++) mirrored[line * period + length + i] = signal[from + tail[i]];
    }
  }

  crop(signal: Samples, mirrored: Samples): void {
    const { length, period, places } = this;
    for (let line = 0; line < places.length; line++)
      copyInBulk(signal, line * length, mirrored, places[line] * period, length);
  }

  /** The transpose of `extend`. */
  fold(signal: Samples, mirrored: Samples): void {
    const { length, period, tail, lines } = this;
    signal.fill(0);
    for (let line = 0; line < lines.length; line++) {
      const to = lines[line] * length;
      for (let i = 0; i < length; i++) signal[to + i] += mirrored[line * period + i];
      for (let i = 0; i < tail.length; i++) signal[to + tail[i]] += mirrored[line * period + length + i];
    }
  }
}
