/** The copy of the open file that a worker draws from. */
import type { Samples } from '../../index.js';
import type { Description } from '../model/file.js';
import { samplesOf } from './layout.js';

export class Held {
  private readonly kept = new Map<string, { key: string; value: unknown }>();

  constructor(
    readonly file: Description,
    readonly channels: readonly Samples[],
  ) {}

  /** What `make` gives. Each slot keeps its value for as long as the key stays the same. */
  keep<Value>(slot: string, key: unknown, make: () => Value): Value {
    const text = JSON.stringify(key);
    if (this.kept.get(slot)?.key !== text) {
      this.kept.delete(slot);
      this.kept.set(slot, { key: text, value: make() });
    }
    return this.kept.get(slot)?.value as Value;
  }

  planes(part: number, channels = this.channels): Samples[] {
    const { layout } = this.file;
    return layout.parts[part].planes.map((plane) => samplesOf(channels, plane, layout));
  }
}

export let held: Held;

export function hold({ file, channels }: { file: Description; channels: Samples[] }): void {
  held = new Held(file, channels);
}
