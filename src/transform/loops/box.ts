/** The levels of images, of a volume, or of lines side by side. */
import type { Samples } from '../../core/signal.js';
import { sizeOf, toTriple } from '../../core/signal.js';
import { Pass } from '../../engine/tiles/pass.js';
import { fusesAxes } from '../../engine/tiles/tiling.js';
import { type BandArray, type LevelLoop, type LoopSetup, lowpassOf, NOTHING, type PyramidArrays } from './loop.js';

type LevelSetup = LoopSetup & LoopSetup['levels'][number];

/** A pass, and the passes that carry on from each array that it makes. The last ones make the bands. */
interface Branch {
  readonly pass: Pass;
  readonly subbands: Samples[][];
  readonly next: readonly { mask: number; slot: number; size: number; branch: Branch }[];
}

/** The axes that each pass filters. The last pass moves the most data, and has the longest contiguous runs. */
function passesOf({ stage, machine }: LevelSetup, shape: readonly number[], axes: number): number[][] {
  if (axes === 1) return [[2]];
  const plane = fusesAxes(stage, machine, shape[1], shape[2]) ? [[1, 2]] : [[1], [2]];
  return axes === 3 ? [[0], ...plane] : plane;
}

/** One level, as a tree of passes. It uses the workspace's slots from 4 on. */
class BoxLevel {
  private readonly subbands: Samples[][] = [[NOTHING]];
  private readonly root: Branch;

  constructor(private readonly setup: LevelSetup) {
    const { input, subbands } = setup.shapes;
    for (const { mask, bands } of subbands) this.subbands[mask] = bands.map(() => NOTHING);
    const shape = toTriple([setup.items, ...input], 1);
    this.root = this.branch(passesOf(setup, shape, input.length), shape, 0);
  }

  private branch([filtered, ...later]: number[][], shape: readonly number[], mask: number): Branch {
    const { machine, stage, direction, shapes } = this.setup;
    const orients = later.length === 0 && stage.complex;
    const oriented = orients ? [1, 0].slice(0, shapes.input.length - 1) : [];
    const pass = new Pass(machine, stage, direction, { shape, filtered, oriented, mask });
    if (later.length === 0) return { pass, subbands: this.subbands, next: [] };
    // Only the last pass filters two axes.
    const [axis] = filtered;
    const { low, high } = stage.layout(shape[axis]);
    const parts = [
      { mask, shape: shape.with(axis, low.length) },
      { mask: mask | (1 << axis), shape: shape.with(axis, high.length) },
    ];
    const subbands: Samples[][] = [];
    const next = parts.map((part, index) => {
      subbands[part.mask] = [NOTHING];
      const branch = this.branch(later, part.shape, part.mask);
      return { mask: part.mask, slot: 4 * later.length + index, size: sizeOf(part.shape), branch };
    });
    return { pass, subbands, next };
  }

  run(signal: Samples, lowpass: Samples, bands: readonly BandArray[]): void {
    this.bind(lowpass, bands);
    this.follow(this.root, signal);
    this.bind(NOTHING, undefined);
  }

  private bind(lowpass: Samples, given: readonly BandArray[] | undefined): void {
    this.subbands[0][0] = lowpass;
    for (const { mask, bands } of this.setup.shapes.subbands)
      for (let i = 0; i < bands.length; i++) this.subbands[mask][i] = given ? given[bands[i]].data : NOTHING;
  }

  private follow({ pass, subbands, next }: Branch, signal: Samples): void {
    const forward = this.setup.direction === 'forward';
    for (const { mask, slot, size } of next) subbands[mask][0] = this.setup.workspace.get(slot, size);
    if (forward) pass.run(signal, subbands);
    for (const { mask, branch } of next) this.follow(branch, subbands[mask][0]);
    if (!forward) pass.run(signal, subbands);
  }
}

export class BoxLoop implements LevelLoop {
  private readonly levels: BoxLevel[];

  constructor(private readonly setup: LoopSetup) {
    this.levels = setup.levels.map((level) => new BoxLevel({ ...setup, ...level }));
  }

  run(signal: Samples, coefficients: PyramidArrays): void {
    const { setup, levels } = this;
    for (let i = 0; i < levels.length; i++) {
      const level = setup.direction === 'forward' ? i : levels.length - 1 - i;
      const input = level === 0 ? signal : lowpassOf(setup, coefficients, level - 1);
      levels[level].run(input, lowpassOf(setup, coefficients, level), coefficients.highpasses[level]);
    }
  }
}
