/** From flags to the library's options: the names of filter files become banks. */
import { existsSync } from 'node:fs';
import { DualtreeError, type FilterBank, filterNames, getFilters } from '../../index.js';
import { readFilterFile } from '../../io/index.js';
import { splitList, type TransformFlags } from './flags.js';

type BankFlags = Pick<TransformFlags, 'filters' | 'first'>;
type Loaded<Flags> = Omit<Flags, keyof BankFlags> & {
  filters?: FilterBank;
  first?: FilterBank & { kind: 'biorthogonal-fir' };
};

/** A catalog name wins over a file of that name, which `./NAME` reaches. A dot alone, as in bior4.5, makes no path. */
function isFile(nameOrPath: string): boolean {
  return !filterNames().includes(nameOrPath) && (/[/\\]|\.[a-z]\w*$/i.test(nameOrPath) || existsSync(nameOrPath));
}

function itemsOf(list: string): string[] {
  return existsSync(list) ? [list] : splitList(list);
}

/** The bank that a catalog name or a filter file gives. */
export async function loadBank(nameOrPath: string): Promise<FilterBank> {
  return isFile(nameOrPath) ? readFilterFile(nameOrPath) : getFilters(nameOrPath);
}

/** A file's bank goes by the name that the user wrote, so that results can be told apart. */
async function loadNamed(nameOrPath: string): Promise<FilterBank> {
  const bank = await loadBank(nameOrPath);
  return isFile(nameOrPath) ? { ...bank, name: nameOrPath } : bank;
}

/** The files that the flags name. They are inputs too, which no output may replace. */
export function filterFiles({ filters, first }: BankFlags): string[] {
  return [filters, first].flatMap((list) => (list === undefined ? [] : itemsOf(list))).filter(isFile);
}

/** The flags, with their banks loaded. The library passes over those that are no option of its own. */
export async function transformOptions<Flags extends BankFlags>(flags: Flags, load = loadBank): Promise<Loaded<Flags>> {
  const [filters, first] = await Promise.all(
    [flags.filters, flags.first].map((name) => (name === undefined ? name : load(name))),
  );
  return { ...flags, filters, first } as Loaded<Flags>;
}

/** The same where `--filters` may be a list, or "all". */
export async function comparisonOptions<Flags extends BankFlags>(
  flags: Flags,
): Promise<Loaded<Flags> & { banks?: 'all' | FilterBank[] }> {
  const { filters } = flags;
  if (filters === undefined || (filters !== 'all' && itemsOf(filters)[0] === filters))
    return transformOptions(flags, loadNamed);
  const banks = filters === 'all' ? filters : await Promise.all(itemsOf(filters).map(loadNamed));
  if (banks.length === 0) throw new DualtreeError('--filters is empty. Give catalog names or filter files.');
  return { ...(await transformOptions({ ...flags, filters: undefined }, loadNamed)), banks };
}
