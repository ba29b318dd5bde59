import { checkChoice, checkInteger } from '../core/checks.js';
import { DualtreeError, quote } from '../core/errors.js';
import type { Precision } from '../core/signal.js';
import type { BiorthogonalFir, FilterBank } from '../filters/bank.js';
import { orientQshift } from '../filters/qshift.js';
import { resolveBank } from '../filters/resolve.js';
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

function label(bank: FilterBank): string {
  return bank.name ? quote(bank.name) : `This ${bank.kind} bank`;
}

function bankFor(transform: Transform, bank: FilterBank): FilterBank {
  if (bank.kind === 'biorthogonal-fir')
    throw new DualtreeError(
      `${label(bank)} is a level-1 pair of the dual tree. Give it as first, and as filters a bank such as ` +
        `${transform === 'dwt' ? 'wss4 or db4 (the DWT has no first)' : 'qshift_b'}.`,
    );
  if (transform === 'dwt') {
    if (bank.kind !== 'hilbert-pair') return bank;
    throw new DualtreeError(
      `${label(bank)} is a pair of banks for the dual tree. Use it with dtcwt, or give the DWT one bank, such as wss4, hss4 or db4.`,
    );
  }
  if (bank.kind === 'hilbert-pair') return bank;
  if (bank.kind === 'orthogonal-fir' && !/^(haar|db\d+)$/.test(bank.name ?? '')) return orientQshift(bank);
  throw new DualtreeError(
    `${label(bank)} is a single-tree bank. Use it with dwt, or give the dual tree a Q-shift filter or a Hilbert pair, ` +
      'such as qshift_b or hilbert4.',
  );
}

function firstFor(transform: Transform, filters: FilterBank, first: TransformOptions['first']): Settings['first'] {
  if (transform === 'dwt' || filters.kind === 'hilbert-pair') {
    if (first === undefined) return undefined;
    const reason =
      transform === 'dwt' ? 'The DWT uses one bank at every level' : 'A Hilbert pair brings its own level 1';
    throw new DualtreeError(`${reason}: leave out first, which is for the FIR dual tree.`);
  }
  const bank = resolveBank(first ?? 'near_sym_b');
  if (bank.kind === 'biorthogonal-fir') return bank;
  throw new DualtreeError(
    `${label(bank)} is no level-1 pair. As first, use near_sym_a, near_sym_b, near_sym_21, antonini or legall.`,
  );
}

export function resolveSettings(options: TransformOptions & { transform?: Transform }, levels: number): Settings {
  const transform = checkChoice('transform', options.transform ?? 'dtcwt', ['dtcwt', 'dwt']);
  const filters = bankFor(transform, resolveBank(options.filters ?? (transform === 'dwt' ? 'wss4' : 'qshift_b')));
  return {
    transform,
    levels: checkInteger('levels', options.levels ?? levels, 1, MAX_LEVELS),
    filters,
    first: firstFor(transform, filters, options.first),
    boundary: checkChoice('boundary', options.boundary ?? 'symmetric', ['symmetric', 'periodic']),
    padding: checkChoice('padding', options.padding ?? 'end', ['end', 'both']),
    precision: checkChoice('precision', options.precision ?? 'float64', ['float64', 'float32']),
  };
}
