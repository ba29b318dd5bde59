/** What the user has chosen, and the library's options that it stands for. Defaults are left out of the options. */
import type { DenoiseOptions, EditOptions, FilterBank, Transform, TransformOptions } from '../../index.js';
import { TRANSFORMS } from '../../transform/kinds.js';
import type { Design } from './designs.js';
import type { Description } from './file.js';

export interface Bank {
  /** In the catalog, or else of its filter file. */
  name: string;
  /** Absent for a bank of the catalog. */
  custom?: FilterBank;
  design?: Design;
  /** It is level 1 of the dual tree, and the default bank does the other levels. */
  isFirst?: boolean;
}

export interface Settings {
  transform: Transform;
  bank: Bank;
  /** Of Explore and of the coefficients. The denoiser has its own. */
  levels?: number;
  /** By level from 1, and `lowpass`. */
  gains: Readonly<Record<string, number>>;
  baseline?: boolean;
  denoise: Pick<DenoiseOptions, 'levels' | 'strength' | 'noise' | 'mains' | 'spikes' | 'varying' | 'speech'> & {
    sigma?: number;
    method?: Extract<DenoiseOptions['method'], string>;
  };
}

export type BankOptions = Pick<TransformOptions, 'filters' | 'first'> & { transform?: Transform };
export type LevelOptions = BankOptions & Pick<TransformOptions, 'levels' | 'axes'>;

/** What is done to the whole file, under the name of the command that does it. */
export type Recipe = { tool: 'denoise'; options: DenoiseOptions } | { tool: 'edit'; options: EditOptions };

export const defaultBank = (transform: Transform): Bank => ({ name: TRANSFORMS[transform].defaultFilters });

export const DEFAULTS: Settings = { transform: 'dtcwt', bank: defaultBank('dtcwt'), gains: {}, denoise: {} };

function defined<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}

export function bankOptions({ transform, bank }: Pick<Settings, 'transform' | 'bank'>): BankOptions {
  const isDefault = !bank.custom && bank.name === defaultBank(transform).name;
  return defined({
    transform: transform === DEFAULTS.transform ? undefined : transform,
    [bank.isFirst ? 'first' : 'filters']: isDefault ? undefined : (bank.custom ?? bank.name),
  });
}

export function levelOptions(settings: Settings, { layout }: Description): LevelOptions {
  return defined({ ...bankOptions(settings), levels: settings.levels, axes: layout.axes });
}

export const levelsOf = (settings: Settings, file: Description): number => settings.levels ?? file.defaultLevels;

/** Undefined while it would change nothing. */
export function editRecipe(settings: Settings, file: Description): Recipe | undefined {
  const levels = levelsOf(settings, file);
  const gains = Object.entries(settings.gains).filter(([level, gain]) => gain !== 1 && !(Number(level) > levels));
  if (gains.length === 0 && !settings.baseline) return undefined;
  const options = {
    gains: gains.length > 0 ? Object.fromEntries(gains) : undefined,
    ...levelOptions(settings, file),
    // Left to itself, the baseline would take other levels than those that are shown.
    ...(settings.baseline && { baseline: true, levels }),
  };
  return { tool: 'edit', options: defined(options) };
}

export function denoiseRecipe(settings: Settings, { layout }: Description): Recipe {
  const { strength, ...others } = settings.denoise;
  const options = {
    strength: strength === 1 ? undefined : strength,
    ...others,
    ...bankOptions(settings),
    axes: layout.isColourArray ? undefined : layout.axes,
  };
  return { tool: 'denoise', options: defined(options) };
}
