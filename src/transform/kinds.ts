/** What each transform is. Code elsewhere asks this table, and compares no names. */
import { counted } from '../core/format.js';
import type { FilterBank } from '../filters/bank.js';
import type { Plan, Transform } from './types.js';

export interface TransformKind {
  /** Its name in a sentence. */
  readonly title: string;
  /** Whether two trees make the real and imaginary parts of its highpass bands. */
  readonly complex: boolean;
  readonly defaultFilters: string;
}

export const TRANSFORMS: Readonly<Record<Transform, TransformKind>> = {
  dtcwt: { title: 'dual tree', complex: true, defaultFilters: 'qshift_b' },
  dwt: { title: 'DWT', complex: false, defaultFilters: 'wss4' },
};

export const TRANSFORM_NAMES: readonly Transform[] = /* @__PURE__ */ Object.keys(TRANSFORMS) as Transform[];

export function bankName(bank: FilterBank): string {
  return bank.name ?? bank.design?.method ?? bank.kind;
}

/** Such as `dual tree, near_sym_b + qshift_b`. */
export function describeBanks(transform: Transform, filters: string, first?: string): string {
  return `${TRANSFORMS[transform].title}, ${first ? `${first} + ` : ''}${filters}`;
}

/** Such as `dual tree, near_sym_b + qshift_b, 6 levels`. */
export function describePlan({
  transform,
  filters,
  first,
  levels,
}: Pick<Plan, 'transform' | 'filters' | 'first' | 'levels'>): string {
  return `${describeBanks(transform, bankName(filters), first && bankName(first))}, ${counted(levels, 'level')}`;
}
