/** Lanes over one axis of time, which zoom and move together. */
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { useSize } from '../hooks/canvas.js';
import { type Moves, useGestures } from '../hooks/gestures.js';
import type { Playback } from '../hooks/playback.js';
import type { Span } from '../model/file.js';
import { ticksOf } from './drawing.js';

const FEWEST_SAMPLES = 32;
const TICK_PIXELS = 90;

export function movesOf(span: Span, length: number, onSpan: (span: Span) => void): Moves {
  const shown = span[1] - span[0];
  return {
    move(by, factor, at) {
      const wanted = (factor > 1 ? Math.floor : Math.ceil)(shown / factor);
      const width = Math.min(length, Math.max(FEWEST_SAMPLES, wanted));
      const shift = Math.sign(by.x) * Math.ceil(Math.abs(by.x) * shown);
      const from = Math.max(0, Math.min(length - width, Math.round(span[0] + at.x * (shown - width) - shift)));
      onSpan([from, from + width]);
    },
    reset: () => onSpan([0, length]),
  };
}

export function Lane(props: { kind?: string; head: ComponentChildren; children: ComponentChildren }): JSX.Element {
  return (
    <div class={`lane ${props.kind ?? ''}`}>
      <div class="lane-head">{props.head}</div>
      <div class="surface">{props.children}</div>
    </div>
  );
}

export function LaneName({ name, hint }: { name: string; hint?: string }): JSX.Element {
  return (
    <div class="field-name">
      <b>{name}</b>
      {hint && <span>{hint}</span>}
    </div>
  );
}

interface Props {
  span: Span;
  length: number;
  rate?: number;
  moves: Moves;
  playback?: Playback;
  selection?: Span;
  /** Makes a drag choose a stretch. */
  onSelect?(span: Span): void;
  /** Hears the width of the plots, in pixels. */
  onWidth(width: number): void;
  children: ComponentChildren;
}

export function Timeline({ span, length, rate, moves, playback, selection, onSelect, ...props }: Props): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const axis = useRef<HTMLDivElement>(null);
  const { width } = useSize(axis);
  useLayoutEffect(() => props.onWidth(width), [width]);
  const shown = span[1] - span[0];
  const percent = (sample: number): string => `${(100 * (sample - span[0])) / shown}%`;
  const sampleAt = (x: number): number => Math.round(span[0] + shown * Math.max(0, Math.min(1, x)));
  const gestures = useGestures({
    ...moves,
    tap: ({ x }) => playback?.seek(sampleAt(x)),
    select: onSelect && ((from, to) => onSelect([sampleAt(Math.min(from.x, to.x)), sampleAt(Math.max(from.x, to.x))])),
  });
  useEffect(() => {
    let frame = 0;
    const follow = (): void => {
      const position = playback?.position();
      root.current?.style.setProperty('--playhead', position ? percent(position) : '-9px');
      if (playback?.isPlaying) frame = requestAnimationFrame(follow);
    };
    follow();
    return () => cancelAnimationFrame(frame);
  });
  const onKeyDown = (event: KeyboardEvent): void => {
    gestures.onKeyDown(event);
    if (event.key !== ' ' || event.target !== root.current) return;
    event.preventDefault();
    playback?.toggle();
  };

  const unit = rate ?? 1;
  const { ticks, step } = ticksOf(span[0] / unit, span[1] / unit, Math.max(2, width / TICK_PIXELS));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const [from, to] = selection ?? [];
  return (
    <div
      ref={root}
      class={`timeline ${onSelect ? 'selecting' : ''}`}
      role="application"
      aria-label="Plots. Arrow keys move, plus and minus zoom, 0 shows all, and space plays."
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys
      tabIndex={0}
      {...gestures}
      onKeyDown={onKeyDown}
    >
      <div class="lane axis">
        <div class="lane-head">{rate ? 'Time (s)' : 'Sample'}</div>
        <div class="surface" ref={axis}>
          <i
            style={{ left: `${(100 * span[0]) / length}%`, width: `${shown < length ? (100 * shown) / length : 0}%` }}
          />
          {ticks.map((tick) => (
            <span key={tick} style={{ left: percent(tick * unit) }}>
              {tick.toFixed(decimals)}
            </span>
          ))}
        </div>
      </div>
      <div
        class="lanes"
        style={{
          '--from': from === undefined ? '-9px' : percent(from),
          '--to': to === undefined ? '-9px' : percent(to),
        }}
      >
        {props.children}
      </div>
    </div>
  );
}
