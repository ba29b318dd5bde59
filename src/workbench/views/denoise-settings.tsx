/** The controls of Denoise, and what the denoiser found. */
import type { JSX } from 'preact';
import { rounded } from '../../core/format.js';
import { METHODS, suits } from '../../denoise/names.js';
import type { Span } from '../model/file.js';
import type { Settings } from '../model/settings.js';
import { BankChoice } from '../parts/bank-choice.js';
import { Check, NumberField, Select, Slider } from '../parts/controls.js';
import { Facts, Notices } from '../parts/notice.js';
import type { Bench } from './bench.js';
import { levelChoices } from './gains.js';

type Denoising = Settings['denoise'];

const NOISES = {
  measured: 'Measured',
  stretch: 'From a stretch',
  speech: 'Behind speech',
  varying: 'In bursts',
  white: 'White and even',
  given: 'Given sigma',
};
type Noise = keyof typeof NOISES;

const MAINS = [
  [undefined, 'Automatic'],
  ['remove', 'Remove'],
  ['keep', 'Keep'],
] as const;
const MOST_STRENGTH = 3;
/** The stretch that is first offered is as short as a pause in speech, if that is enough to measure. */
const [PAUSE_SECONDS, PAUSE_SAMPLES] = [0.2, 2048];

function noiseOf({ noise, sigma, speech, varying }: Denoising): Noise {
  if (noise) return noise === 'white' ? noise : 'stretch';
  return sigma !== undefined ? 'given' : speech ? 'speech' : varying ? 'varying' : 'measured';
}

/** With no more digits than it takes to name the samples. */
export function secondsOf([from, to]: Span, rate: number): [number, number] {
  const decimals = Math.max(0, Math.min(3, Math.ceil(Math.log10(rate))));
  const [start, end] = [from, to].map((sample) => Math.floor((sample / rate) * 10 ** decimals));
  return [start / 10 ** decimals, Math.max(end, start + 1) / 10 ** decimals];
}

function Found({ bench: { whole } }: { bench: Bench }): JSX.Element {
  const { method, levels, sigma, origin, notes, warnings } = whole.findings ?? {};
  return (
    <section class={whole.status === 'done' ? 'found' : 'found stale'}>
      <h2>What was found</h2>
      {sigma === undefined && <p class="hint">Shown once the whole file is done.</p>}
      <Facts
        facts={[
          [origin === 'given' ? 'Sigma, as given' : 'Noise sigma', sigma === undefined ? sigma : rounded(sigma, 3)],
          ['Method used', method],
          ['Levels used', levels?.toString()],
        ]}
      />
      <Notices kind="note" texts={notes} />
      <Notices kind="warning" texts={warnings} />
    </section>
  );
}

export function DenoiseSettings({ bench }: { bench: Bench }): JSX.Element {
  const { settings, session, part, span, whole } = bench;
  const { layout, rate, kind } = session.file;
  const { denoise } = settings;
  const { method, strength = 1, noise, sigma } = denoise;
  const isSignal = layout.kind === 'signal';
  const set = (change: Denoising): void => bench.change({ denoise: { ...denoise, ...change } });
  const noises: Record<Noise, Denoising | false> = {
    measured: {},
    stretch: isSignal && rate !== undefined && {},
    speech: kind === 'audio' && { speech: true, method: undefined },
    varying: isSignal && { varying: true, method: method === 'spectral' ? undefined : method },
    white: { noise: 'white' },
    given: { sigma: Number(rounded(whole.findings?.sigma ?? (kind === 'audio' ? 0.01 : 1), 3)) },
  };
  const cleared = { noise: undefined, sigma: undefined, speech: undefined, varying: undefined };
  const chooseNoise = async (name: Noise): Promise<void> => {
    if (name !== 'stretch' || !rate) return set({ ...cleared, ...noises[name] });
    const length = Math.ceil(Math.min((span[1] - span[0]) / 10, Math.max(PAUSE_SAMPLES, PAUSE_SECONDS * rate)));
    const quietest = await session.viewer.run('quietest', { part, span, length });
    set({ ...cleared, noise: secondsOf(quietest, rate) });
  };
  return (
    <aside class="card sidebar">
      <Slider
        label="Strength"
        {...{ min: 0, max: MOST_STRENGTH, step: 0.05, neutral: 1 }}
        value={strength}
        text={strength.toFixed(2)}
        onChange={(value) => set({ strength: value })}
      />
      <Select<Denoising['method']>
        label="Method"
        value={method}
        choices={[
          [undefined, 'Automatic'],
          ...METHODS.filter((name) => suits(name, isSignal ? 1 : 2))
            .map((name) => [name, name] as const)
            .reverse(),
        ]}
        onChange={(value) => set({ method: value })}
      />
      <Select
        label="Noise"
        value={noiseOf(denoise)}
        choices={(Object.entries(NOISES) as [Noise, string][]).filter(([name]) => noises[name])}
        onChange={chooseNoise}
      />
      {sigma !== undefined && (
        <NumberField
          label="Sigma"
          hint="in the file's units"
          min={0}
          value={sigma}
          onChange={(value) => set({ sigma: value })}
        />
      )}
      {typeof noise === 'object' && (
        <div class="pair">
          <NumberField
            label="From"
            hint="s"
            min={0}
            value={noise[0]}
            onChange={(from = 0) => set({ noise: [from, noise[1]] })}
          />
          <NumberField
            label="To"
            hint="s"
            min={0}
            value={noise[1]}
            onChange={(to = 0) => set({ noise: [noise[0], to] })}
          />
          <p class="hint">Drag over a stretch that holds nothing but noise.</p>
        </div>
      )}
      {isSignal && rate && (
        <Select<Denoising['mains']>
          label="Mains hum"
          value={denoise.mains}
          choices={MAINS}
          onChange={(mains) => set({ mains })}
        />
      )}
      {isSignal && (
        <Check
          label="Remove spikes"
          value={denoise.spikes === 'remove'}
          onChange={(on) => set({ spikes: on ? 'remove' : undefined })}
        />
      )}
      <div class="pair">
        <BankChoice choosing={bench} />
        <Select<Denoising['levels']>
          label="Levels"
          value={denoise.levels}
          choices={[[undefined, 'Automatic'], ...levelChoices(session.file)]}
          onChange={(levels) => set({ levels })}
        />
      </div>
      <Found bench={bench} />
    </aside>
  );
}
