/** Columns that say when or where a sample was taken, and the sample rate that they give. */
import { option, quote } from '../../core/errors.js';
import type { Samples } from '../../core/signal.js';
import { type DateOrder, isMissing, parseMoment } from './cells.js';

export interface Spacing {
  /** The values never turn back, and end elsewhere than they start. */
  ordered: boolean;
  start: number;
  /** The rows from the first value to the last. */
  span: number;
  /** The mean step. */
  step: number;
  /** The largest departure of a step from the mean. */
  jitter: number;
  /** The index of the value after that step. */
  worst: number;
}

/** NaN is a gap, which takes up a step, unless the values are `spoiled` by cells that are no gaps. */
export function spacingOf(values: Samples, spoiled: boolean): Spacing {
  const isKnown = (value: number): boolean => !Number.isNaN(value);
  const [first, last] = [values.findIndex(isKnown), values.findLastIndex(isKnown)];
  const step = (values[last] - values[first]) / (last - first);
  const spacing = {
    ordered: Math.abs(step) > 0 && !spoiled,
    start: values[first],
    span: last - first,
    step: Math.abs(step),
    jitter: 0,
    worst: 0,
  };
  for (let i = first + 1, known = first; i <= last; i++) {
    if (!isKnown(values[i])) continue;
    const difference = (values[i] - values[known]) / (i - known);
    if (!(difference * step >= 0)) spacing.ordered = false;
    if (Math.abs(difference - step) > spacing.jitter)
      [spacing.jitter, spacing.worst] = [Math.abs(difference - step), i];
    known = i;
  }
  return spacing;
}

/** Fewer steps than this are in order too often by chance. */
export const FEWEST_STEPS = 7;
/** The share of an axis's steps that are regular. The others are lost rows, joints between ranges, or a counter's wraps. */
const REGULAR_SHARE = 0.85;

/** The steps between neighbours, and the middle one by size. */
function stepsOf(values: Samples): { steps: Samples; median: number } {
  const steps = values
    .subarray(1)
    .map((value, i) => value - values[i])
    .filter(Number.isFinite)
    .sort();
  return { steps, median: steps.length < FEWEST_STEPS ? Number.NaN : steps[steps.length >> 1] };
}

/** Whether values that are in order take nearly the same step throughout, or nearly the same ratio over decades. */
export function isNearlyEven(values: Samples): boolean {
  const isRegular = (scale: Samples, tolerance: number): boolean => {
    const { steps, median } = stepsOf(scale);
    return steps.filter((step) => Math.abs(step / median - 1) <= tolerance).length > REGULAR_SHARE * steps.length;
  };
  // A falling ratio is more often a decay than an axis.
  const rises = values[values.length - 1] >= 10 * values[0] && values[0] > 0;
  return isRegular(values, 0.5) || (rises && isRegular(values.map(Math.log), 0.1));
}

/** Whether whole numbers count up in ones, and perhaps start again. */
export function isCounter(values: Samples): boolean {
  if (values.some((value) => value % 1 || value < 0)) return false;
  const { steps, median } = stepsOf(values);
  return median === 1 && steps.filter((step) => step === 1).length > REGULAR_SHARE * steps.length;
}

/** Times are rounded when printed. Of the rates that they allow, this is the one with the fewest digits. */
export function rateOf({ step, span, jitter, worst }: Spacing, unit: number, name: string, warnings: string[]): number {
  const rate = 1 / (step * unit);
  const uneven = jitter > 0.51 * step;
  if (uneven) {
    warnings.push(
      `the times in ${quote(name)} are unevenly spaced, most of all at sample ${worst + 1}. ` +
        `The transform takes the samples as even, and the rate is their mean. ${option('rate')} sets another.`,
    );
  }
  const doubt = uneven ? 1e-6 : Math.max((2 * jitter) / (step * span), 1e-12);
  for (let digits = 1; digits < 13; digits++) {
    const rounded = Number(rate.toPrecision(digits));
    if (Math.abs(rounded - rate) <= Math.min(doubt, 2e-3) * rate) return rounded;
  }
  return rate;
}

/** Seconds since the first time. Several columns, such as a date and a time of day, add up. */
function spacingIn(columns: readonly string[][], first: number, order: DateOrder): Spacing {
  const seconds = new Float64Array(columns[0].length);
  let spoiled = false;
  for (const cells of columns) {
    const [origin, originFraction] = parseMoment(cells[first], order);
    for (let i = 0; i < cells.length; i++) {
      const [whole, fraction] = parseMoment(cells[i], order);
      seconds[i] += whole - origin + (fraction - originFraction);
      spoiled ||= Number.isNaN(whole) && !isMissing(cells[i]);
    }
  }
  // A time of day with no date starts again at midnight.
  if (columns.length === 1 && /^\W*\d\d?:/.test(columns[0][first])) {
    for (let i = first, known = 0; i < seconds.length; i++) {
      seconds[i] += 86400 * Math.max(0, Math.round((known - seconds[i]) / 86400));
      if (!Number.isNaN(seconds[i])) known = seconds[i];
    }
  }
  return spacingOf(seconds, spoiled);
}

/** The spacing of columns of dates and times, in seconds. 01/02/2024 is read whichever way makes the steps even. */
export function spacingOfMoments(all: readonly string[][], name: string, warnings: string[]): Spacing | undefined {
  const first = Math.max(
    0,
    all[0].findIndex((cell) => !isMissing(cell)),
  );
  const example = all[0][first];
  const clock = all.find((cells) => /^\W*\d+:/.test(cells[first]));
  const columns = clock && !example.includes(':') ? [all[0], clock] : [all[0]];
  const orders: DateOrder[] = /^\W*\d\d?[-/]\d/.test(example) ? ['day first', 'month first'] : ['day first'];
  const readings = orders.map((order) => spacingIn(columns, first, order)).filter(({ ordered }) => ordered);
  const even = readings.filter(({ step, jitter }) => jitter <= 0.51 * step);
  const [best, other = best] = even.length > 0 ? even : readings;
  if (best && best.step === other.step) return best;
  const why = best ? `${quote(example)} could have the day or the month first` : 'they are not all times, in order';
  if (all[0].length > 1)
    warnings.push(`the cells of ${quote(name)} give no sample rate: ${why}. ${option('rate')} sets one.`);
  return undefined;
}
