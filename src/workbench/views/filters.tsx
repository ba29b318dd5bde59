import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { rounded } from '../../core/format.js';
import type { BankSummary } from '../../design/index.js';
import { describeBanks, TRANSFORMS } from '../../transform/kinds.js';
import type { Session } from '../client/session.js';
import type { Thread } from '../client/thread.js';
import { useJob } from '../hooks/job.js';
import { bankOptions, levelOptions, type Settings } from '../model/settings.js';
import { BankChoice, type Choosing, type OwnBank } from '../parts/bank-choice.js';
import { Chart } from '../parts/chart.js';
import { Facts, Notices } from '../parts/notice.js';
import { DesignForm } from './design-form.js';
import { aliasingChart, chartsOf } from './filter-charts.js';
import { ShiftedStep } from './shifted-step.js';

/** What a bank is set beside: the transform that most people know. */
const FAMILIAR = { transform: 'dwt', filters: 'db4' } as const;

const decibels = (value: number): string => `${value.toFixed(1).replace('-', '−')} dB`;

function factsOf({ lowpasses, dualTree }: BankSummary, isDual: boolean): [string, string | undefined][] {
  const each = (value: (lowpass: BankSummary['lowpasses'][0]) => string | number | undefined): string =>
    [...new Set(lowpasses.map(value))].join(' / ');
  return [
    ['Taps', each(({ taps }) => taps)],
    ['Allpass order', each(({ order }) => order)],
    ['Vanishing moments', each(({ vanishingMoments }) => vanishingMoments)],
    ['Stopband energy', each(({ stopbandEnergyDb }) => decibels(stopbandEnergyDb))],
    ['Smoothness (Sobolev)', each(({ sobolev }) => sobolev?.toFixed(2))],
    ['Half-sample error', isDual && dualTree ? rounded(dualTree.halfSampleError, 3) : undefined],
    ['Negative frequencies', isDual && dualTree ? decibels(dualTree.leakageDb) : undefined],
  ];
}

function Reconstruction({ session, settings }: { session: Session; settings: Settings }): JSX.Element {
  const options = levelOptions(settings, session.file);
  const { value, error, isCurrent } = useJob(session.batch, 'reconstruct', options, { label: 'Rebuilding' });
  return (
    <section class={isCurrent ? 'found' : 'found stale'}>
      <h2>Your file, transformed and rebuilt</h2>
      {value && (
        <Facts
          facts={[
            ['Largest error', value.maxError.toExponential(1)],
            ['SNR', `${value.snrDb.toFixed(0)} dB`],
            ['Check', value.passed ? 'passed' : 'failed'],
          ]}
        />
      )}
      <Notices kind="error" texts={[error]} />
    </section>
  );
}

interface Props {
  choosing: Choosing;
  session?: Session;
  thread: Thread;
  onBank(own: OwnBank): void;
}

export function Filters({ choosing, session, thread, onBank }: Props): JSX.Element {
  const { settings } = choosing;
  const { bank, transform } = settings;
  const isDual = TRANSFORMS[transform].complex;
  const properties = useJob(thread, 'properties', bank.custom ?? bank.name);
  const own = useJob(thread, 'shifts', bankOptions(settings));
  const familiar = useJob(thread, 'shifts', FAMILIAR);
  const charts = useMemo(() => (properties.value ? chartsOf(properties.value.curves, isDual) : []), [properties.value]);
  const banks = useMemo(
    () =>
      own.value &&
      familiar.value && [
        { label: describeBanks(transform, bank.name), ...own.value },
        { label: describeBanks(FAMILIAR.transform, FAMILIAR.filters), ...familiar.value },
      ],
    [own.value, familiar.value],
  );
  const aliasing = useMemo(() => banks && aliasingChart(banks), [banks]);
  const { summary } = properties.value ?? {};
  return (
    <div class="with-sidebar controls-first">
      <aside class="card sidebar">
        <div class="pair">
          <BankChoice choosing={choosing} />
        </div>
        <p class="hint">Every view uses this bank. A filter file opens like any other file.</p>
        {session && <Reconstruction session={session} settings={settings} />}
        <DesignForm thread={thread} onBank={onBank} />
      </aside>
      <div class={properties.isCurrent ? 'sheet' : 'sheet stale'}>
        <header class="card bank-facts">
          <h2>{bank.name}</h2>
          {summary && <Facts facts={factsOf(summary, isDual)} />}
        </header>
        <Notices kind="error" texts={[properties.error, own.error]} />
        <Notices kind="warning" texts={[isDual ? summary?.dualTree?.warning : undefined]} />
        <div class="charts">{[...charts, aliasing].map((data) => data && <Chart key={data.title} data={data} />)}</div>
        {banks && <ShiftedStep banks={banks} />}
      </div>
    </div>
  );
}
