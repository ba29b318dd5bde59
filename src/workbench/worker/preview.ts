/** One part of the file before and after. The after is worked out block by block as it is needed, until the whole is in. */
import type { Samples } from '../../index.js';
import type { Box, Span } from '../model/file.js';
import type { Recipe } from '../model/settings.js';
import { type Block, blocksOf, distance, overlaps } from './blocks.js';
import { columnsFor, type Envelope, fill, fillFromOverview, GRAIN, overviewFor } from './envelope.js';
import { applyToBox, cuttingFor } from './excerpt.js';
import { held } from './held.js';

export type Track = 'before' | 'after' | 'removed';

export class Preview {
  readonly before: Samples[];
  /** A block keeps what an earlier recipe made of it until its turn comes, so that nothing flickers. */
  after: Samples[];
  private key?: string;
  private pending: Block[] = [];
  private changes: Box[] = [];
  private readonly overviews: Partial<Record<Track, Envelope>> = {};

  constructor(private readonly part: number) {
    this.before = held.planes(part);
    // A long signal takes as long to copy as a block to work out, so it is copied before any slider moves.
    this.after = held.file.layout.kind === 'signal' ? this.before.map((plane) => plane.slice()) : this.before;
    this.replace(this.after);
  }

  private replace(after: Samples[]): void {
    const { height, width } = held.file.layout;
    this.after = after;
    this.changes = [{ top: 0, left: 0, height, width }];
    this.pending = [];
    this.overviews.after = this.overviews.removed = undefined;
  }

  /** Where `after` has changed since this was last asked. */
  takeChanges(): Box[] {
    return this.changes.splice(0);
  }

  /** Whether all of `after` shows this recipe. */
  shows(recipe: Recipe | undefined): boolean {
    return this.key === JSON.stringify(recipe) && this.pending.length === 0;
  }

  /** Takes the result for the whole, and may later overwrite it. */
  accept(recipe: Recipe, channels: readonly Samples[]): void {
    this.key = JSON.stringify(recipe);
    this.replace(held.planes(this.part, channels));
  }

  /** Works from the middle of the box outwards, for about `milliseconds`. Returns the blocks that are still to do. */
  update(recipe: Recipe | undefined, box: Box, milliseconds = Infinity): Box[] {
    const key = JSON.stringify(recipe);
    if (key !== this.key) {
      this.key = key;
      if (recipe) this.pending = blocksOf(held.file.layout, cuttingFor(recipe));
      else this.replace(this.before);
    }
    const needed = this.pending.filter(({ core }) => overlaps(core, box));
    needed.sort((a, b) => distance(b.core, box) - distance(a.core, box));
    for (const end = performance.now() + milliseconds; recipe && needed.length > 0; ) {
      const block = needed.pop() as Block;
      const start = performance.now();
      this.write(block, applyToBox(recipe, this.part, this.before, block.padded));
      this.pending.splice(this.pending.indexOf(block), 1);
      // Another block would take as long as this one.
      if (2 * performance.now() - start > end) break;
    }
    return needed.map(({ core }) => core);
  }

  private write({ core, padded }: Block, results: Samples[]): void {
    if (this.after === this.before) this.after = this.before.map((plane) => plane.slice());
    for (const [p, result] of results.entries())
      for (let y = core.top; y < core.top + core.height; y++) {
        const start = (y - padded.top) * padded.width + core.left - padded.left;
        this.after[p].set(result.subarray(start, start + core.width), y * held.file.layout.width + core.left);
      }
    if (held.file.layout.kind === 'picture') this.changes.push(core);
    for (const track of ['after', 'removed'] as const) {
      const overview = this.overviews[track];
      if (overview) fill(overview, this.stretch(track, [core.left, core.left + core.width]), core.left);
    }
  }

  /** Of a signal. */
  stretch(track: Track, [from, to]: Span): Samples {
    const [before, after] = [this.before[0].subarray(from, to), this.after[0].subarray(from, to)];
    if (track !== 'removed') return track === 'before' ? before : after;
    const removed = before.slice();
    for (let i = 0; i < removed.length; i++) removed[i] -= after[i];
    return removed;
  }

  envelope(track: Track, span: Span, columns: number): Envelope {
    const envelope = columnsFor(span, columns);
    const { from, step, least } = envelope;
    if (step < GRAIN) return fill(envelope, this.stretch(track, [from, from + least.length * step]), from);
    const { width } = held.file.layout;
    this.overviews[track] ??= fill(overviewFor(width), this.stretch(track, [0, width]));
    return fillFromOverview(envelope, this.overviews[track]);
  }
}
