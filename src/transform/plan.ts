import { DualtreeError, quote } from '../core/errors.js';
import type { Input } from '../core/input.js';
import { convertInto, dataOf, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import type { Precision, Samples, Signal } from '../core/signal.js';
import { checkShape, formatShape, precisionOf, sameShape, samplesType, sizeOf } from '../core/signal.js';
import { machineFor } from '../engine/machine.js';
import type { Direction } from '../engine/stage.js';
import type { BiorthogonalFir, FilterBank } from '../filters/bank.js';
import { axesOf, itemShape, resolveAxes, withItems } from './axes.js';
import { partsOf, TRANSFORMS } from './kinds.js';
import { BatchLoop } from './loops/batch.js';
import { DECIMATED } from './loops/decimated.js';
import type { LevelLoop, LoopSetup, PlannedLevel, Scheme } from './loops/loop.js';
import { checkFits, checkMadeBy, checkOutput, holds, inPrecision, sameAxes } from './pyramid.js';
import { defaultLevels, resolveSettings, type Settings, TRANSFORM_OPTIONS } from './settings.js';
import type { Boundary, Padding, Plan, PlanOptions, Pyramid, Transform } from './types.js';
import { UNDECIMATED } from './undecimated/loop.js';
import { Workspace } from './workspace.js';

class LevelPlan implements Plan {
  readonly transform: Transform;
  readonly shape: readonly number[];
  readonly axes: readonly number[] | undefined;
  readonly levels: number;
  readonly filters: FilterBank;
  readonly first: BiorthogonalFir | undefined;
  readonly boundary: Boundary;
  readonly padding: Padding;
  readonly precision: Precision;
  readonly keepLowpasses: boolean;
  readonly lowpassShape: readonly number[];
  readonly lowpassShapes: Plan['lowpassShapes'];
  readonly highpassShapes: Plan['highpassShapes'];
  readonly #settings: Settings;
  readonly #scheme: Scheme;
  readonly #levels: readonly PlannedLevel[];
  readonly #workspace: Workspace;
  readonly #loops: Partial<Record<Direction, LevelLoop>> = {};
  /** An input of another element type, in the plan's precision. */
  #converted: Samples | undefined;

  constructor(options: PlanOptions, schemeOf: (transform: Transform) => Scheme) {
    checkOptions(options, TRANSFORM_OPTIONS);
    const { shape, keepLowpasses = false } = options;
    checkShape(shape);
    const axes = resolveAxes(shape, options.axes);
    const item = itemShape(shape, axes);
    const settings = resolveSettings(options, defaultLevels(item));
    if (typeof keepLowpasses !== 'boolean')
      throw new DualtreeError(`keepLowpasses must be true or false, not ${quote(keepLowpasses)}.`);
    this.transform = settings.transform;
    this.shape = Object.freeze([...shape]);
    this.axes = sameShape(axes, axesOf({ shape })) ? undefined : Object.freeze(axes);
    this.levels = settings.levels;
    this.filters = settings.filters;
    this.first = settings.first;
    this.boundary = settings.boundary;
    this.padding = settings.padding;
    this.precision = settings.precision;
    this.keepLowpasses = keepLowpasses;
    this.#settings = settings;
    this.#scheme = schemeOf(settings.transform);
    this.#levels = this.#scheme.levelsOf(settings, item);
    this.lowpassShapes = this.#levels.map(({ shapes }) => withItems(shape, axes, shapes.lowpass));
    this.lowpassShape = this.lowpassShapes[this.levels - 1];
    this.highpassShapes = this.#levels.map(({ shapes }) => shapes.bands.map((band) => withItems(shape, axes, band)));
    this.#workspace = new Workspace(samplesType(this.precision));
  }

  createPyramid(): Pyramid {
    const { transform, axes, filters, first, boundary, padding } = this;
    const parts = partsOf(transform);
    const lowpass = this.#zeros(this.lowpassShape, 1);
    const finer = this.keepLowpasses && this.lowpassShapes.slice(0, -1).map((shape) => this.#zeros(shape, 1));
    return {
      transform,
      shape: [...this.shape],
      ...(axes && { axes: [...axes] }),
      filters,
      ...(first && { first }),
      boundary,
      padding,
      lowpass,
      highpasses: this.highpassShapes.map((bands) => bands.map((shape) => this.#zeros(shape, parts))),
      ...(finer && { lowpasses: [...finer, lowpass] }),
    };
  }

  forward(input: Input, out?: Pyramid): Pyramid {
    const data = this.#samplesOf(input);
    if (out !== undefined) {
      checkFits(this, out);
      checkOutput(this, out, data);
      this.#relabel(out);
    }
    const pyramid = out ?? this.createPyramid();
    this.#loop('forward').run(data, pyramid);
    return pyramid;
  }

  inverse(pyramid: Pyramid, out?: Signal): Signal {
    return this.#backward('inverse', pyramid, out);
  }

  adjoint(pyramid: Pyramid, out?: Signal): Signal {
    return this.#backward('adjoint', pyramid, out);
  }

  /** `out` may come from another plan of the same sizes, and must tell its inverse how it was filled. */
  #relabel(out: Pyramid): void {
    if (!sameShape(out.shape, this.shape) || !sameAxes(out, this)) this.#reshape(out);
    out.filters = this.filters;
    if (out.first !== this.first) out.first = this.first;
    out.boundary = this.boundary;
    out.padding = this.padding;
    if (this.keepLowpasses) {
      out.lowpasses ??= [];
      out.lowpasses[this.levels - 1] = out.lowpass;
    } else if (out.lowpasses) {
      out.lowpasses = undefined;
    }
  }

  #reshape(out: Pyramid): void {
    out.shape = [...this.shape];
    if (out.axes || this.axes) out.axes = this.axes && [...this.axes];
    out.lowpass.shape = [...this.lowpassShape];
    for (const [level, bands] of out.highpasses.entries()) {
      for (const [index, band] of bands.entries()) band.shape = [...this.highpassShapes[level][index]];
      if (out.lowpasses?.[level]) out.lowpasses[level].shape = [...this.lowpassShapes[level]];
    }
  }

  #backward(direction: Direction, given: Pyramid, out: Signal = this.#zeros(this.shape, 1)): Signal {
    checkFits(this, given);
    checkMadeBy(this, given);
    const pyramid = inPrecision(given, this.precision);
    if (
      precisionOf(out?.data) !== this.precision ||
      out.data.length !== sizeOf(this.shape) ||
      !sameShape(out.shape, this.shape)
    )
      throw new DualtreeError(
        `out must be { data, shape } of shape ${formatShape(this.shape)}, with data in ${this.precision}.`,
      );
    if (holds(pyramid, out.data))
      throw new DualtreeError('out is the lowpass itself, or a band: give it an array of its own.');
    this.#loop(direction).run(out.data, pyramid);
    return out;
  }

  #loop(direction: Direction): LevelLoop {
    this.#loops[direction] ??= this.#createLoop(direction);
    return this.#loops[direction];
  }

  #createLoop(direction: Direction): LevelLoop {
    const { shape, axes, boundary, precision } = this;
    const loopFor = (slab: LoopSetup): LevelLoop => this.#scheme.loopFor(slab, this.#settings);
    const setup: LoopSetup = {
      machine: machineFor(precision),
      direction,
      boundary,
      levels: this.#levels,
      items: 1,
      keepLowpasses: this.keepLowpasses && direction === 'forward',
      workspace: this.#workspace,
    };
    return axes ? new BatchLoop(setup, { shape, axes }, loopFor) : loopFor(setup);
  }

  #samplesOf(input: Input): Samples {
    const data = dataOf(input);
    const size = sizeOf(this.shape);
    if (data.length !== size)
      throw new DualtreeError(
        `The input has ${data.length} values, but the plan's shape ${formatShape(this.shape)} needs ${size}.`,
      );
    // A bare array has no shape to disagree with.
    if (data !== input && !sameShape(shapeOf(input), this.shape))
      throw new DualtreeError(
        `The input has shape ${formatShape(shapeOf(input))}, but the plan is for ${formatShape(this.shape)}.`,
      );
    if (precisionOf(data) === this.precision) return data as Samples;
    this.#converted ??= this.#zeros(this.shape, 1).data;
    convertInto(this.#converted, data);
    return this.#converted;
  }

  #zeros(shape: readonly number[], parts: number): Signal {
    const size = sizeOf(shape) * parts;
    try {
      return { data: new (samplesType(this.precision))(size), shape: [...shape] };
    } catch (cause) {
      const fix = 'Transform it in parts, as a stream, or in float32';
      throw new DualtreeError(
        `Shape ${formatShape(this.shape)} needs an array of ${size} values, which does not fit in memory. ${fix}.`,
        { cause },
      );
    }
  }
}

/**
 * Prepares a transform for one shape. Reusing the plan and its output is much faster than a call that allocates.
 *
 * @param options - The `shape` of the signals, the `transform`, and the options of `dtcwt`.
 * @throws DualtreeError if the shape or an option is not valid, or the bank does not suit the transform.
 * @example
 * const plan = createPlan({ transform: 'dwt', shape: [100, 64], axes: [1], levels: 2 });
 * plan.lowpassShape; // => [ 100, 16 ]
 * const pyramid = plan.createPyramid();
 * plan.forward(new Float64Array(100 * 64), pyramid);
 */
export function createPlan(options: PlanOptions): Plan {
  return new LevelPlan(options, (transform) => (TRANSFORMS[transform].decimates ? DECIMATED : UNDECIMATED));
}

/** For a caller that knows the transform's scheme. A bundle of it holds no other. */
export function planWith(scheme: Scheme, options: PlanOptions): Plan {
  return new LevelPlan(options, () => scheme);
}
