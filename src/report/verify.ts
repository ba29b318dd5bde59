/** The report of `dualtree verify`. */
import type { Source } from '../formats/types.js';
import type { Deviation } from '../measure/reconstruction/comparison.js';
import type { ErrorTrace } from './error-trace.js';
import {
  type Content,
  facts,
  fixed,
  type Html,
  html,
  linePlot,
  page,
  paragraph,
  section,
  significant,
  table,
  verdict,
} from './toolkit.js';

export interface Checked extends Deviation {
  /** The transform and its banks, or the copy, in words. */
  title: string;
  bankDefect?: number;
  channels: readonly (Deviation & { name: string })[];
}

export interface Verified {
  title: string;
  lead: string;
  /** Why it passed or failed, in a sentence. */
  reason: string;
  source: Source;
  checks: readonly Checked[];
  /** Of a single check. */
  trace?: ErrorTrace;
}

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

async function singleCheck(check: Checked, { source, trace }: Verified): Promise<Content> {
  const { channels } = check;
  const together = channels.length > 1 && paragraph('All channels are drawn together.');
  return [
    facts({
      'largest error': significant(check.maxError, 2),
      'at index': check.maxError > 0 ? check.maxErrorAt.join(', ') : undefined,
      SNR: `${fixed(check.snrDb, 1)} dB`,
      'energy ratio': significant(check.energyRatio, 6),
      "bank's defect": check.bankDefect === undefined ? undefined : significant(check.bankDefect, 2),
    }),
    trace && section('Where the errors lie', together, await trace.draw(source)),
    channels.length > 1 &&
      section(
        channels.length > MOST_CHANNELS ? `The first ${MOST_CHANNELS} channels` : 'By channel',
        deviationTable('channel', channels.slice(0, MOST_CHANNELS)),
      ),
  ];
}

function severalChecks(checks: readonly Checked[]): Content {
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
  const rows = checks.map((check, i) => ({ ...check, name: `${i + 1}. ${check.title}` }));
  return section('By bank', plot, deviationTable('bank', rows));
}

export async function verifyReport(verified: Verified): Promise<string> {
  const { title, lead, reason, checks } = verified;
  return page(
    { kind: 'Reconstruction', title, lead },
    verdict(
      checks.every(({ passed }) => passed),
      reason,
    ),
    checks.length === 1 ? await singleCheck(checks[0], verified) : severalChecks(checks),
  );
}
