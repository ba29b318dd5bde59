/** How the noise's level changes with time, when its spectrum does not. */
import type { Simd } from '../simd.js';
import { type Matrix, quantile, SortedColumns, withoutPeaks } from '../statistics.js';

/** What is louder for less than this many seconds is a sound, and not the noise. */
const SHORTEST_CHANGE = 1;
/** A change by less than this factor is chance. */
const TOLERANCE = 1.1;

/**
 * The noise's power in each frame, against what is usual for these frames. `zones` has each frame's power in equal
 * parts of the spectrum. A sound raises some of them, and louder noise raises them all, the quietest quarter included.
 */
export function loudnessOf(simd: Simd, zones: Matrix, framesPerSecond: number): Float64Array {
  const usual = new SortedColumns(simd, zones).quantiles(0.2);
  const { values, width } = zones;
  const byZone = { values: new Float64Array(values.length), width: values.length / width };
  for (let zone = 0, at = 0; zone < width; zone++)
    for (let i = zone; i < values.length; i += width) byZone.values[at++] = values[i] / usual[zone];
  const rises = new SortedColumns(simd, byZone).quantiles(0.25);
  const levels = withoutPeaks(rises, Math.floor((SHORTEST_CHANGE * framesPerSecond) / 2));
  const base = quantile(levels, 0.2);
  return levels.map((level) => level / base / Math.max(1 / TOLERANCE, Math.min(TOLERANCE, level / base)));
}
