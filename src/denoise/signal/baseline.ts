/** The slow background under the peaks of a spectrum or the beats of an ECG. */
import { checkChoice, checkInteger } from '../../core/checks.js';
import { DualtreeError } from '../../core/errors.js';
import { finiteCopy, type Input, precisionFor, shapeOf } from '../../core/input.js';
import { checkOptions, type ProgressOptions } from '../../core/options.js';
import { allocate, formatShape, type Samples, type Signal } from '../../core/signal.js';
import { createPlan } from '../../transform/plan.js';
import { MAX_LEVELS, TRANSFORM_OPTIONS } from '../../transform/settings.js';
import type { Transform, TransformOptions } from '../../transform/types.js';
import { estimateNoise } from '../estimate.js';
import { normalise, restore, squeeze, unitOf } from '../input.js';
import { meanOf, median } from './statistics.js';

export interface BaselineOptions extends Omit<TransformOptions, 'axes'>, ProgressOptions {
  /** The default is `dtcwt`. */
  transform?: Transform;
  /** The baseline holds nothing that is narrower than about 2^levels samples. The default is 6. */
  levels?: number;
  /** Which way the peaks point. The default is `up`. An ECG's go `both` ways. */
  peaks?: 'up' | 'down' | 'both';
}

const DEFAULT_LEVELS = 6;
const ROUNDS = 50;
/** A sample so many deviations of the noise from the baseline belongs to a peak. */
const THRESHOLD = 1.5;
/** Each end goes on for so many times 2^levels samples, along the line through its last `FITTED`. */
const MARGIN = 4;
const FITTED = 32;

/** The least-squares line through some values, at any index. */
function lineThrough(values: Samples): (index: number) => number {
  const [mean, middle] = [meanOf(values), (values.length - 1) / 2];
  let [moment, spread] = [0, 0];
  for (const [i, value] of values.entries()) {
    moment += (i - middle) * (value - mean);
    spread += (i - middle) ** 2;
  }
  return (index) => mean + (spread > 0 ? moment / spread : 0) * (index - middle);
}

/** A mirror would turn a sloping end into a peak or a valley. */
function extended(data: Samples, margin: number): Samples {
  const fitted = Math.min(FITTED, data.length);
  const [before, after] = [lineThrough(data.subarray(0, fitted)), lineThrough(data.subarray(-fitted))];
  const longer = allocate(data.length + 2 * margin, precisionFor(data));
  longer.set(data, margin);
  for (let i = 0; i < margin; i++) {
    longer[i] = before(i - margin);
    longer[margin + data.length + i] = after(fitted + i);
  }
  return longer;
}

/**
 * The baseline of a signal of one axis, in its shape and units: subtract it to keep the peaks. It is the lowpass of the
 * signal, taken again and again with the peaks replaced by the last result.
 *
 * @param input A spectrum, a chromatogram, an ECG or the like.
 * @param options `levels`, `peaks`, and those of the transform.
 * @throws DualtreeError for an input of several axes, a value that is not finite, or a bad option.
 * @example
 * const spectrum = Array.from({ length: 1000 }, (_, i) => i / 100 + 50 * Math.exp(-(((i - 500) / 5) ** 2)));
 * Math.round(baseline(spectrum).data[500]); // => 5
 */
export function baseline(input: Input, options: BaselineOptions = {}): Signal {
  checkOptions(options, [...TRANSFORM_OPTIONS, 'peaks']);
  const shape = shapeOf(input);
  if (squeeze(shape).length > 1)
    throw new DualtreeError(
      `baseline takes a signal of one axis, not ${formatShape(shape)}. Give each row on its own.`,
    );
  const asked = checkInteger('levels', options.levels ?? DEFAULT_LEVELS, 1, MAX_LEVELS);
  const peaks = checkChoice('peaks', options.peaks ?? 'up', ['up', 'down', 'both']);
  const precision = precisionFor(input, options.precision);
  const data = finiteCopy(input, precision);
  const [offset, unit] = [data[0], unitOf([data])];
  normalise(data, offset, unit);

  // A lowpass that is wider than the signal would see mostly its margins.
  const levels = Math.min(asked, Math.max(1, Math.floor(Math.log2(data.length))));
  const margin = MARGIN * 2 ** levels;
  const measured = extended(data, margin);
  const smooth = { data: measured.slice(), shape: [measured.length] };
  const { transform, filters, first, boundary, padding } = options;
  const plan = createPlan({ transform, filters, first, boundary, padding, levels, precision, shape: smooth.shape });
  const pyramid = plan.createPyramid();
  const lowpass = (): void => {
    plan.forward(smooth, pyramid);
    for (const [band] of pyramid.highpasses) band.data.fill(0);
    plan.inverse(pyramid, smooth);
  };
  const noise = THRESHOLD * estimateNoise(data);
  lowpass();
  for (let round = 1; round < ROUNDS; round++) {
    const level = smooth.data;
    if (peaks === 'both') {
      // Peaks on both sides cancel in a median, to which limiting each sample's pull leads.
      const limit = Math.max(noise, median(measured.map((value, i) => Math.abs(value - level[i]))));
      for (let i = 0; i < level.length; i++) level[i] += Math.max(-limit, Math.min(limit, measured[i] - level[i]));
    } else {
      const sign = peaks === 'up' ? 1 : -1;
      for (let i = 0; i < level.length; i++) if (sign * (measured[i] - level[i]) <= noise) level[i] = measured[i];
    }
    lowpass();
    options.onProgress?.((round + 1) / ROUNDS);
  }
  data.set(smooth.data.subarray(margin, margin + data.length));
  restore(data, offset, unit);
  return { data, shape: [...shape] };
}
