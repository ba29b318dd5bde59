/** The report of `dualtree verify`. */
import { option } from '../core/errors.js';
import { counted, inputName } from '../core/format.js';
import { formatTable } from '../core/text.js';
import { describeSource } from '../formats/describe.js';
import type { Deviation } from '../measure/reconstruction/comparison.js';
import type { Check, Verification } from '../measure/reconstruction/verification.js';
import { describeBanks } from '../transform/kinds.js';
import { tracePlots } from './error-trace.js';
import { createReport, type Report } from './report.js';
import {
  type Content,
  facts,
  fixed,
  type Html,
  html,
  linePlot,
  paragraph,
  section,
  significant,
  table,
  verdict,
} from './toolkit.js';

/** Where an exact result is drawn on a logarithmic axis. */
const LEAST_PLOTTED = 1e-17;
const MOST_CHANNELS = 64;

function deviationTable(what: string, rows: readonly (Deviation & { name: string })[]): Html {
  return table(
    [what, 'result', 'largest error', 'relative error', 'tolerance', 'SNR (dB)', 'energy ratio'],
    rows.map((row) => [
      row.name,
      row.passed ? 'passed' : html`<strong class="failure">failed</strong>`,
      ...[row.maxError, row.relativeError, row.tolerance].map((value) => significant(value, 2)),
      fixed(row.snrDb, 1),
      significant(row.energyRatio, 5),
    ]),
    { align: 'll' },
  );
}

function singleCheck(check: Verification): Content {
  const { channels, source, shape, trace } = check;
  const together = channels.length > 1 && paragraph('All channels are drawn together.');
  return [
    facts({
      'largest error': significant(check.maxError, 2),
      'at index': check.maxError > 0 ? check.maxErrorAt.join(', ') : undefined,
      SNR: `${fixed(check.snrDb, 1)} dB`,
      'energy ratio': significant(check.energyRatio, 6),
      "bank's defect": check.bankDefect === undefined ? undefined : significant(check.bankDefect, 2),
    }),
    trace &&
      section(
        'Where the errors lie',
        together,
        tracePlots(trace, source, shape.length === 1 ? source.rate : undefined),
      ),
    channels.length > 1 &&
      section(
        channels.length > MOST_CHANNELS ? `The first ${MOST_CHANNELS} channels` : 'By channel',
        deviationTable('channel', channels.slice(0, MOST_CHANNELS)),
      ),
  ];
}

function severalChecks(checks: readonly Check[]): Content {
  const x = checks.map((_, i) => i + 1);
  const plotted = (key: 'relativeError' | 'tolerance'): number[] =>
    checks.map((check) => Math.max(check[key], LEAST_PLOTTED));
  const plot = linePlot({
    title: 'Largest error',
    note: `0 is drawn at ${significant(LEAST_PLOTTED)}`,
    x: {
      label: 'bank, by its number in the table',
      domain: [0, checks.length + 1],
      ticks: checks.length < 9 ? x : undefined,
    },
    y: { label: 'error over the largest value', log: true },
    series: [
      { label: 'error', x, y: plotted('relativeError'), stroke: 'none', mark: true },
      {
        label: 'tolerance',
        x: x.flatMap((at) => [at - 0.5, at + 0.5]),
        y: plotted('tolerance').flatMap((y) => [y, y]),
        stroke: 'dashed',
        colour: 'ink',
      },
    ],
  });
  const rows = checks.map((check, i) => ({ ...check, name: `${i + 1}. ${titleOf(check)}` }));
  return section('By bank', plot, deviationTable('bank', rows));
}

const short = (value: number): string => (value === 0 ? '0' : value.toExponential(1));

function titleOf({ transform, filters = '', first }: Check): string | undefined {
  return transform && describeBanks(transform, filters, first);
}

function reasonFor({ checks, passed, relativeError, tolerance, explainedByDefect }: Verification): string {
  const failed = checks.filter((check) => !check.passed).length;
  if (checks.length > 1 && passed) return `All ${checks.length} banks reconstruct within their tolerance.`;
  if (checks.length > 1)
    return `${failed} of ${checks.length} banks exceed${failed === 1 ? 's its' : ' their'} tolerance.`;
  if (relativeError === 0) return 'Every sample is identical.';
  const size = `The largest error is ${short(relativeError)} of the largest value`;
  if (passed) return `${size}, within the tolerance of ${short(tolerance)}.`;
  const cause = explainedByDefect
    ? ` The bank's own defect accounts for that: give its taps more digits, or raise ${option('tolerance')}.`
    : '';
  return `${size}, beyond the tolerance of ${short(tolerance)}.${cause}`;
}

function methodOf({ checks, copy, streamed }: Verification): string {
  const [{ levels, precision }] = checks;
  const banks = checks.length > 1 ? counted(checks.length, 'bank') : titleOf(checks[0]);
  const transform = levels && `${banks}, ${counted(levels, 'level')}, ${precision}`;
  return [copy && `against ${inputName(copy)}`, transform, streamed && 'streamed'].filter(Boolean).join(', ');
}

function placeOf({ maxErrorAt, maxErrorChannel, channels }: Check, rate: number | undefined): string {
  const [first, second] = maxErrorAt;
  const place = [
    `sample ${first}${rate ? ` (${(first / rate).toFixed(3)} s)` : ''}`,
    `row ${first}, column ${second}`,
    `[${maxErrorAt.join(', ')}]`,
  ][Math.min(maxErrorAt.length, 3) - 1];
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

function bankRows(checks: readonly Check[]): string {
  const rows = checks.map((check) => [
    titleOf(check) ?? '',
    ...[check.maxError, check.relativeError, check.tolerance, check.bankDefect ?? 0].map(short),
    check.snrDb.toFixed(1),
    check.energyRatio.toPrecision(5),
    check.passed ? 'passed' : 'FAILED',
  ]);
  return formatTable(['bank', 'max error', 'relative', 'tolerance', 'defect', 'SNR dB', 'energy', 'result'], rows);
}

/**
 * Whether a file came back, how far off it is, and where.
 *
 * @param verification - From `verifyFile` or `compareFiles`.
 * @example
 * const { text } = verifyReport(await compareFiles('samples/speech.wav', 'samples/speech.wav'));
 * text.endsWith('Passed. Every sample is identical.'); // => true
 */
export function verifyReport(verification: Verification): Report {
  const { input, source, names, shape, checks, passed } = verification;
  const [title, reason] = [inputName(input), reasonFor(verification)];
  const lead = `${describeSource(source, names, shape)}\n${methodOf(verification)}`;
  const figures = checks.length > 1 ? bankRows(checks) : figuresOf(verification, source.rate);
  const text = `${title}: ${lead}\n\n${figures}\n\n${passed ? 'Passed' : 'FAILED'}. ${reason}`;
  return createReport(text, { kind: 'Reconstruction', title, lead }, () => [
    verdict(passed, reason),
    checks.length > 1 ? severalChecks(checks) : singleCheck(verification),
  ]);
}
