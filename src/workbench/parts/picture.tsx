/** A picture that zooms and moves, with a wipe between before and after. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Session } from '../client/session.js';
import { type Size, useCanvas, useSize } from '../hooks/canvas.js';
import { type Moves, useGestures } from '../hooks/gestures.js';
import { useJob } from '../hooks/job.js';
import type { Recipe } from '../model/settings.js';
import type { Window } from '../worker/pixels.js';
import type { Track } from '../worker/preview.js';
import type { Pixels } from '../worker/viewing.js';
import { Icon } from './icons.js';
import { Notices } from './notice.js';

/** The picture's pixel that is in the middle, and the screen's pixels to one of the picture's. */
interface Camera {
  x: number;
  y: number;
  scale: number;
}

export interface Viewport {
  camera: Camera;
  moves: Moves;
  /** What is in view. Null until the stage has a size. */
  window: Window | null;
  setSize(size: Size): void;
  showFullSize(): void;
}

const MOST_SCALE = 32;

export function useViewport(picture: Size, start: 'fit' | 'full'): Viewport {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  const [wanted, setWanted] = useState<Partial<Camera> & { fits?: boolean }>({ fits: start === 'fit' });
  const fit = Math.min(size.width / picture.width, size.height / picture.height, MOST_SCALE) || 1;
  // A small picture starts at a whole multiple of its size, at which all of its pixels are alike.
  const scale = wanted.fits ? fit : (wanted.scale ?? Math.max(1, Math.floor(fit)));
  const centre = (at: number | undefined, length: number, room: number): number => {
    const half = Math.min(length, room / scale) / 2;
    return Math.max(half, Math.min(length - half, at ?? length / 2));
  };
  const [x, y] = [centre(wanted.x, picture.width, size.width), centre(wanted.y, picture.height, size.height)];
  const step = Math.max(1, Math.round(1 / scale));
  const edges = (at: number, length: number, room: number): [start: number, length: number] => {
    const first = step * Math.max(0, Math.floor((at - room / scale / 2) / step));
    return [first, Math.min(length, Math.ceil(at + room / scale / 2)) - first];
  };
  const [[left, width], [top, height]] = [edges(x, picture.width, size.width), edges(y, picture.height, size.height)];
  return {
    camera: { x, y, scale },
    window: size.width > 0 && size.height > 0 ? { left, top, width, height, step } : null,
    setSize,
    showFullSize: () => setWanted({ x, y, scale: 1 }),
    moves: {
      reset: () => setWanted({ fits: true }),
      move(by, factor, at) {
        const next = Math.max(Math.min(fit, 1), Math.min(MOST_SCALE, scale * factor));
        const moved = (from: number, shift: number, about: number, room: number): number =>
          from + room * ((about - 0.5) * (1 / scale - 1 / next) - shift / scale);
        setWanted({ x: moved(x, by.x, at.x, size.width), y: moved(y, by.y, at.y, size.height), scale: next });
      },
    },
  };
}

function Layer({ pixels, camera, clip }: { pixels?: Pixels; camera: Camera; clip: string }): JSX.Element {
  const { x, y, scale } = camera;
  const ref = useCanvas(
    (context, size) => {
      if (!pixels) return;
      const { bitmap, window } = pixels;
      const left = Math.round(size.width / 2 + (window.left - x) * scale);
      const top = Math.round(size.height / 2 + (window.top - y) * scale);
      context.imageSmoothingEnabled = scale < 3 && !Number.isInteger(scale);
      context.drawImage(bitmap, left, top, window.width * scale, window.height * scale);
    },
    [pixels, x, y, scale],
  );
  useLayoutEffect(() => () => pixels?.bitmap.close(), [pixels]);
  return <canvas ref={ref} style={{ clipPath: clip }} />;
}

interface Props {
  session: Session;
  part: number;
  viewport: Viewport;
  recipe?: Recipe;
  revision: number;
  /** One track, or a wipe between before and after. */
  shown: Track | 'wipe';
  afterName: string;
}

export function Picture({ session, part, viewport, recipe, revision, shown, afterName }: Props): JSX.Element {
  const { camera, window, moves } = viewport;
  const stage = useRef<HTMLDivElement>(null);
  const size = useSize(stage);
  useLayoutEffect(() => viewport.setSize(size), [size]);
  const [wipe, setWipe] = useState(50);
  const before = useJob(session.viewer, 'pixels', window && { part, track: 'before', window });
  const track = shown === 'removed' ? shown : 'after';
  const asked = window && shown !== 'before' ? ({ part, recipe, track, window } as const) : null;
  const after = useJob(session.viewer, 'pixels', asked, { revision });
  const split = { wipe, before: 100, after: 0, removed: 0 }[shown];
  const names = { before: 'Before', after: afterName, removed: 'Removed, 4 times stronger' };
  return (
    <div class="picture" ref={stage} data-pending={after.isCurrent ? after.value?.pending.length : undefined}>
      <div
        class="surface"
        role="application"
        aria-label="Picture. Arrow keys move, plus and minus zoom, and 0 shows all."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys
        tabIndex={0}
        {...useGestures(moves)}
      >
        <Layer pixels={before.value} camera={camera} clip={`inset(0 ${after.value ? 100 - split : 0}% 0 0)`} />
        <Layer pixels={after.value} camera={camera} clip={`inset(0 0 0 ${split}%)`} />
      </div>
      {recipe && split > 0 && <span class="tag">{names.before}</span>}
      {recipe && split < 100 && <span class="tag right">{names[track]}</span>}
      {shown === 'wipe' && (
        <div class="wipe" style={{ '--wipe': `${wipe}%` }}>
          <input
            type="range"
            aria-label="Wipe between before and after"
            step={0.5}
            value={wipe}
            onInput={({ currentTarget }) => setWipe(currentTarget.valueAsNumber)}
          />
          <span>
            <Icon name="wipe" />
          </span>
        </div>
      )}
      <Notices kind="error" texts={[before.error]} />
    </div>
  );
}
