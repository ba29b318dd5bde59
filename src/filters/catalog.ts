import { DualtreeError, quote } from '../core/errors.js';
import { editDistance } from '../core/options.js';
import type { FilterBank } from './bank.js';
import { type DesignedName, designedBanks } from './designed.js';
import { type KingsburyName, kingsburyBanks } from './kingsbury.js';
import { type PywtName, pywtBanks } from './pywt.js';
import { seal } from './seal.js';

/** A name in the catalog. */
export type CatalogName = KingsburyName | DesignedName | PywtName;

/** Any string, for which an editor still offers the catalog's names. */
export type FilterName = CatalogName | (string & {});

/** A bank that has not been asked for yet is the function that makes it. */
type Entry = FilterBank | (() => FilterBank);

/** What the literature and MATLAB call some banks or wavelets. */
const OTHER_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(cdf)?9.?7$/, 'The 9/7 pair is bior4.4 for the DWT, and antonini as first.'],
  [/^(cdf|legall)?5.?3$/, 'The 5/3 pair is bior2.2 for the DWT, and legall as first.'],
  [/^meye?r$/, "The FIR approximation of Meyer's wavelet is dmey."],
  [/^(morl|mors|mexh|amor|bump|c?gaus?\d|cmor|shan|fbsp)/, 'That is a continuous wavelet: see cwt.'],
];

let catalog: Map<string, Entry> | undefined;

function entries(): Map<string, Entry> {
  if (catalog) return catalog;
  const stored = Object.entries({ ...kingsburyBanks(), ...designedBanks() });
  // PyWavelets' banks start with db11, and so follow db10.
  const split = stored.findIndex(([name]) => name === 'db10') + 1;
  const makers = stored.map(([name, bank]): [string, Entry] => [name, () => bank]);
  catalog = new Map([...makers.slice(0, split), ...pywtBanks(), ...makers.slice(split)]);
  return catalog;
}

/**
 * The names in the catalog, family by family. Any of them can be given as `filters`, or as `first` if it is a level-1
 * pair.
 *
 * @example
 * filterNames().includes('bior4.4'); // => true
 */
export function filterNames(): string[] {
  return [...entries().keys()];
}

/**
 * The catalog's bank of this name, frozen.
 *
 * @param name One of `filterNames()`.
 * @throws DualtreeError, with the nearest names, if the catalog has no such name.
 * @example
 * getFilters('db2').lowpass.map((tap) => tap.toFixed(3)); // => [ '0.483', '0.837', '0.224', '-0.129' ]
 */
export function getFilters(name: FilterName): FilterBank {
  const entry = entries().get(name);
  if (!entry) throw unknownName(name);
  if (typeof entry !== 'function') return entry;
  const bank = seal({ name, ...entry() });
  entries().set(name, bank);
  return bank;
}

/** Whether this is the very bank that `getFilters` gives, and not a user's. */
export function isFromCatalog(bank: FilterBank): boolean {
  return entries().get(bank.name ?? '') === bank;
}

/**
 * Whether the bank is one of the two in the catalog that reconstruct only approximately, as they were published. It goes
 * by the taps, either way round, since a bank may have come through a file and its name proves nothing.
 */
export function isApproximate(bank: FilterBank): boolean {
  if (bank.kind !== 'orthogonal-fir') return false;
  const spellings = [bank.lowpass.join(), bank.lowpass.toReversed().join()];
  return ['qshift_32', 'dmey']
    .map(getFilters)
    .some((known) => known.kind === bank.kind && spellings.includes(known.lowpass.join()));
}

function hintFor(name: string): string {
  const typed = name.slice(0, 40).toLowerCase();
  const known = OTHER_NAMES.find(([pattern]) => pattern.test(typed));
  if (known) return ` ${known[1]}`;
  const short = typed.replace(/^daub(echies)?/, 'db').replace(/^(sym|coif)m?lets?/, '$1');
  const names = filterNames();
  const [, stem, order] = /^([a-z]+)(\d*)$/.exec(short) ?? [];
  const family = names.filter((candidate) => candidate !== stem && candidate.replace(/[\d.]+$/, '') === stem);
  const last = family.at(-1);
  if (last && (order === '' || (Number(order) > Number(last.slice(stem.length)) && !last.includes('.'))))
    return ` That family runs from ${family[0]} to ${last}.`;
  // A name that lacks only its second order, as bior4 does, is as near as can be.
  const distances = names.map((candidate) => (candidate.startsWith(`${short}.`) ? 0 : editDistance(short, candidate)));
  const least = Math.min(...distances);
  const nearest = names.filter((_, i) => distances[i] === least).slice(0, 4);
  return least > short.length / 3 ? '' : ` Nearest: ${nearest.join(', ')}.`;
}

function unknownName(name: unknown): DualtreeError {
  return new DualtreeError(
    `Unknown filters ${quote(name)}.${typeof name === 'string' ? hintFor(name) : ''} ` +
      'The dual tree takes qshift_b, hilbert4 and their like, the DWT wss4, db4 or bior4.4, and level 1 near_sym_b. ' +
      '`dualtree filters` and filterNames() list them all.',
  );
}
