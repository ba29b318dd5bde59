/** The frequencies that stand out in a scalogram, and their names in music. */
import { energyOf } from '../numeric/norms.js';
import type { Scalogram } from '../transform/continuous/types.js';

export interface Ridge {
  /** It may lie between two rows. */
  row: number;
  frequency: number;
  /** Over all the time shown. */
  decibels: number;
}

const MOST_RIDGES = 10;
/** A ridge rises this far above the valley on each side of it, which the ripple of noise seldom does. */
const PROMINENCE_DB = 6;
/** Weaker ones are hard to see. */
const FAINTEST_DB = 30;

const NOTES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];

/** The nearest note of equal temperament, with A4 at 440 Hz. */
export function noteName(hertz: number): string {
  const fromC0 = 57 + Math.round(12 * Math.log2(hertz / 440));
  const octave = Math.floor(fromC0 / 12);
  return `${NOTES[fromC0 - 12 * octave]}${octave}`;
}

/** Whether the levels fall far enough in one direction before they rise above the one at `row`. */
function fallsAway(levels: readonly number[], row: number, step: number): boolean {
  for (let at = row + step; levels[at] < levels[row]; at += step)
    if (levels[at] < levels[row] - PROMINENCE_DB) return true;
  return false;
}

/** The peaks of the rows' mean power, the strongest first. Rows in no order of frequency have none. */
export function ridgesOf({ frequencies, magnitudes: { data, shape } }: Scalogram): Ridge[] {
  if (frequencies.some((frequency, row) => frequency >= frequencies[row - 1])) return [];
  const levels = Array.from(
    frequencies,
    (_, row) => 10 * Math.log10(energyOf(data.subarray(row * shape[1], (row + 1) * shape[1]))),
  );
  const least = levels.reduce((a, b) => Math.max(a, b)) - FAINTEST_DB;
  const ridges = levels.flatMap((decibels, row): Ridge[] => {
    if (!(decibels > least && fallsAway(levels, row, -1) && fallsAway(levels, row, 1))) return [];
    // A tone's levels lie on a parabola, since the wavelet's spectrum is nearly Gaussian.
    const offset = (levels[row - 1] - levels[row + 1]) / (2 * (levels[row - 1] - 2 * decibels + levels[row + 1]));
    const frequency = frequencies[row] * (frequencies[row + 1] / frequencies[row - 1]) ** (offset / 2);
    return [{ row: row + offset, frequency, decibels }];
  });
  return ridges.sort((a, b) => b.decibels - a.decibels).slice(0, MOST_RIDGES);
}
