import { checkChoice } from '../core/checks.js';
import { DualtreeError, quote } from '../core/errors.js';
import type { Design, FilterBank, Filters } from './bank.js';
import { getFilters } from './catalog.js';
import { type Fields, isArrayLike, isRecord } from './fields.js';
import { readHilbertPair, readHss, readWss } from './read-allpass.js';
import { readBiorthogonalDwt, readBiorthogonalFir, readOrthogonalFir } from './read-fir.js';
import { isSealed, seal } from './seal.js';

export { bankDefect } from './defect.js';

const READERS: Record<FilterBank['kind'], (fields: Fields) => FilterBank> = {
  'orthogonal-fir': readOrthogonalFir,
  'biorthogonal-fir': readBiorthogonalFir,
  'biorthogonal-dwt': readBiorthogonalDwt,
  wss: readWss,
  hss: readHss,
  'hilbert-pair': readHilbertPair,
};

/** What a filter file holds, as JSON. */
export type FilterFile = FilterBank & { readonly format: 1 | 2; readonly design: Design };

/** The format of a filter file of this kind, and the oldest format of a coefficient file that can hold it. */
export function formatOf({ kind }: { readonly kind?: unknown }): 1 | 2 {
  return kind === 'biorthogonal-dwt' ? 2 : 1;
}

function checkFormat(fields: Fields): void {
  const [format, known] = [fields.format, formatOf(fields)];
  if (format === undefined || format === 1 || format === known) return;
  if (Number.isInteger(format) && (format as number) > known)
    throw new DualtreeError(
      `This filter file has format ${format}, but this version reads its kind of bank in format ${known}. ` +
        'Please upgrade dualtree.',
    );
  throw new DualtreeError(`A filter file's format must be ${known}, not ${quote(format)}.`);
}

/**
 * The checked, frozen bank that a catalog name, a bank, a parsed filter file or an array of lowpass taps stands for.
 * What is given is copied, never changed. A bank that came from here is returned as it is, at no cost.
 *
 * @throws DualtreeError that says what is wrong with it.
 */
export function resolveBank(filters: Filters): FilterBank {
  if (typeof filters === 'string') return getFilters(filters);
  if (isSealed(filters)) return filters;
  const given: unknown = filters;
  if (isArrayLike(given)) return seal(readOrthogonalFir({ lowpass: given }));
  if (!isRecord(given))
    throw new DualtreeError(`filters must be a catalog name, a filter bank or an array of taps, not ${quote(given)}.`);
  checkFormat(given);
  const kind = checkChoice("A filter bank's kind", given.kind, Object.keys(READERS) as FilterBank['kind'][]);
  return seal(READERS[kind](given));
}

/**
 * The object to save as a JSON filter file. Every `filters` option takes it back.
 *
 * @param filters A catalog name, a bank, or the taps of an orthonormal lowpass.
 * @throws DualtreeError if that is no valid bank.
 * @example
 * const text = JSON.stringify(toFilterFile('bior2.2'));
 * dwt([1, 2, 3, 4], { filters: JSON.parse(text), levels: 1 }).lowpass.shape; // => [ 4 ]
 */
export function toFilterFile(filters: Filters): FilterFile {
  const bank = resolveBank(filters);
  const { kind, design = { method: 'custom' }, ...rest } = bank;
  return { format: formatOf(bank), kind, design, ...rest } as FilterFile;
}
