import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useJob } from '../hooks/job.js';
import { usePlayback } from '../hooks/playback.js';
import { bankOptions, levelsOf } from '../model/settings.js';
import { Segments } from '../parts/controls.js';
import { Notices } from '../parts/notice.js';
import { ColourKey, Scalogram } from '../parts/scalogram.js';
import { Lane, LaneName, movesOf, Timeline } from '../parts/timeline.js';
import { Play, Status, Zoom } from '../parts/toolbar.js';
import { rangeOf, Waveform } from '../parts/waveform.js';
import type { Track } from '../worker/preview.js';
import type { Bench } from './bench.js';
import { Gain, LevelSettings, levelKeys } from './gains.js';

const HEARD = [
  ['before', 'Original'],
  ['after', 'Edited'],
] as const;

const percent = (share: number): string => (share < 0.0005 ? 'under 0.1%' : `${(100 * share).toFixed(1)}%`);

export function ExploreSignal({ bench }: { bench: Bench }): JSX.Element {
  const { session, settings, recipe, whole, part, span } = bench;
  const { viewer, analyst, file } = session;
  const [columns, setColumns] = useState(0);
  const [track, setTrack] = useState<Track>('after');
  const view = columns > 0 ? { part, span, columns } : null;
  const options = { ...bankOptions(settings), levels: levelsOf(settings, file) };
  const waves = useJob(viewer, 'waveforms', view && { ...view, recipe }, { revision: whole.revision });
  const levels = useJob(analyst, 'levels', view && { ...view, options });
  const heat = useJob(analyst, 'heat', view);
  const shares = useJob(analyst, 'shares', view && { part, options }).value;
  const playback = usePlayback(session, { part, span, track, recipe });
  const moves = movesOf(span, file.layout.width, bench.setSpan);
  const { before, after, pending } = waves.value ?? {};
  const keys = levelKeys(bench);
  return (
    <div class="stage" data-pending={waves.isCurrent ? pending?.length : undefined}>
      <div class="toolbar">
        {playback && <Play playback={playback} />}
        {playback && <Segments<Track> label="Listen to" value={track} choices={HEARD} onChange={setTrack} />}
        <LevelSettings bench={bench} />
        <div class="toolbar-end">
          {recipe && <Status whole={whole} />}
          <Zoom moves={moves} />
        </div>
      </div>
      <Notices kind="error" texts={[whole.error ?? waves.error, levels.error]} />
      <Timeline {...{ span, moves, playback }} length={file.layout.width} rate={file.rate} onWidth={setColumns}>
        <Lane kind="tall" head={<LaneName name="Waveform" hint={recipe && 'edited, over the original'} />}>
          <Waveform
            {...{ span, pending }}
            range={rangeOf(before, after)}
            traces={[
              { envelope: recipe && before, colour: 'ghost' },
              { envelope: after, colour: 'accent' },
            ]}
          />
        </Lane>
        <Lane
          kind="taller"
          head={
            <>
              <LaneName name="Scalogram" hint={file.rate ? 'of the original' : 'in cycles per sample'} />
              {heat.value && <ColourKey low={`−${heat.value.rangeDb}`} high="0 dB" />}
            </>
          }
        >
          <Scalogram heat={heat.value} span={span} rate={file.rate} />
          {!heat.value && <span class="waiting">{heat.error ?? 'Working…'}</span>}
        </Lane>
        {keys.map((level, j) => {
          const envelope = levels.value?.length === keys.length ? levels.value[j] : undefined;
          const gain = settings.gains[level] ?? 1;
          const [low, high] = rangeOf(envelope);
          const original = { envelope: gain === 1 ? undefined : envelope, colour: 'ghost' };
          const scaled = { envelope, gain, colour: 'level' };
          return (
            <Lane key={level} head={<Gain bench={bench} level={level} />}>
              <Waveform
                span={span}
                range={[Math.min(low, gain * low), Math.max(high, gain * high)]}
                traces={gain > 1 ? [scaled, original] : [original, scaled]}
                hasScale={envelope !== undefined}
              />
              {shares?.length === keys.length && <span class="share">{percent(shares[j])} of the energy</span>}
            </Lane>
          );
        })}
      </Timeline>
      <Notices kind="warning" texts={recipe && whole.findings?.warnings} />
    </div>
  );
}
