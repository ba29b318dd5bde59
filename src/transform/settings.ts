import { checkChoice, checkInteger } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import type { Precision } from '../core/signal.js';
import { resolveBoundary } from '../engine/boundaries.js';
import type { BiorthogonalFir, FilterBank } from '../filters/bank.js';
import { isFirBank } from '../filters/fir-filters.js';
import { resolveBank } from '../filters/resolve.js';
import { bankFor, needsFirst } from '../filters/uses.js';
import { TRANSFORM_NAMES, TRANSFORMS, type TransformKind } from './kinds.js';
import type { Boundary, Padding, Transform, TransformOptions } from './types.js';

export const MAX_LEVELS = 30;

/** The keys of `PlanOptions`, but for the shape. */
export const TRANSFORM_OPTIONS: readonly string[] = [
  'levels',
  'transform',
  'filters',
  'first',
  'boundary',
  'padding',
  'precision',
  'axes',
  'keepLowpasses',
];

/** Options with every default filled in and every bank resolved. */
export interface Settings {
  readonly transform: Transform;
  readonly levels: number;
  readonly filters: FilterBank;
  readonly first: BiorthogonalFir | undefined;
  readonly boundary: Boundary;
  readonly padding: Padding;
  readonly precision: Precision;
}

/** As many as leave the last level 8 coefficients along each axis, up to 8 in 1-D and 5 otherwise. */
export function defaultLevels(shape: readonly number[]): number {
  // An axis of length 1, as in a one-row image, says nothing about the scale of what the signal holds.
  const shortest = Math.min(...shape.filter((length) => length > 1), Math.max(...shape));
  return Math.max(1, Math.min(shape.length === 1 ? 8 : 5, Math.floor(Math.log2(shortest / 8))));
}

/** Whether these are the DWT and a FIR bank, which take every boundary. */
export function isFirDwt({ transform, filters }: Pick<Settings, 'transform' | 'filters'>): boolean {
  const { complex, decimates } = TRANSFORMS[transform];
  return decimates && !complex && isFirBank(filters);
}

function firstFor(kind: TransformKind, filters: FilterBank, first: TransformOptions['first']): Settings['first'] {
  if (needsFirst(filters, kind.use)) return bankFor(resolveBank(first ?? 'near_sym_b'), 'first');
  if (first === undefined) return undefined;
  const reason = kind.complex
    ? 'A Hilbert pair brings its own level 1'
    : `The ${kind.title} uses one bank at every level`;
  throw new DualtreeError(`${reason}: leave out first, which is for the FIR dual tree.`);
}

export function resolveSettings(options: TransformOptions & { transform?: Transform }, levels: number): Settings {
  const transform = checkChoice('transform', options.transform ?? 'dtcwt', TRANSFORM_NAMES);
  const kind = TRANSFORMS[transform];
  const filters = bankFor(resolveBank(options.filters ?? kind.defaultFilters), kind.use);
  return {
    transform,
    levels: checkInteger('levels', options.levels ?? levels, 1, MAX_LEVELS),
    filters,
    first: firstFor(kind, filters, options.first),
    boundary: resolveBoundary(options.boundary ?? kind.defaultBoundary, isFirDwt({ transform, filters })),
    padding: checkChoice('padding', options.padding ?? 'end', ['end', 'both']),
    precision: checkChoice('precision', options.precision ?? 'float64', ['float64', 'float32']),
  };
}
