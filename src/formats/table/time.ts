/** Columns that say when or where a sample was taken, and the sample rate that they give. */
import { quote } from '../../core/errors.js';
import type { Samples } from '../../core/signal.js';
import { type DateOrder, parseMoment } from './cells.js';

const TIME =
  /^(t|ts|time\w*|date\w*|elapsed|epoch|utc|zeit\w*|datum|temps|tiempo|tempo|tijd|czas|время|时间|時間|時刻)$/;
const INDEX = /^(#|i|n|k|id|idx|index|no|nr|row|frame|sample|samples|step|year|month|week|unnamed)$/;
const SECONDS_IN: readonly [RegExp, number][] = [
  [/^(s|secs?|seconds?|sekunden?)$/, 1],
  [/^(ms|msecs?|millis|milliseconds?)$/, 1e-3],
  [/^([uµμ]s|usecs?|micros|microseconds?)$/, 1e-6],
  [/^(ns|nanos|nanoseconds?)$/, 1e-9],
  [/^(mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, 86400],
];

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z][a-z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}#]+/u)
    .filter(Boolean);
}

function unitIn(words: readonly string[]): number | undefined {
  return SECONDS_IN.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

/** What a column's name says that it is. Only the first word counts: a reaction time is a measurement. */
export function roleByName(name: string): 'time' | 'index' | undefined {
  const words = wordsOf(name);
  const [word = '', next = ''] =
    /^(unix|sample|rel|relative|abs|absolute|local|gps)$/.test(words[0]) && TIME.test(words[1] ?? '')
      ? words.slice(1)
      : words;
  if (TIME.test(word) || (words.length === 1 && word.length > 1 && unitIn(words))) return 'time';
  return INDEX.test(word) && (next === '' || INDEX.test(next) || /^num(ber)?$/.test(next)) ? 'index' : undefined;
}

export interface Spacing {
  /** The values never turn back, and end elsewhere than they start. */
  ordered: boolean;
  /** The mean step. */
  step: number;
  /** The largest departure of a step from the mean. */
  jitter: number;
  /** The index of the value after that step. */
  worst: number;
}

export function spacingOf(values: Samples): Spacing {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  const spacing = { ordered: Math.abs(step) > 0, step: Math.abs(step), jitter: 0, worst: 0 };
  for (let i = 1; i < values.length; i++) {
    const difference = values[i] - values[i - 1];
    if (!(difference * step >= 0)) spacing.ordered = false;
    if (Math.abs(difference - step) > spacing.jitter)
      [spacing.jitter, spacing.worst] = [Math.abs(difference - step), i];
  }
  return spacing;
}

/** The seconds in a unit of a numeric time column: as its name says, or as the size of its first value shows. */
export function secondsPerUnit(label: string, first: number): number | undefined {
  const words = wordsOf(label);
  const named = unitIn(words);
  if (named) return named;
  // Under the name "date", a spreadsheet counts days from 1900. A number such as 20240131 or 2024.5 has no unit.
  if (words.some((word) => /^dat(e|um)/.test(word)) && first < 1e8)
    return first > 1e4 && first < 1e5 ? 86400 : undefined;
  // Unix times.
  return first > 1e17 ? 1e-9 : first > 1e14 ? 1e-6 : first > 1e11 ? 1e-3 : 1;
}

/** Times are rounded when printed. Of the rates that they allow, this is the one with the fewest digits. */
export function rateOf(
  { step, jitter, worst }: Spacing,
  count: number,
  unit: number,
  name: string,
  warnings: string[],
): number {
  const rate = 1 / (step * unit);
  const uneven = jitter > 0.51 * step;
  if (uneven) {
    warnings.push(
      `the times in ${quote(name)} are unevenly spaced, most of all at sample ${worst + 1}. ` +
        'The transform takes the samples as even, and the rate is their mean. --rate sets another.',
    );
  }
  const doubt = uneven ? 1e-6 : Math.max((2 * jitter) / (step * (count - 1)), 1e-12);
  for (let digits = 1; digits < 13; digits++) {
    const rounded = Number(rate.toPrecision(digits));
    if (Math.abs(rounded - rate) <= Math.min(doubt, 2e-3) * rate) return rounded;
  }
  return rate;
}

/** Seconds since the first row. Several columns, such as a date and a time of day, add up. */
function elapsed(columns: readonly string[][], order: DateOrder): Float64Array {
  const seconds = new Float64Array(columns[0].length);
  for (const cells of columns) {
    const [origin, originFraction] = parseMoment(cells[0], order);
    for (let i = 0; i < cells.length; i++) {
      const [whole, fraction] = parseMoment(cells[i], order);
      seconds[i] += whole - origin + (fraction - originFraction);
    }
  }
  // A time of day with no date starts again at midnight.
  if (columns.length === 1 && /^\d\d?:/.test(columns[0][0])) {
    for (let i = 1; i < seconds.length; i++)
      seconds[i] += 86400 * Math.max(0, Math.round((seconds[i - 1] - seconds[i]) / 86400));
  }
  return seconds;
}

/** The rate that columns of dates and times give. 01/02/2024 is read whichever way makes the steps even. */
export function rateOfMoments(all: readonly string[][], name: string, warnings: string[]): number | undefined {
  const clock = all.find((cells) => /^\d+:/.test(cells[0]));
  const columns = clock && !all[0][0].includes(':') ? [all[0], clock] : [all[0]];
  const orders: DateOrder[] = /^\d\d?[-/]\d/.test(all[0][0]) ? ['day first', 'month first'] : ['day first'];
  const readings = orders.map((order) => spacingOf(elapsed(columns, order))).filter(({ ordered }) => ordered);
  const even = readings.filter(({ step, jitter }) => jitter <= 0.51 * step);
  const [best, other = best] = even.length > 0 ? even : readings;
  if (best && best.step === other.step) return rateOf(best, all[0].length, 1, name, warnings);
  const why = best ? `${quote(all[0][0])} could have the day or the month first` : 'they are not all times, in order';
  if (all[0].length > 1) warnings.push(`the cells of ${quote(name)} give no sample rate: ${why}. --rate sets one.`);
  return undefined;
}
