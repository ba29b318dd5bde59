import type { FilterBank } from '../bank.js';
import { filterNames, getFilters } from '../catalog.js';
import { type Use, usesOf } from '../uses.js';
import { distinctTrees, tapCount, vanishingMoments } from './describe.js';

/** A line of the catalog. The arrays have one entry for each of the bank's lowpass filters. */
export interface CatalogEntry {
  readonly name: string;
  readonly kind: FilterBank['kind'];
  /** Taps, or the order of the allpass. */
  readonly size: readonly number[];
  readonly vanishingMoments: readonly number[];
  /** Where it does well, the use that it is made for first: `dwt` stands for every transform of a single tree. */
  readonly use: readonly Use[];
}

function overview(name: string): CatalogEntry {
  const bank = getFilters(name);
  const filters = distinctTrees(bank).map(({ lowpass }) => lowpass);
  return {
    name,
    kind: bank.kind,
    size: filters.map((filter) => (filter.kind === 'fir' ? tapCount(filter, bank) : filter.a.length - 1)),
    vanishingMoments: filters.map((filter) => vanishingMoments(filter, bank)),
    use: usesOf(bank),
  };
}

/**
 * The size, the vanishing moments and the uses of every bank in the catalog.
 *
 * @example
 * describeCatalog().find(({ name }) => name === 'bior4.4').size; // => [ 9, 7 ]
 */
export function describeCatalog(): CatalogEntry[] {
  return filterNames().map(overview);
}
