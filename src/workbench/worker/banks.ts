/** The jobs of Filters. */
import { DualtreeError } from '../../core/errors.js';
import type { OnProgress } from '../../core/options.js';
import {
  type BankCurves,
  type BankSummary,
  type CatalogEntry,
  describeCatalog,
  describeFilters,
  designHilbertPair,
  designHssMaxflat,
  designNearSymmetric,
  designQshiftFlat,
  designWssEquiripple,
  designWssMaxflat,
  filterCurves,
  toFilterFile,
} from '../../design/index.js';
import { type FilterBank, type Filters, measureShiftInvariance, mra, type Samples } from '../../index.js';
import { type Figure, filterReport } from '../../report/index.js';
import type { Design } from '../model/designs.js';
import type { BankOptions } from '../model/settings.js';
import type { Saved } from './whole.js';

const DESIGNERS: Record<Design['method'], (options: never) => FilterBank> = {
  'qshift-flat': designQshiftFlat,
  'hilbert-pair': designHilbertPair,
  'near-symmetric': designNearSymmetric,
  'wss-maxflat': designWssMaxflat,
  'wss-equiripple': designWssEquiripple,
  'hss-maxflat': designHssMaxflat,
};

const STEP = { levels: 4, length: 1024, shown: 128 };

export const catalog = (): CatalogEntry[] => describeCatalog();

export function design({ method, parameters }: Design, onProgress: OnProgress): FilterBank {
  return structuredClone(DESIGNERS[method]({ ...parameters, onProgress } as never));
}

export async function readBank(file: Blob): Promise<{ custom: FilterBank; use: CatalogEntry['use'] }> {
  let bank: FilterBank;
  try {
    bank = JSON.parse(await file.text());
  } catch {
    throw new DualtreeError('This is no filter file: it is not valid JSON.');
  }
  const custom = toFilterFile(bank) as FilterBank;
  const { kind, dualTree } = describeFilters(custom);
  if (kind === 'biorthogonal-fir' || kind === 'hilbert-pair') return { custom, use: [dualTree ? 'dtcwt' : 'first'] };
  return { custom, use: dualTree && !dualTree.warning ? ['dtcwt', 'dwt'] : ['dwt'] };
}

export function saveBank(filters: Filters): Saved {
  return { bytes: new Blob([`${JSON.stringify(toFilterFile(filters), null, 2)}\n`]), warnings: [] };
}

export function properties(filters: Filters): { summary: BankSummary; curves: BankCurves } {
  return { summary: describeFilters(filters), curves: filterCurves(filters) };
}

export const bankFigures = (filters: Filters): Figure[] => filterReport(filters).figures();

export interface Shifts {
  aliasingDb: number[];
  /** `[shift][row]`: a step, its part at each level, and its lowpass. The step is in the middle at the middle shift. */
  steps: Samples[][];
}

export function shifts(options: BankOptions): Shifts {
  const { levels, length, shown } = STEP;
  const steps = Array.from({ length: 2 ** levels }, (_, shift) => {
    const step = new Float64Array(length).fill(1, (length - 2 ** levels) / 2 + shift);
    const { highpasses, lowpass } = mra(step, { ...options, levels });
    const rows = [step, ...[...highpasses, lowpass].map(({ data }) => data)];
    return rows.map((row) => row.slice((length - shown) / 2, (length + shown) / 2));
  });
  return { aliasingDb: measureShiftInvariance({ ...options, levels }).aliasingDb, steps };
}
