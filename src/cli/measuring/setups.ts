/** From flags to a list of transforms to compare. */
import { existsSync } from 'node:fs';
import { DualtreeError } from '../../core/errors.js';
import type { FilterBank } from '../../filters/bank.js';
import { filterNames, getFilters } from '../../filters/catalog.js';
import { usesOf } from '../../filters/properties/overview.js';
import { qshiftWarning } from '../../filters/qshift.js';
import { resolveSettings } from '../../transform/settings.js';
import type { TransformFlags } from '../common/flags.js';
import { type ChosenOptions, loadBanks, transformOptions } from '../common/options.js';
import { warn } from '../common/terminal.js';

export interface Setup {
  options: ChosenOptions;
  /** The banks as the user wrote them. */
  names: { filters: string; first?: string };
  /** Such as `dual tree, near_sym_b + qshift_b`. */
  title: string;
}

/** Resolving the options refuses a bank that does not suit the transform, before any input is read. */
export function setupOf(options: ChosenOptions, given: Pick<TransformFlags, 'filters' | 'first'>): Setup {
  const settings = resolveSettings(options, 1);
  const filters = given.filters ?? settings.filters.name ?? settings.filters.kind;
  const first = settings.first && (given.first ?? settings.first.name);
  const title = `${options.transform === 'dwt' ? 'DWT' : 'dual tree'}, ${first ? `${first} + ` : ''}${filters}`;
  return { options, names: { filters, ...(first && { first }) }, title };
}

function suits(bank: FilterBank, transform: TransformFlags['transform']): boolean {
  return transform === undefined || usesOf(bank).some((use) => (use === 'first' ? 'dtcwt' : use) === transform);
}

/**
 * A set-up for each bank of `--filters`, in the transform that it is made for unless `--transform` says otherwise.
 * `all` is the catalog, and no list is `defaults`. Of these two, only the banks that suit the transform are taken.
 */
export async function listSetups(flags: TransformFlags, defaults: readonly string[] = []): Promise<Setup[]> {
  const { filters, transform } = flags;
  const { first, ...common } = await transformOptions({ ...flags, filters: undefined });
  const banks =
    filters === undefined || filters === 'all'
      ? (filters ? filterNames() : defaults)
          .map((label) => ({ label, bank: getFilters(label) }))
          .filter(({ bank }) => suits(bank, transform))
      : await loadBanks(filters);
  const setups = banks.map(({ label, bank }) => {
    if (bank.kind === 'biorthogonal-fir' && transform !== 'dwt')
      return setupOf({ ...common, first: bank }, { first: label });
    const chosen = transform ?? (usesOf(bank).includes('dtcwt') ? 'dtcwt' : 'dwt');
    const isFirDualTree = chosen === 'dtcwt' && bank.kind === 'orthogonal-fir';
    const options = { ...common, transform: chosen, filters: bank, ...(isFirDualTree && { first }) };
    const setup = setupOf(options, { filters: label, first: flags.first });
    if (isFirDualTree) warn(qshiftWarning(bank));
    return setup;
  });
  if (first && !setups.some(({ options }) => options.first === first))
    throw new DualtreeError(
      '--first is level 1 of a FIR dual tree, and none is chosen. Leave it out, or add qshift_b.',
    );
  return setups;
}

export function isBankList(filters: string | undefined): boolean {
  return filters === 'all' || (filters?.includes(',') === true && !existsSync(filters));
}
