/** The levels of the undecimated transform, of a signal that is periodic or has been mirrored to be so. */
import { type Samples, sameShape, sizeOf } from '../../core/signal.js';
import { mirrors } from '../../engine/boundaries.js';
import { firFilters, isFirBank } from '../../filters/fir-filters.js';
import { subbandsOf } from '../bands.js';
import { type LevelLoop, type LoopSetup, lowpassOf, NOTHING, type PyramidArrays, type Scheme } from '../loops/loop.js';
import type { Settings } from '../settings.js';
import { stagesOf } from '../stages.js';
import { dilatedAllpass } from './allpass.js';
import type { DilatedFilter } from './filter.js';
import { dilatedFir } from './fir.js';
import { Mirror, mirroredLength } from './mirror.js';
import { DilatedPass, type Lines } from './pass.js';

/** The workspace's slot for the mirrored signal. The two halves along each axis but the last take those after it. */
const MIRRORED = 2;

function filterOf({ machine, direction, levels }: LoopSetup, { filters: bank, precision }: Settings): DilatedFilter {
  const splits = direction === 'forward';
  if (!isFirBank(bank)) return dilatedAllpass(levels[0].stage, machine, splits);
  const { analysis, synthesis } = firFilters(bank);
  const [low, high] = direction === 'inverse' ? synthesis : analysis.map((taps) => taps.toReversed());
  return dilatedFir([low, high], precision, splits);
}

/** Levels that run together: one of an image or a volume, or several of a line. */
interface LevelGroup {
  readonly level: number;
  /** By axis. */
  readonly passes: readonly DilatedPass[];
}

class UndecimatedLoop implements LevelLoop {
  private readonly groups: LevelGroup[] = [];
  private readonly size: number;
  private readonly mirror: Mirror | undefined;
  /** The band that each mask stands for, with a bit for each axis and the first axis highest. */
  private readonly bandOfMask: number[] = [];
  private readonly lows: (Samples | undefined)[] = [];
  private readonly highs: Samples[] = [];

  constructor(
    private readonly setup: LoopSetup,
    filter: DilatedFilter,
  ) {
    const { levels, items } = setup;
    const { input, lowpass: shape, subbands } = levels[0].shapes;
    const lines = shape.map(
      (length, axis): Lines => ({
        outer: items * sizeOf(shape.slice(0, axis)),
        length,
        inner: sizeOf(shape.slice(axis + 1)),
      }),
    );
    for (let level = 0; level < levels.length; ) {
      const most = shape.length === 1 ? levels.length - level : 1;
      const passes = lines.map((each) => new DilatedPass(filter, each, level, most));
      this.groups.push({ level, passes });
      level += passes[0].levels;
    }
    for (const { highAxes, bands } of subbands)
      this.bandOfMask[highAxes.reduce((mask, axis) => mask + 2 ** (shape.length - 1 - axis), 0)] = bands[0];
    this.size = items * sizeOf(shape);
    this.mirror = sameShape(input, shape) ? undefined : new Mirror(items, input, shape);
  }

  run(signal: Samples, coefficients: PyramidArrays): void {
    const { setup, groups, mirror } = this;
    const forward = setup.direction === 'forward';
    const periodic = mirror ? setup.workspace.get(MIRRORED, this.size) : signal;
    if (forward) mirror?.extend(signal, periodic);
    for (let i = 0; i < groups.length; i++) {
      const turn = forward ? i : groups.length - 1 - i;
      const { level, passes } = groups[turn];
      const input = turn === 0 ? periodic : lowpassOf(setup, coefficients, level - 1, turn - 1);
      const lowpass = lowpassOf(setup, coefficients, level + passes[0].levels - 1, turn);
      this.visit(groups[turn], coefficients, lowpass, input, 0, 0);
    }
    if (setup.direction === 'inverse') mirror?.crop(signal, periodic);
    if (setup.direction === 'adjoint') mirror?.fold(signal, periodic);
  }

  /** Splits `whole` along this axis and those after it on the way down, or merges it on the way up. */
  private visit(
    group: LevelGroup,
    coefficients: PyramidArrays,
    lowpass: Samples,
    whole: Samples,
    axis: number,
    mask: number,
  ): void {
    const { setup, lows, highs, bandOfMask } = this;
    const pass = group.passes[axis];
    if (axis < group.passes.length - 1) {
      const forward = setup.direction === 'forward';
      const low = setup.workspace.get(MIRRORED + 1 + 2 * axis, this.size);
      const high = setup.workspace.get(MIRRORED + 2 + 2 * axis, this.size);
      if (forward) this.runOnce(pass, whole, low, high);
      this.visit(group, coefficients, lowpass, low, axis + 1, 2 * mask);
      this.visit(group, coefficients, lowpass, high, axis + 1, 2 * mask + 1);
      if (!forward) this.runOnce(pass, whole, low, high);
      return;
    }
    const { highpasses, lowpasses } = coefficients;
    const last = pass.levels - 1;
    for (let k = 0; k <= last; k++) {
      highs[k] = highpasses[group.level + k][bandOfMask[2 * mask + 1]].data;
      lows[k] = setup.keepLowpasses ? lowpasses?.[group.level + k]?.data : undefined;
    }
    lows[last] = mask === 0 ? lowpass : highpasses[group.level][bandOfMask[2 * mask]].data;
    pass.run(whole, lows, highs);
    lows.fill(NOTHING);
    highs.fill(NOTHING);
  }

  private runOnce(pass: DilatedPass, whole: Samples, low: Samples, high: Samples): void {
    this.lows[0] = low;
    this.highs[0] = high;
    pass.run(whole, this.lows, this.highs);
  }
}

export const UNDECIMATED: Scheme = {
  levelsOf(settings, item) {
    const { filters, boundary, levels } = settings;
    const lowpass = mirrors(boundary) ? item.map((length) => mirroredLength(length, filters, levels)) : item;
    const subbands = subbandsOf(false, item.length);
    const bands = subbands.map(() => lowpass);
    return stagesOf(settings).map((stage, level) => ({
      stage,
      shapes: { input: level === 0 ? item : lowpass, lowpass, subbands, bands },
    }));
  },
  loopFor: (setup, settings) => new UndecimatedLoop(setup, filterOf(setup, settings)),
};
