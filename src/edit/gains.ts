/** From an edit's options to the gains of the levels. */
import { checkInteger, checkNumber } from '../core/checks.js';
import { DualtreeError, option, quote } from '../core/errors.js';
import { checkOptions, type ProgressOptions } from '../core/options.js';
import type { SetupOptions } from '../measure/setups.js';
import { MAX_LEVELS, TRANSFORM_OPTIONS } from '../transform/settings.js';

/** A level, counted from 1 for the finest as the command counts them, or what lies below the last. */
export type Level = number | 'lowpass';

/** Those that are given apply in this order: `baseline`, `keep` and `gains`, `split`. */
export interface EditOptions extends SetupOptions, ProgressOptions {
  /** Multiplies the levels that it names, as in `{ 1: 0, 2: 0.5, lowpass: 0 }`. */
  gains?: Readonly<Partial<Record<Level, number>>>;
  /** Drops every level that it does not name, the lowpass included. */
  keep?: readonly Level[];
  /** Subtracts the `baseline` of each signal of one axis. */
  baseline?: boolean;
  /** Which way the peaks point from the baseline. The default is `up`. An ECG's go `both` ways. */
  peaks?: 'up' | 'down' | 'both';
  /** Gives each level, and the lowpass, as a channel of its own. They add up to the signal. */
  split?: boolean;
}

export const EDIT_OPTIONS: readonly string[] = [
  'gains',
  'keep',
  'baseline',
  'peaks',
  'split',
  'onProgress',
  ...TRANSFORM_OPTIONS,
];

/** The levels that the options name by number. */
function namedLevels({ gains = {}, keep = [] }: EditOptions): number[] {
  if (typeof gains !== 'object' || gains === null || Array.isArray(gains))
    throw new DualtreeError(`gains must be an object of levels, such as { 1: 0, lowpass: 0.5 }, not ${quote(gains)}.`);
  if (!Array.isArray(keep))
    throw new DualtreeError(`keep must be an array of levels, such as [3, 4], not ${quote(keep)}.`);
  for (const [level, gain] of Object.entries(gains)) checkNumber(`The gain of level ${level}`, gain);
  const named = [...Object.keys(gains).map((key) => (/^\d+$/.test(key) ? Number(key) : key)), ...keep];
  return named
    .filter((level) => level !== 'lowpass')
    .map((level) => checkInteger('A level, if it is not "lowpass",', level, 1, MAX_LEVELS));
}

export function checkEdit(options: EditOptions, names = EDIT_OPTIONS): void {
  checkOptions(options, names);
  const { gains, keep, baseline, split, levels = MAX_LEVELS } = options;
  if (!gains && !keep && !baseline && !split)
    throw new DualtreeError(
      `Say what to do: give ${option('gains')}, ${option('keep')}, ${option('baseline')} or ${option('split')}.`,
    );
  if (options.peaks !== undefined && !baseline)
    throw new DualtreeError(`${option('peaks')} goes with ${option('baseline')}.`);
  const coarsest = Math.max(...namedLevels(options));
  if (coarsest > levels)
    throw new DualtreeError(`Level ${coarsest} is named, but there are only ${levels}. Raise ${option('levels')}.`);
}

/** As many as were asked for; or else the default for the size, or more if a coarser level is named. */
export function levelsOfEdit(options: EditOptions, byDefault: number): number {
  return options.levels ?? Math.max(byDefault, ...namedLevels(options));
}

/** One output of each channel. */
export interface Part {
  /** What follows the channel's name. */
  readonly suffix: string;
  /** Finest first, and the lowpass last. */
  readonly gains: readonly number[];
}

export function partsOfEdit({ gains = {}, keep, split }: EditOptions, levels: number): Part[] {
  const names = Array.from({ length: levels + 1 }, (_, j): Level => (j < levels ? j + 1 : 'lowpass'));
  const isKept = (level: Level): boolean => keep?.includes(level) ?? true;
  const all = names.map((level) => (isKept(level) ? (gains[level] ?? 1) : 0));
  if (!split) return [{ suffix: '', gains: all }];
  return names.filter(isKept).map((level) => ({
    suffix: level === 'lowpass' ? ' lowpass' : ` level ${level}`,
    gains: all.map((gain, j) => (names[j] === level ? gain : 0)),
  }));
}
