/** Replaces samples that lie far from the median of their neighbours, as Hampel's filter does. */
import { counted } from '../../core/format.js';
import type { Precision, Samples } from '../../core/signal.js';
import { median, NORMAL_MEDIAN } from './statistics.js';
import { Backlog, type Step } from './step.js';

/** The median is of so many samples to each side, so a spike may be as long. */
const RADIUS = 3;
/** In deviations of the noise, which alone goes so far about once in a million samples. */
const THRESHOLD = 5;
/** The noise is measured anew in each block, together with one to each side. */
const BLOCK = 128;

/** The deviation of the noise, from second differences. Those of zero, as between a coarse converter's steps, are left out. */
function roughnessOf(samples: Samples): number {
  const bends = new Float64Array(samples.length - 2).map((_, i) =>
    Math.abs(samples[i] - 2 * samples[i + 1] + samples[i + 2]),
  );
  const changes = bends.filter((bend) => bend > 0);
  // Where nearly all is flat, the few changes are the spikes themselves.
  return changes.length < bends.length / 8 ? 0 : median(changes) / NORMAL_MEDIAN / Math.sqrt(6);
}

/** Mends the spikes of `block`, which is a copy of `around` from `offset` on, and counts them. */
function mend(block: Samples, around: Samples, offset: number): number {
  if (around.length <= 2 * RADIUS) return 0;
  const limit = THRESHOLD * roughnessOf(around);
  let count = 0;
  for (let i = 0; i < block.length; i++) {
    const first = Math.max(0, Math.min(offset + i - RADIUS, around.length - 2 * RADIUS - 1));
    let [above, below] = [0, 0];
    for (let j = first; j <= first + 2 * RADIUS; j++) {
      if (around[j] > block[i] + limit) above++;
      else if (around[j] < block[i] - limit) below++;
    }
    if (Math.max(above, below) <= RADIUS) continue;
    const neighbours = around.subarray(first, first + 2 * RADIUS + 1);
    const middle = median(neighbours);
    // Near an end the median lies off centre, and a slope alone takes it away from the sample.
    const slope = median(neighbours.subarray(1).map((value, j) => value - neighbours[j]));
    const expected = middle + slope * (offset + i - first - RADIUS);
    if (Math.abs(block[i] - expected) <= limit) continue;
    block[i] = expected;
    count++;
  }
  return count;
}

export function spikeRemover(precision: Precision, notes: string[]): Step {
  const samples = new Backlog(precision);
  let [done, mended] = [0, 0];
  return {
    delay: { opening: 0, lag: 2 * BLOCK },
    push(chunk, last) {
      samples.append(chunk);
      const out = samples.view(done, last ? Infinity : (Math.floor(samples.end / BLOCK) - 1) * BLOCK).slice();
      for (let at = 0; at < out.length; at += BLOCK) {
        const first = Math.max(0, done + at - BLOCK);
        mended += mend(out.subarray(at, at + BLOCK), samples.view(first, done + at + 2 * BLOCK), done + at - first);
      }
      done += out.length;
      samples.forget(done - BLOCK);
      if (last) notes.push(`Replaced ${counted(mended, 'sample')} in spikes.`);
      return out;
    },
  };
}
