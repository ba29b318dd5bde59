/** From the comparisons of a file's channels to the figures that `verifyFile` and `compareFiles` return. */
import { checkNumber } from '../../core/checks.js';
import { MAX_AXES } from '../../core/signal.js';
import type { Source } from '../../formats/types.js';
import type { Plan } from '../../transform/types.js';
import type { Setup } from '../setups.js';
import { type Comparison, type Deviation, deviationOf, worstChannel } from './comparison.js';
import { type Arithmetic, defaultTolerance, defectExplains, defectOf } from './tolerance.js';
import type { LineTrace, MapTrace } from './trace.js';

/** One original against one copy of it. */
export interface Run {
  /** Absent where the copy came as a file of samples. */
  setup?: Pick<Setup, 'names' | 'title'>;
  /** How the copy was made, as far as that is known. It sets the default tolerance. */
  settings: Arithmetic & Pick<Plan, 'transform' | 'boundary' | 'padding'>;
  /** One for each channel. */
  comparisons: Comparison[];
}

/** One copy's figures over all channels, and how it was made if that is known. */
export interface Check
  extends Deviation,
    Partial<Pick<Plan, 'transform' | 'levels' | 'boundary' | 'padding' | 'precision'>> {
  /** The channel that holds the largest error. */
  maxErrorChannel: string;
  channels: (Deviation & { name: string })[];
  filters?: string;
  first?: string;
  /** The error in an impulse that one level of the bank would leave in exact arithmetic. */
  bankDefect?: number;
  /** On a failure: whether that defect is enough to account for it. */
  explainedByDefect?: boolean;
}

/** The file that was checked. */
export interface Checked {
  input: string;
  /** The file that it was compared with, if any. */
  copy?: string;
  source: Source;
  names: readonly string[];
  shape: readonly number[];
  streamed: boolean;
  /** Where the errors lie, for `verifyReport`. A list of banks has none. */
  trace?: LineTrace | MapTrace;
  warnings: string[];
}

/** Its own figures are those of the worst check. */
export interface Verification extends Check, Checked {
  /** One for each bank. */
  checks: Check[];
}

function checkOf({ setup, settings, comparisons }: Run, { names, shape }: Checked, given?: number): Check {
  const axes = Math.min(shape.length, MAX_AXES);
  const tolerance = checkNumber('tolerance', given ?? defaultTolerance(settings, axes), { min: 0 });
  const deviation = deviationOf(comparisons, shape, tolerance);
  const { transform, levels, boundary, padding, precision } = settings;
  return {
    ...deviation,
    maxErrorChannel: names[worstChannel(comparisons)],
    ...(setup && { bankDefect: defectOf(settings) }),
    ...(setup && !deviation.passed && { explainedByDefect: defectExplains(settings, axes, deviation.relativeError) }),
    channels: comparisons.map((comparison, c) => ({ name: names[c], ...deviationOf([comparison], shape, tolerance) })),
    ...(setup && { transform, ...setup.names, levels, boundary, padding, precision }),
  };
}

export function verificationOf(checked: Checked, runs: readonly Run[], tolerance: number | undefined): Verification {
  const checks = runs.map((run) => checkOf(run, checked, tolerance));
  const failures = checks.filter(({ passed }) => !passed);
  const worst = (failures.length > 0 ? failures : checks).reduce((most, check) =>
    check.relativeError > most.relativeError ? check : most,
  );
  return { ...worst, ...checked, checks };
}
