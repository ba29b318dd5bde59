/** Feeds a cascade with a signal and with what its boundary puts around it. */
import type { OnProgress } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
import { BOUNDARIES, type Boundary } from '../../engine/boundaries.js';
import { ZERO } from '../../engine/extension.js';
import type { Cascade } from '../../engine/fourier/cascade.js';

/** The samples between two reports of progress. */
const STRETCH = 2 ** 15;

/** Pushes the positions from `from` up to `to`, where `data` starts at 0. */
export function pushExtended(
  cascade: Cascade,
  data: Samples,
  boundary: Boundary,
  [from, to]: readonly [number, number],
  onProgress?: OnProgress,
): void {
  const { source, negates, terms } = BOUNDARIES[boundary].extend(data.length);
  const outside = new Float64Array(Math.max(0, Math.min(STRETCH, to - from)));
  for (let start = from, end = from; start < to; start = end) {
    const edge = start < 0 ? 0 : start < data.length ? data.length : to;
    end = Math.min(start + STRETCH, edge, to);
    if (start >= 0 && end <= data.length) cascade.push(data.subarray(start, end));
    else {
      for (let i = start; i < end; i++) {
        const index = source(i);
        let value = index === ZERO ? 0 : negates?.(i) ? -data[index] : data[index];
        for (const term of terms) value += term.weight(i) * data[term.source(i)];
        outside[i - start] = value;
      }
      cascade.push(outside.subarray(0, end - start));
    }
    onProgress?.((end - from) / (to - from + STRETCH));
  }
}

/** Runs a cascade over a whole signal. */
export function runCascade(cascade: Cascade, data: Samples, boundary: Boundary, onProgress?: OnProgress): void {
  pushExtended(cascade, data, boundary, [cascade.from, cascade.to], onProgress);
  cascade.finish();
}
