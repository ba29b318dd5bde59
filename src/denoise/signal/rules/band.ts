import type { Samples, Signal } from '../../../core/signal.js';
import type { Machine } from '../../../engine/machine.js';
import { peakOf } from '../../../numeric/norms.js';
import { Queue } from '../../../stream/queue.js';
import { applyRule, type BandNoise, type Footprint, type Rule } from '../../rules/rule.js';

/** So many times the noise, a coefficient has a square that may overflow, and nothing to gain from a rule. */
const OVERWHELMING = 1e140;

export interface BandSetup {
  readonly rule: Rule;
  readonly footprint: Footprint;
  readonly level: number;
  readonly levels: number;
  readonly parts: number;
  readonly noise: BandNoise;
  readonly Samples: Machine['Samples'];
}

/** Runs a batch rule on overlapping stretches of one band, and keeps the part of each that its ends cannot reach. */
export class BandStream {
  private readonly noisy: Queue;
  private readonly guide: Queue;
  /** The coefficients at the start of the queue that are out already, and stay as context. */
  private done = 0;

  constructor(private readonly setup: BandSetup) {
    this.noisy = new Queue(setup.Samples, 0);
    this.guide = new Queue(setup.Samples, 0);
  }

  /** Takes more of the band and of its guide, if it has one, and returns the values that are now known. */
  push(noisy: Samples, guide: Samples | undefined, last: boolean): Samples {
    const { rule, level, levels, parts, noise, Samples } = this.setup;
    const { reach, period, parentShift = 0 } = this.setup.footprint;
    const halves = rule.guide === 'parent';
    this.noisy.append(noisy);
    if (guide) this.guide.append(guide);

    const guides = this.guide.length / parts;
    const count = this.noisy.length / parts;
    const known = guide ? Math.min(count, halves ? 2 * guides - parentShift : guides) : count;
    const end = last ? count : Math.floor((known - reach) / period) * period;
    // Waiting for a reach's worth bounds the work that is done twice.
    if (end - this.done < (last ? 1 : Math.max(reach, period))) return new Samples(0);

    const stretch = this.head(this.noisy, last ? count : end + reach);
    const [length] = stretch.shape;
    const guiding = guide && this.head(this.guide, last ? guides : halves ? (length + parentShift + 1) >> 1 : length);
    const out = new Samples(stretch.data.length);
    if (peakOf(stretch.data) > OVERWHELMING * Math.max(1, Math.sqrt(noise.variance))) out.set(stretch.data);
    else applyRule(rule, { ...stretch, level, index: 0, noise, guide: guiding }, levels, out);
    const result = out.subarray(parts * this.done, parts * end);

    const spent = Math.max(0, end - reach);
    this.noisy.drop(parts * spent);
    if (guide) this.guide.drop(parts * (halves ? spent >> 1 : spent));
    this.done = end - spent;
    return result;
  }

  private head({ data, origin }: Queue, count: number): Signal {
    return { data: data.subarray(origin, origin + count * this.setup.parts), shape: [count] };
  }
}
