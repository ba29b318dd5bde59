import type { Samples } from '../core/signal.js';
import { sizeOf } from '../core/signal.js';
import { BoxLevel } from './box-level.js';
import type { Pyramid } from './types.js';
import type { Walk, WalkSetup } from './walk.js';

/** The levels of an image or a volume, one after the other. Workspace slots 0 and 1 take the lowpasses in turn. */
export class BoxWalk implements Walk {
  private readonly levels: BoxLevel[];

  constructor(private readonly setup: WalkSetup) {
    this.levels = setup.levels.map((level) => new BoxLevel({ ...setup, ...level }));
  }

  run(signal: Samples, { lowpass, highpasses }: Pyramid): void {
    const { direction, workspace, levels } = this.setup;
    const last = levels.length - 1;
    for (let i = 0; i <= last; i++) {
      const level = direction === 'forward' ? i : last - i;
      const { shapes } = levels[level];
      this.levels[level].run(
        level === 0 ? signal : workspace.get((level - 1) % 2, sizeOf(shapes.input)),
        level === last ? lowpass.data : workspace.get(level % 2, sizeOf(shapes.lowpass)),
        highpasses[level],
      );
    }
  }
}
