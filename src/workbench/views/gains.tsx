/** The controls of Explore, for signals and pictures alike. */
import type { JSX } from 'preact';
import { formatBand, formatHertz } from '../../core/format.js';
import type { Description } from '../model/file.js';
import { levelsOf } from '../model/settings.js';
import { BankChoice } from '../parts/bank-choice.js';
import { Check, type Choices, Select, Slider } from '../parts/controls.js';
import { PartChoice } from '../parts/toolbar.js';
import type { Bench } from './bench.js';

const MOST_LEVELS = { signal: 14, picture: 8 };
const MOST_GAIN = 3;

/** The keys of the gains: each level from the finest, and then the lowpass. */
export function levelKeys({ settings, session }: Bench): string[] {
  return [...Array.from({ length: levelsOf(settings, session.file) }, (_, j) => String(j + 1)), 'lowpass'];
}

function bandOf(key: string, { settings, session: { file } }: Bench): string {
  const level = Number(key) || levelsOf(settings, file);
  const [short, long] = [2 ** level, 2 ** (level + 1)];
  const { rate, layout } = file;
  if (rate && layout.kind === 'signal')
    return key === 'lowpass'
      ? `under ${formatHertz(Number((rate / long).toPrecision(3)))}`
      : formatBand([long, short].map((period) => Number((rate / period).toPrecision(3))) as [number, number]);
  const unit = layout.kind === 'signal' ? 'samples' : 'pixels';
  return key === 'lowpass' ? `over ${long} ${unit}` : `${short} to ${long} ${unit}`;
}

export function Gain({ bench, level }: { bench: Bench; level: string }): JSX.Element {
  const { gains } = bench.settings;
  const gain = gains[level] ?? 1;
  const label = level === 'lowpass' ? 'Lowpass' : `Level ${level}`;
  const set = (value: number): void => bench.change({ gains: { ...gains, [level]: value } });
  return (
    <div class="gain">
      <input
        type="checkbox"
        aria-label={`Include ${label.toLowerCase()}`}
        checked={gain > 0}
        onChange={() => set(gain > 0 ? 0 : 1)}
      />
      <Slider
        label={label}
        hint={bandOf(level, bench)}
        {...{ min: 0, max: MOST_GAIN, step: 0.05, neutral: 1 }}
        value={gain}
        text={`×${gain.toFixed(2)}`}
        onChange={set}
      />
    </div>
  );
}

/** As many as the file has room for. */
export function levelChoices({ layout, defaultLevels }: Description): Choices<number> {
  const fitting = Math.floor(Math.log2(Math.max(layout.width, layout.height))) - 1;
  const most = Math.max(defaultLevels, Math.min(MOST_LEVELS[layout.kind], fitting));
  return Array.from({ length: most }, (_, j) => [j + 1, String(j + 1)]);
}

export function LevelSettings({ bench }: { bench: Bench }): JSX.Element {
  const { settings, session, change } = bench;
  const { layout, defaultLevels, kind } = session.file;
  return (
    <div class="settings-row">
      <PartChoice bench={bench} />
      <BankChoice choosing={bench} />
      <Select
        label="Levels"
        value={levelsOf(settings, session.file)}
        choices={levelChoices(session.file)}
        onChange={(levels) => change({ levels: levels === defaultLevels ? undefined : levels })}
      />
      {layout.kind === 'signal' && kind !== 'audio' && !layout.axes && (
        <Check label="Subtract baseline" value={!!settings.baseline} onChange={(baseline) => change({ baseline })} />
      )}
      <button type="button" disabled={!bench.recipe} onClick={() => change({ gains: {}, baseline: undefined })}>
        Reset
      </button>
    </div>
  );
}
