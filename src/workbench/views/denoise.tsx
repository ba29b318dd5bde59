import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useJob } from '../hooks/job.js';
import { usePlayback } from '../hooks/playback.js';
import type { Span } from '../model/file.js';
import { Check, Segments } from '../parts/controls.js';
import { Notices } from '../parts/notice.js';
import { Picture, useViewport } from '../parts/picture.js';
import { Lane, LaneName, movesOf, Timeline } from '../parts/timeline.js';
import { PartChoice, Play, Status, Zoom } from '../parts/toolbar.js';
import { type Range, rangeOf, Waveform } from '../parts/waveform.js';
import type { Track } from '../worker/preview.js';
import type { Bench } from './bench.js';
import { DenoiseSettings, secondsOf } from './denoise-settings.js';

const TRACKS = [
  ['before', 'Before'],
  ['after', 'After'],
  ['removed', 'Removed'],
] as const;
const COLOURS = { before: 'neutral', after: 'accent', removed: 'removed' };

function SignalStage({ bench }: { bench: Bench }): JSX.Element {
  const { session, settings, recipe, whole, part, span } = bench;
  const { layout, rate } = session.file;
  const [columns, setColumns] = useState(0);
  const [track, setTrack] = useState<Track>('after');
  const [isEnlarged, setEnlarged] = useState(false);
  const asked = columns > 0 ? { part, span, columns, recipe } : null;
  const { value: waves, error, isCurrent } = useJob(session.viewer, 'waveforms', asked, { revision: whole.revision });
  const playback = usePlayback(session, { part, span, track, recipe });
  const moves = movesOf(span, layout.width, bench.setSpan);
  const { noise } = settings.denoise;
  const choosing = typeof noise === 'object' &&
    rate && {
      selection: [noise[0] * rate, noise[1] * rate] as const,
      onSelect: (chosen: Span) => bench.change({ denoise: { ...settings.denoise, noise: secondsOf(chosen, rate) } }),
    };
  const range = rangeOf(waves?.before, waves?.after);
  const centred: Range = [(range[0] - range[1]) / 2, (range[1] - range[0]) / 2];
  const removedRange = isEnlarged ? rangeOf(waves?.removed) : centred;
  return (
    <div class="stage" data-pending={isCurrent ? waves?.pending.length : undefined}>
      <div class="toolbar">
        {playback && <Play playback={playback} />}
        {playback && <Segments<Track> label="Listen to" value={track} choices={TRACKS} onChange={setTrack} />}
        <PartChoice bench={bench} />
        <div class="toolbar-end">
          <Status whole={whole} />
          <Zoom moves={moves} />
        </div>
      </div>
      <Timeline {...{ span, moves, playback, rate, ...choosing }} length={layout.width} onWidth={setColumns}>
        {TRACKS.map(([name, text]) => (
          <Lane
            key={name}
            kind="wide"
            head={
              <>
                <LaneName name={text} hint={playback?.isPlaying && name === track ? 'playing' : undefined} />
                {name === 'removed' && <Check label="Enlarge" value={isEnlarged} onChange={setEnlarged} />}
              </>
            }
          >
            <Waveform
              span={span}
              range={name === 'removed' ? removedRange : range}
              traces={[
                { envelope: name === 'after' ? waves?.before : undefined, colour: 'ghost' },
                { envelope: waves?.[name], colour: COLOURS[name] },
              ]}
              pending={name === 'before' ? undefined : waves?.pending}
              hasScale={waves !== undefined}
            />
          </Lane>
        ))}
      </Timeline>
      <Notices kind="error" texts={[whole.error ?? error]} />
    </div>
  );
}

function PictureStage({ bench }: { bench: Bench }): JSX.Element {
  const { session, recipe, whole, part } = bench;
  const viewport = useViewport(session.file.layout, 'full');
  const [shown, setShown] = useState<Track | 'wipe'>('wipe');
  return (
    <div class="stage">
      <div class="toolbar">
        <Segments<typeof shown>
          label="Show"
          value={shown}
          choices={[['wipe', 'Compare'], ...TRACKS]}
          onChange={setShown}
        />
        <PartChoice bench={bench} />
        <div class="toolbar-end">
          <Status whole={whole} />
          <Zoom moves={viewport.moves} viewport={viewport} />
        </div>
      </div>
      <Picture {...{ session, part, viewport, recipe, shown }} revision={whole.revision} afterName="After" />
      <Notices kind="error" texts={[whole.error]} />
    </div>
  );
}

export function Denoise({ bench }: { bench: Bench }): JSX.Element {
  const Stage = bench.session.file.layout.kind === 'signal' ? SignalStage : PictureStage;
  return (
    <div class="with-sidebar">
      <Stage bench={bench} />
      <DenoiseSettings bench={bench} />
    </div>
  );
}
