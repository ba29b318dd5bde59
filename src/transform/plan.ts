import { DualtreeError } from '../core/errors.js';
import type { Input } from '../core/input.js';
import { convertInto, dataOf, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import type { Precision, Samples, Signal } from '../core/signal.js';
import { checkShape, formatShape, precisionOf, sameShape, samplesType, sizeOf } from '../core/signal.js';
import { machineFor } from '../engine/machine.js';
import type { Direction } from '../engine/stage.js';
import type { BiorthogonalFir, FilterBank } from '../filters/bank.js';
import { levelShapes } from './bands.js';
import { BoxWalk } from './box-walk.js';
import { LineWalk } from './line-walk.js';
import { checkFits, checkMadeBy, checkOutput, inPrecision } from './pyramid.js';
import { defaultLevels, resolveSettings, type Settings, TRANSFORM_OPTIONS } from './settings.js';
import { stagesOf } from './stages.js';
import type { Boundary, Padding, Plan, PlanOptions, Pyramid, Transform } from './types.js';
import type { Walk, WalkSetup } from './walk.js';
import { Workspace } from './workspace.js';

class LevelPlan implements Plan {
  readonly transform: Transform;
  readonly shape: readonly number[];
  readonly levels: number;
  readonly filters: FilterBank;
  readonly first: BiorthogonalFir | undefined;
  readonly boundary: Boundary;
  readonly padding: Padding;
  readonly precision: Precision;
  readonly lowpassShape: readonly number[];
  readonly highpassShapes: Plan['highpassShapes'];
  readonly #levels: WalkSetup['levels'];
  readonly #workspace: Workspace;
  readonly #walks: Partial<Record<Direction, Walk>> = {};
  /** An input of another element type, in the plan's precision. */
  #converted: Samples | undefined;

  constructor(settings: Settings, shape: readonly number[]) {
    this.transform = settings.transform;
    this.shape = Object.freeze([...shape]);
    this.levels = settings.levels;
    this.filters = settings.filters;
    this.first = settings.first;
    this.boundary = settings.boundary;
    this.padding = settings.padding;
    this.precision = settings.precision;
    let input = this.shape;
    this.#levels = stagesOf(settings).map((stage) => {
      const shapes = levelShapes(stage, input);
      input = shapes.lowpass;
      return { stage, shapes };
    });
    this.lowpassShape = input;
    this.highpassShapes = this.#levels.map(({ shapes }) => shapes.bands);
    this.#workspace = new Workspace(samplesType(this.precision));
  }

  createPyramid(): Pyramid {
    const { transform, filters, first, boundary, padding } = this;
    const parts = transform === 'dtcwt' ? 2 : 1;
    return {
      transform,
      shape: [...this.shape],
      filters,
      ...(first && { first }),
      boundary,
      padding,
      lowpass: this.#zeros(this.lowpassShape, 1),
      highpasses: this.highpassShapes.map((bands) => bands.map((shape) => this.#zeros(shape, parts))),
    };
  }

  forward(input: Input, out?: Pyramid): Pyramid {
    const data = this.#samplesOf(input);
    if (out !== undefined) {
      checkFits(this, out);
      checkOutput(this, out, data);
      // It may come from another plan of the same sizes, and must tell its inverse how it was filled.
      out.shape = sameShape(out.shape, this.shape) ? out.shape : [...this.shape];
      out.filters = this.filters;
      if (out.first !== this.first) out.first = this.first;
      out.boundary = this.boundary;
      out.padding = this.padding;
    }
    const pyramid = out ?? this.createPyramid();
    this.#walk('forward').run(data, pyramid);
    return pyramid;
  }

  inverse(pyramid: Pyramid, out?: Signal): Signal {
    return this.#backward('inverse', pyramid, out);
  }

  adjoint(pyramid: Pyramid, out?: Signal): Signal {
    return this.#backward('adjoint', pyramid, out);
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
    if (out.data === pyramid.lowpass.data)
      throw new DualtreeError('out is the lowpass itself: give it an array of its own.');
    this.#walk(direction).run(out.data, pyramid);
    return out;
  }

  #walk(direction: Direction): Walk {
    this.#walks[direction] ??= new (this.shape.length === 1 ? LineWalk : BoxWalk)({
      machine: machineFor(this.precision),
      direction,
      boundary: this.boundary,
      levels: this.#levels,
      workspace: this.#workspace,
    });
    return this.#walks[direction];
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
 * @example
 * const plan = createPlan({ shape: [1024, 1024], levels: 4 });
 * const pyramid = plan.forward(image);
 * plan.forward(nextImage, pyramid);
 */
export function createPlan(options: PlanOptions): Plan {
  checkOptions(options, TRANSFORM_OPTIONS);
  checkShape(options.shape);
  return new LevelPlan(resolveSettings(options, defaultLevels(options.shape)), options.shape);
}
