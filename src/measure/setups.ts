/** From a user's choice of banks and transforms to the set-ups to run. */

import { checkChoice } from '../core/checks.js';
import { DualtreeError, option, quote } from '../core/errors.js';
import type { FilterBank, Filters } from '../filters/bank.js';
import { filterNames, getFilters } from '../filters/catalog.js';
import { bankDefect } from '../filters/defect.js';
import { resolveBank } from '../filters/resolve.js';
import { defaultTransformFor, needsFirst, suitability, type Use, usesOf } from '../filters/uses.js';
import { bankName, describeBanks, TRANSFORM_NAMES, TRANSFORMS } from '../transform/kinds.js';
import { resolveSettings } from '../transform/settings.js';
import type { Transform, TransformOptions } from '../transform/types.js';

/** One transform with its banks. */
export interface Setup {
  options: TransformOptions & { transform: Transform };
  /** The banks' names. */
  names: { filters: string; first?: string };
  /** Such as `dual tree, near_sym_b + qshift_b`. */
  title: string;
  /** Why it does poorly, if it does. */
  warnings: string[];
}

export interface SetupOptions extends TransformOptions {
  /** The default is the dual tree, unless only a single tree can run `filters`. */
  transform?: Transform;
}

export interface BankListOptions extends TransformOptions {
  /** One transform or several. By default each bank runs in the one that it is made for. */
  transform?: Transform | readonly Transform[];
  /** Several banks to compare, in place of `filters`. `all` is every bank of the catalog that suits. */
  banks?: 'all' | readonly Filters[];
}

const useIn = (transform: Transform): Use => TRANSFORMS[transform].use;

/** An error below this is lost in the rounding of any file. */
const NOTICEABLE_DEFECT = 1e-7;

function approximation(bank: FilterBank): string | undefined {
  const defect = bankDefect(bank);
  if (defect <= NOTICEABLE_DEFECT) return undefined;
  return `${bankName(bank)} only approximates a bank: each level rebuilds the signal with an error of about ${defect.toExponential(0)}.`;
}

/** Refuses a bank that does not suit the transform, so call it before any input is read. */
export function setupOf(given: SetupOptions): Setup {
  const bank = given.filters === undefined ? undefined : resolveBank(given.filters);
  const first = given.first === undefined ? undefined : resolveBank(given.first);
  const transform = checkChoice(
    'transform',
    given.transform ?? (bank ? defaultTransformFor(bank) : 'dtcwt'),
    TRANSFORM_NAMES,
  );
  if (first && suitability(first, 'first').refusal)
    throw new DualtreeError(
      `${option('first')} takes a level-1 pair such as near_sym_b, and ${quote(bankName(first))} is not one.`,
    );
  const { refusal, warning } = bank ? suitability(bank, useIn(transform)) : {};
  if (bank && refusal) {
    const other = TRANSFORM_NAMES.find((name) => !suitability(bank, useIn(name)).refusal);
    throw new DualtreeError(other ? `${refusal} To keep it, give ${option('transform', other)}.` : refusal);
  }
  const { levels, boundary, padding, precision, axes } = given;
  const chosen = Object.entries({ filters: bank, first, levels, boundary, padding, precision, axes });
  const options = { transform, ...Object.fromEntries(chosen.filter(([, value]) => value !== undefined)) };
  const settings = resolveSettings(options, 1);
  const names = {
    filters: bankName(bank ?? settings.filters),
    ...(settings.first && { first: bankName(settings.first) }),
  };
  return {
    options,
    names,
    title: describeBanks(transform, names.filters, names.first),
    warnings: [warning, approximation(settings.filters)].filter((text) => text !== undefined),
  };
}

/** The transforms among `chosen` that are of the kind that a bank is made for, or else that it suits. */
function transformsFor(bank: FilterBank, chosen: readonly Transform[]): Transform[] {
  const uses = usesOf(bank).map((use) => (use === 'first' ? 'dtcwt' : use));
  if (chosen.length === 0) return uses.slice(0, 1);
  return uses.map((use) => chosen.filter((name) => useIn(name) === use)).find((some) => some.length > 0) ?? [];
}

/** A set-up for each bank and transform. Of `defaults` and of the catalog, only the banks that suit are taken. */
export function listSetups(
  { banks, transform = [], first, ...common }: BankListOptions,
  defaults: readonly string[],
): Setup[] {
  const chosen = [transform].flat().map((name) => checkChoice('transform', name, TRANSFORM_NAMES));
  const listed = banks ?? (common.filters === undefined ? undefined : [common.filters]);
  if (listed !== undefined && listed !== 'all' && !(Array.isArray(listed) && listed.length > 0))
    throw new DualtreeError(`banks must be "all", or a list of at least one bank, not ${quote(listed)}.`);
  const resolved =
    typeof listed === 'object'
      ? listed.map(resolveBank)
      : (listed ? filterNames() : defaults).map(getFilters).filter((bank) => transformsFor(bank, chosen).length > 0);
  const setups = resolved.flatMap((bank) => {
    const suited = transformsFor(bank, chosen);
    return (suited.length > 0 ? suited : chosen).map((transform) => {
      const use = useIn(transform);
      if (use === 'dtcwt' && usesOf(bank).includes('first'))
        return setupOf({ ...common, transform, filters: undefined, first: bank as never });
      return setupOf({ ...common, transform, filters: bank, first: needsFirst(bank, use) ? first : undefined });
    });
  });
  if (first !== undefined && !setups.some(({ options }) => options.filters && options.first))
    throw new DualtreeError(
      `${option('first')} is level 1 of a FIR dual tree, and none is chosen. Leave it out, or add qshift_b.`,
    );
  return setups;
}
