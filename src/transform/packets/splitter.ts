/** Which stage splits a packet, and the running of it. */
import { type Samples, sizeOf } from '../../core/signal.js';
import { machineFor } from '../../engine/machine.js';
import type { Stage } from '../../engine/stage.js';
import type { FilterBank } from '../../filters/bank.js';
import { levelShapes } from '../bands.js';
import { BoxLoop } from '../loops/box.js';
import { LineLoop } from '../loops/line.js';
import type { Settings } from '../settings.js';
import { stagesOf } from '../stages.js';
import { Workspace } from '../workspace.js';

/** A node's shape counts complex numbers in a dual tree, but at the root. */
type Shape = readonly number[];

/** One split, prepared for one shape and one direction. */
export interface Split {
  /** In the order of the letters. */
  readonly children: readonly Shape[];
  /** Forward it fills the children, and inverse the parent. */
  run(parent: Samples, children: readonly Samples[]): void;
}

function takePart(line: Samples, complex: Samples, part: number): void {
  for (let i = 0; i < line.length; i++) line[i] = complex[2 * i + part];
}

function putPart(line: Samples, complex: Samples, part: number): void {
  for (let i = 0; i < line.length; i++) complex[2 * i + part] = line[i];
}

export class Splitter {
  private readonly first: Stage;
  private readonly later: Stage;
  private readonly shared: Stage | undefined;
  private readonly splits = new Map<string, Split>();
  private readonly workspace: Workspace;

  /** A dual tree has a `shared` bank. */
  constructor(
    private readonly settings: Settings,
    shared: FilterBank | undefined,
    private readonly direction: 'forward' | 'inverse',
  ) {
    [this.first, this.later] = stagesOf({ ...settings, levels: 2 });
    this.shared = shared && stagesOf({ ...settings, transform: 'dwt', filters: shared, levels: 1 })[0];
    this.workspace = new Workspace(machineFor(settings.precision).Samples);
  }

  /**
   * The rule of Bayram and Selesnick, in "On the dual-tree complex wavelet packet and M-band transforms". Both bands of
   * level 1 get a dual tree of their own. Its highpasses are analytic, and stay so if both trees then filter alike.
   */
  splitOf(path: string, shape: Shape): Split {
    const place = path === '' ? 'first' : this.shared && path.includes('d', 1) ? 'shared' : 'later';
    const key = `${place} ${shape[0]} ${shape[1]}`;
    let split = this.splits.get(key);
    if (!split) {
      if (place === 'shared') split = this.byParts(this.shared as Stage, shape);
      else split = this.whole(this[place], place === 'later' && this.shared ? [2 * shape[0]] : shape);
      this.splits.set(key, split);
    }
    return split;
  }

  private whole(stage: Stage, input: Shape): Split {
    const { direction, workspace, settings } = this;
    const shapes = levelShapes(stage, input);
    const children = [stage.complex ? [shapes.lowpass[0] / 2] : shapes.lowpass, ...shapes.bands];
    // A symmetric allpass bank leaves a single sample no highpass.
    if (sizeOf(input) === 0) return { children, run() {} };
    const loop = new (input.length === 1 ? LineLoop : BoxLoop)({
      machine: machineFor(settings.precision),
      direction,
      boundary: settings.boundary,
      levels: [{ stage, shapes }],
      items: 1,
      keepLowpasses: false,
      workspace,
    });
    return {
      children,
      run(parent, arrays) {
        const [lowpass, ...bands] = arrays.map((data) => ({ data }));
        loop.run(parent, { lowpass, highpasses: [bands] });
      },
    };
  }

  /** The real and the imaginary parts, one after the other. */
  private byParts(stage: Stage, shape: Shape): Split {
    const { children, run } = this.whole(stage, shape);
    const forward = this.direction === 'forward';
    return {
      children,
      run: (parent, arrays) => {
        const [line, ...bands] = [shape, ...children].map(([length], slot) =>
          this.workspace.get(slot, length).subarray(0, length),
        );
        for (const part of [0, 1]) {
          if (forward) takePart(line, parent, part);
          else for (const [k, band] of bands.entries()) takePart(band, arrays[k], part);
          run(line, bands);
          if (forward) for (const [k, band] of bands.entries()) putPart(band, arrays[k], part);
          else putPart(line, parent, part);
        }
      },
    };
  }
}
