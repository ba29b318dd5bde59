/** From flags to the library's options. This loads the catalog, so commands import it inside their action. */
import { existsSync } from 'node:fs';
import { DualtreeError, quote } from '../../core/errors.js';
import type { FilterBank } from '../../filters/bank.js';
import { filterNames } from '../../filters/catalog.js';
import { qshiftWarning } from '../../filters/qshift.js';
import { resolveBank } from '../../filters/resolve.js';
import { readFilterFile } from '../../io/filter-file.js';
import { resolveSettings } from '../../transform/settings.js';
import type { Transform, TransformOptions } from '../../transform/types.js';
import { splitList, type TransformFlags } from './flags.js';
import { warn } from './terminal.js';

export interface ChosenOptions extends TransformOptions {
  transform: Transform;
  filters?: FilterBank;
}

/** A catalog name wins over a file of that name, which `./NAME` reaches. */
function isFile(nameOrPath: string): boolean {
  return !filterNames().includes(nameOrPath) && (/[./\\]/.test(nameOrPath) || existsSync(nameOrPath));
}

function itemsOf(list: string): string[] {
  return existsSync(list) ? [list] : splitList(list);
}

/** The bank that a catalog name or a filter file gives. */
export async function loadBank(nameOrPath: string): Promise<FilterBank> {
  return isFile(nameOrPath) ? readFilterFile(nameOrPath) : resolveBank(nameOrPath);
}

/** The banks of a comma-separated list, each labelled as the user wrote it. */
export async function loadBanks(list: string): Promise<{ label: string; bank: FilterBank }[]> {
  const labels = itemsOf(list);
  if (labels.length === 0) throw new DualtreeError('--filters is empty. Give catalog names or filter files.');
  return Promise.all(labels.map(async (label) => ({ label, bank: await loadBank(label) })));
}

/** The files that the flags name. They are inputs too, which no output may replace. */
export function filterFiles({ filters, first }: TransformFlags): string[] {
  return [filters, first].flatMap((list) => (list === undefined ? [] : itemsOf(list))).filter(isFile);
}

function refusal(transform: Transform, filters: FilterBank): string | undefined {
  try {
    resolveSettings({ transform, filters }, 1);
    return undefined;
  } catch (error) {
    if (error instanceof DualtreeError) return error.message;
    throw error;
  }
}

/** The library's refusal of a bank, with the flag that would lift it. */
function checkBankSuits(transform: Transform, filters: FilterBank): void {
  const message = refusal(transform, filters);
  if (message === undefined) return;
  const other = transform === 'dwt' ? 'dtcwt' : 'dwt';
  throw new DualtreeError(refusal(other, filters) ? message : `${message} To keep it, give --transform ${other}.`);
}

/**
 * The options for one bank, with a warning if it makes a poor dual tree. A command that takes a list passes
 * `{ ...flags, filters: undefined }` here, and the list to `loadBanks`.
 */
export async function transformOptions(flags: TransformFlags): Promise<ChosenOptions> {
  const { transform = 'dtcwt', levels, boundary, padding, precision } = flags;
  const filters = flags.filters === undefined ? undefined : await loadBank(flags.filters);
  const first = flags.first === undefined ? undefined : await loadBank(flags.first);
  if (first && first.kind !== 'biorthogonal-fir') {
    throw new DualtreeError(`--first takes a level-1 pair such as near_sym_b, and ${quote(flags.first)} is not one.`);
  }
  if (filters) checkBankSuits(transform, filters);
  if (filters && transform === 'dtcwt') warn(qshiftWarning(filters));
  const given = Object.entries({ filters, first, levels, boundary, padding, precision });
  return { transform, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };
}
