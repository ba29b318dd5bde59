import { DualtreeError, quote } from '../core/errors.js';
import { editDistance } from '../core/options.js';
import type { FilterBank } from './bank.js';
import { designedBanks } from './designed.js';
import { kingsburyBanks } from './kingsbury.js';
import { seal } from './seal.js';

let catalog: Map<string, FilterBank> | undefined;

function banks(): Map<string, FilterBank> {
  catalog ??= new Map(Object.entries({ ...kingsburyBanks(), ...designedBanks() }));
  return catalog;
}

/** The names in the catalog, family by family. Any of them can be given as `filters`. */
export function filterNames(): string[] {
  return [...banks().keys()];
}

/**
 * The catalog's bank of this name, frozen.
 *
 * @example getFilters('haar') // { name: 'haar', kind: 'orthogonal-fir', lowpass: [0.7071..., 0.7071...], ... }
 * @throws DualtreeError if the catalog has no such name.
 */
export function getFilters(name: string): FilterBank {
  const bank = banks().get(name);
  if (!bank) throw unknownName(name);
  if (bank.name) return bank;
  const named = seal({ name, ...bank });
  banks().set(name, named);
  return named;
}

/** Whether this is the very bank that `getFilters` gives, and not a user's. */
export function isFromCatalog(bank: FilterBank): boolean {
  return banks().get(bank.name ?? '') === bank;
}

function nearestNames(name: string): string[] {
  const typed = name.slice(0, 40).toLowerCase();
  const names = filterNames();
  const distances = names.map((candidate) => editDistance(typed, candidate));
  const least = Math.min(...distances);
  return least > typed.length / 3 ? [] : names.filter((_, i) => distances[i] === least).slice(0, 4);
}

function unknownName(name: unknown): DualtreeError {
  const nearest = typeof name === 'string' ? nearestNames(name) : [];
  return new DualtreeError(
    `Unknown filters ${quote(name)}.${nearest.length > 0 ? ` Nearest: ${nearest.join(', ')}.` : ''} ` +
      'The dual tree takes qshift_b, hilbert4 and their like, the DWT wss4, hss4 or db4, and level 1 near_sym_b. ' +
      '`dualtree filters` and filterNames() list them all.',
  );
}
