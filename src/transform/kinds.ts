/** What each transform is. Code elsewhere asks this table, and compares no names. */
import { counted } from '../core/format.js';
import type { FilterBank } from '../filters/bank.js';
import type { Use } from '../filters/uses.js';
import type { Boundary, Plan, Transform } from './types.js';

export interface TransformKind {
  /** Its name in a sentence. */
  readonly title: string;
  /** Whether two trees make the real and imaginary parts of its highpass bands. */
  readonly complex: boolean;
  /** Whether each level halves the rate. If not, every band has a coefficient for each sample. */
  readonly decimates: boolean;
  /** Which banks it takes. */
  readonly use: Exclude<Use, 'first'>;
  readonly defaultFilters: string;
  readonly defaultBoundary: Boundary;
}

export const TRANSFORMS: Readonly<Record<Transform, TransformKind>> = {
  dtcwt: {
    title: 'dual tree',
    complex: true,
    decimates: true,
    use: 'dtcwt',
    defaultFilters: 'qshift_b',
    defaultBoundary: 'symmetric',
  },
  dwt: {
    title: 'DWT',
    complex: false,
    decimates: true,
    use: 'dwt',
    defaultFilters: 'wss4',
    defaultBoundary: 'symmetric',
  },
  swt: {
    title: 'SWT',
    complex: false,
    decimates: false,
    use: 'dwt',
    defaultFilters: 'sym4',
    defaultBoundary: 'periodic',
  },
};

export const TRANSFORM_NAMES: readonly Transform[] = /* @__PURE__ */ Object.keys(TRANSFORMS) as Transform[];

/** The numbers that hold one highpass coefficient. */
export function partsOf(transform: Transform): 1 | 2 {
  return TRANSFORMS[transform].complex ? 2 : 1;
}

/** The highpass bands in a level, with this many axes transformed. */
export function bandCount(transform: Transform, axes: number): number {
  return (2 ** axes - 1) * partsOf(transform) ** (axes - 1);
}

/** The samples of the signal from one highpass coefficient to the next, along each axis. Level 1 is the finest. */
export function spacingOf(transform: Transform, level: number): number {
  return TRANSFORMS[transform].decimates ? 2 ** level : 1;
}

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
