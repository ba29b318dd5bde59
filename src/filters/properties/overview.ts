import type { FilterBank } from '../bank.js';
import { getFilters } from '../catalog.js';
import { type Use, usesOf } from '../uses.js';
import { distinctTrees, tapCount, vanishingMoments } from './describe.js';

export { type Use, usesOf };

/** A line of the catalog. The arrays have one entry for each of the bank's lowpass filters. */
export interface Overview {
  readonly name: string;
  readonly kind: FilterBank['kind'];
  /** Taps, or the order of the allpass. */
  readonly size: readonly number[];
  readonly vanishingMoments: readonly number[];
  readonly use: readonly Use[];
}

export function overview(name: string): Overview {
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
