/** What stands above a plot or a picture. */
import type { JSX } from 'preact';
import { MIDDLE, type Moves, STILL } from '../hooks/gestures.js';
import type { Playback } from '../hooks/playback.js';
import type { Whole } from '../hooks/whole.js';
import type { Bench } from '../views/bench.js';
import { Select } from './controls.js';
import { Icon } from './icons.js';
import type { Viewport } from './picture.js';

export function Zoom({ moves, viewport }: { moves: Moves; viewport?: Viewport }): JSX.Element {
  return (
    <div class="buttons">
      <button type="button" aria-label="Zoom out" onClick={() => moves.move(STILL, 0.5, MIDDLE)}>
        <Icon name="minus" />
      </button>
      {viewport && (
        <button type="button" class="scale" title="Show at full size" onClick={viewport.showFullSize}>
          {Math.round(100 * viewport.camera.scale)}%
        </button>
      )}
      <button type="button" aria-label="Zoom in" onClick={() => moves.move(STILL, 2, MIDDLE)}>
        <Icon name="plus" />
      </button>
      <button type="button" onClick={moves.reset}>
        Fit
      </button>
    </div>
  );
}

export function Play({ playback }: { playback: Playback }): JSX.Element {
  return (
    <button type="button" class="primary play" onClick={playback.toggle}>
      <Icon name={playback.isPlaying ? 'pause' : 'play'} />
      {playback.isPlaying ? 'Pause' : 'Play'}
    </button>
  );
}

/** Says whether what is shown is what will be saved. */
export function Status({ whole }: { whole: Whole }): JSX.Element {
  const { status, error, resume } = whole;
  const title =
    status === 'done' ? 'This is what is saved' : 'Worked out piece by piece, so the result may differ slightly';
  return (
    <span class={`status ${status}`} title={title}>
      <span role="status">{error ? 'No result' : status === 'done' ? 'Final' : 'Preview'}</span>
      {status === 'stopped' && !error && (
        <button type="button" class="link" onClick={resume}>
          Finish
        </button>
      )}
    </span>
  );
}

export function PartChoice({ bench: { session, part, setPart } }: { bench: Bench }): JSX.Element | null {
  const { parts } = session.file.layout;
  if (parts.length < 2) return null;
  const choices = parts.map(({ name }, i) => [i, name || `channel ${i + 1}`] as const);
  return <Select label="Channel" value={part} choices={choices} onChange={setPart} />;
}
