/** Which bank suits which transform. Code elsewhere asks here, and looks at no bank's name or kind. */
import { DualtreeError, quote } from '../core/errors.js';
import type { BiorthogonalFir, FilterBank } from './bank.js';
import { isFromCatalog } from './catalog.js';
import { orientQshift, qshiftWarning } from './qshift.js';

/** A bank's place: in the dual tree, in any transform of a single tree, or as level 1 of the FIR dual tree. */
export type Use = 'dtcwt' | 'dwt' | 'first';

/** Empty if the bank suits the use. */
export interface Suitability {
  /** Why it cannot run there, and what can. */
  readonly refusal?: string;
  /** Why it does poorly there, though it runs and reconstructs. */
  readonly warning?: string;
}

const USES: readonly Use[] = ['dtcwt', 'dwt', 'first'];

/** These designs do not aim at the quarter-sample delay that a dual tree needs. */
const SINGLE_TREE_DESIGNS: readonly unknown[] = ['daubechies', 'symlet', 'coiflet', 'discrete-meyer'];

function makesTwoTrees(bank: FilterBank): boolean {
  if (bank.kind !== 'orthogonal-fir') return bank.kind === 'hilbert-pair';
  // A user's own taps always run: to see how badly they alias is a fair experiment.
  return !(isFromCatalog(bank) && SINGLE_TREE_DESIGNS.includes(bank.design?.method));
}

function objection(bank: FilterBank, use: Use): string | undefined {
  if ((bank.kind === 'biorthogonal-fir') !== (use === 'first')) {
    if (use === 'first')
      return 'is no level-1 pair. As first, use near_sym_a, near_sym_b, near_sym_21, antonini or legall.';
    const instead = use === 'dwt' ? 'wss4, db4 or bior4.4 (the DWT has no first)' : 'qshift_b';
    return `is a level-1 pair of the dual tree. Give it as first, and as filters a bank such as ${instead}.`;
  }
  if (use === 'dwt' && bank.kind === 'hilbert-pair')
    return 'is a pair of banks for the dual tree. Use it with dtcwt, or give the DWT one bank, such as wss4, hss4 or db4.';
  if (use === 'dtcwt' && !makesTwoTrees(bank))
    return (
      'is a single-tree bank. Use it with dwt, or give the dual tree a Q-shift filter or a Hilbert pair, such as ' +
      'qshift_b or hilbert4.'
    );
  return undefined;
}

export function suitability(bank: FilterBank, use: Use): Suitability {
  const reason = objection(bank, use);
  if (reason) return { refusal: `${bank.name ? quote(bank.name) : `This ${bank.kind} bank`} ${reason}` };
  const warning = use === 'dtcwt' && qshiftWarning(bank);
  return warning ? { warning } : {};
}

/** The uses that the bank suits with no warning. The first is the one that it is made for. */
export function usesOf(bank: FilterBank): Use[] {
  return USES.filter((use) => Object.keys(suitability(bank, use)).length === 0);
}

/** The transform for a user who named a bank and no transform: the dual tree, unless only a single tree can run it. */
export function defaultTransformFor(bank: FilterBank): 'dtcwt' | 'dwt' {
  return objection(bank, 'dtcwt') && !objection(bank, 'dwt') ? 'dwt' : 'dtcwt';
}

/** The bank as the use runs it, which for the dual tree may be its reverse. Throws the refusal, if there is one. */
export function bankFor(bank: FilterBank, use: 'first'): BiorthogonalFir;
export function bankFor(bank: FilterBank, use: Use): FilterBank;
export function bankFor(bank: FilterBank, use: Use): FilterBank {
  if (objection(bank, use)) throw new DualtreeError(suitability(bank, use).refusal);
  return use === 'dtcwt' && bank.kind === 'orthogonal-fir' ? orientQshift(bank) : bank;
}

/** Whether the dual tree on this bank takes its level 1 from another bank, given as `first`. */
export function needsFirst(bank: FilterBank, use: Use): boolean {
  return use === 'dtcwt' && bank.kind === 'orthogonal-fir';
}
