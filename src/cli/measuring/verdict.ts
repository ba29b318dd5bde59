/** From the comparisons that `verify` made to its figures, as JSON and as text. */

import { counted } from '../../core/format.js';
import { describeSource } from '../../formats/describe.js';
import { type Deviation, deviationOf, worstChannel } from '../../measure/reconstruction/comparison.js';
import { defaultTolerance, defectExplains, defectOf } from '../../measure/reconstruction/tolerance.js';
import { formatTable } from '../common/terminal.js';
import type { Run, Verification } from './round-trips.js';

export interface Check extends Deviation {
  /** The channel that holds the largest error. */
  maxErrorChannel: string;
  bankDefect?: number;
  channels: (Deviation & { name: string })[];
}

export interface Verdict {
  passed: boolean;
  /** The input and the transform, in words. */
  lead: string;
  /** Why it passed or failed. */
  reason: string;
  checks: (Check & { title: string })[];
  json: object;
}

const short = (value: number): string => (value === 0 ? '0' : value.toExponential(1));

function checkOf({ setup, settings, comparisons }: Run, { names, shape }: Verification, given?: number): Check {
  const tolerance = given ?? defaultTolerance(settings, shape.length);
  return {
    ...deviationOf(comparisons, shape, tolerance),
    maxErrorChannel: names[worstChannel(comparisons)],
    ...(setup && { bankDefect: defectOf(settings) }),
    channels: comparisons.map((comparison, c) => ({ name: names[c], ...deviationOf([comparison], shape, tolerance) })),
  };
}

function settingsJson({ setup, settings }: Run): object {
  const { transform, levels, boundary, padding, precision } = settings;
  return setup ? { transform, ...setup.names, levels, boundary, padding, precision } : {};
}

function reasonFor({ passed, relativeError, tolerance }: Check, { setup, settings }: Run, axes: number): string {
  if (relativeError === 0) return 'Every sample is identical.';
  const size = `The largest error is ${short(relativeError)} of the largest value`;
  if (passed) return `${size}, within the tolerance of ${short(tolerance)}.`;
  const cause =
    setup && defectExplains(settings, axes, relativeError)
      ? " The bank's own defect accounts for that: give its taps more digits, or raise --tolerance."
      : '';
  return `${size}, beyond the tolerance of ${short(tolerance)}.${cause}`;
}

function methodOf({ runs, streamed }: Verification, copy: string | undefined): string {
  const [{ setup, settings }] = runs;
  const banks = runs.length > 1 ? counted(runs.length, 'bank') : setup?.title;
  const transform = setup && `${banks}, ${counted(settings.levels, 'level')}, ${settings.precision}`;
  return [copy && `against ${copy}`, transform, streamed && 'streamed'].filter(Boolean).join(', ');
}

/** A list of banks gives the figures of its worst, and all of them under `results`. */
export function verdictOf(
  verification: Verification,
  copy: string | undefined,
  tolerance: number | undefined,
): Verdict {
  const { source, names, shape, streamed, runs } = verification;
  const checks = runs.map((run) => checkOf(run, verification, tolerance));
  const failures = checks.filter(({ passed }) => !passed);
  const results = checks.map((check, i) => ({ ...check, ...settingsJson(runs[i]) }));
  const worst = results
    .filter(({ passed }) => !passed || failures.length === 0)
    .reduce((most, result) => (result.relativeError > most.relativeError ? result : most));
  const tally =
    failures.length === 0
      ? `All ${checks.length} banks reconstruct within their tolerance.`
      : `${failures.length} of ${checks.length} banks exceed${failures.length === 1 ? 's its' : ' their'} tolerance.`;
  return {
    passed: failures.length === 0,
    lead: `${describeSource(source, names, shape)}\n${methodOf(verification, copy)}`,
    reason: runs.length > 1 ? tally : reasonFor(checks[0], runs[0], shape.length),
    checks: checks.map((check, i) => ({ ...check, title: runs[i].setup?.title ?? copy ?? '' })),
    json: { ...worst, shape, rate: source.rate, streamed, ...(runs.length > 1 && { results }) },
  };
}

function placeOf({ maxErrorAt, maxErrorChannel, channels }: Check, rate: number | undefined): string {
  const [first, second] = maxErrorAt;
  const place = [
    `sample ${first}${rate ? ` (${(first / rate).toFixed(3)} s)` : ''}`,
    `row ${first}, column ${second}`,
    `[${maxErrorAt.join(', ')}]`,
  ][maxErrorAt.length - 1];
  return ` at ${place}${channels.length > 1 ? ` of ${maxErrorChannel}` : ''}`;
}

function figuresOf(check: Check, rate: number | undefined): string {
  const rows = [
    ['SNR', check.maxError === 0 ? 'no error' : `${check.snrDb.toFixed(1)} dB`],
    ['energy ratio', check.energyRatio.toPrecision(7)],
    ...(check.bankDefect === undefined ? [] : [["bank's defect", short(check.bankDefect)]]),
  ];
  return formatTable(
    ['largest error', short(check.maxError) + (check.maxError > 0 ? placeOf(check, rate) : '')],
    rows,
    'll',
  );
}

export function verdictText({ passed, lead, reason, checks }: Verdict, rate: number | undefined): string {
  const rows = checks.map((check) => [
    check.title,
    ...[check.maxError, check.relativeError, check.tolerance, check.bankDefect ?? 0].map(short),
    check.snrDb.toFixed(1),
    check.energyRatio.toPrecision(5),
    check.passed ? 'passed' : 'FAILED',
  ]);
  const header = ['bank', 'max error', 'relative', 'tolerance', 'defect', 'SNR dB', 'energy', 'result'];
  const figures = checks.length > 1 ? formatTable(header, rows) : figuresOf(checks[0], rate);
  return `${lead}\n\n${figures}\n\n${passed ? 'Passed' : 'FAILED'}. ${reason}`;
}
