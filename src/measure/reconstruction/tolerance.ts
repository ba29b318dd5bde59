import { isApproximate } from '../../filters/catalog.js';
import { bankDefect } from '../../filters/defect.js';
import type { Plan } from '../../transform/types.js';

export type Arithmetic = Pick<Plan, 'filters' | 'first' | 'levels' | 'precision'>;

const FLOAT64_TOLERANCE = 1e-12;
const FLOAT32_TOLERANCE = 1e-5;
/** What one more split, of one axis at one level, may add in float32. */
const FLOAT32_PER_SPLIT = 2e-6;
/** The defect is the largest error at one lag, and a signal's error is a sum over several lags. */
const DEFECTS_PER_SPLIT = 8;
/** A defect this small is the rounding of the taps to float64. */
const ROUNDED_TAPS = 1e-14;

/** The larger defect of the two banks. */
export function defectOf({ filters, first }: Arithmetic): number {
  return Math.max(bankDefect(filters), first ? bankDefect(first) : 0);
}

/**
 * What rounding explains, and for a catalog bank also the precision to which it was published. No other bank's
 * defect is excused: a tolerance that followed it would pass any damage to the taps.
 */
export function defaultTolerance({ filters, levels, precision }: Arithmetic, axes: number): number {
  const splits = levels * axes;
  const rounding =
    precision === 'float64' ? FLOAT64_TOLERANCE : Math.max(FLOAT32_TOLERANCE, FLOAT32_PER_SPLIT * splits);
  const defect = bankDefect(filters);
  const published = defect > ROUNDED_TAPS && isApproximate(filters) ? DEFECTS_PER_SPLIT * splits * defect : 0;
  return Number(Math.max(rounding, published).toPrecision(2));
}

/** Whether the banks' own defect is enough to account for a relative error. */
export function defectExplains(arithmetic: Arithmetic, axes: number, relativeError: number): boolean {
  const defect = defectOf(arithmetic);
  return defect > ROUNDED_TAPS && relativeError <= DEFECTS_PER_SPLIT * arithmetic.levels * axes * defect;
}
