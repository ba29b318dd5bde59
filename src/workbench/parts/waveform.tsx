import type { JSX } from 'preact';
import { rounded } from '../../core/format.js';
import { colourOf, type Size, useCanvas } from '../hooks/canvas.js';
import type { Box, Span } from '../model/file.js';
import type { Envelope } from '../worker/envelope.js';
import { label, ticksOf } from './drawing.js';

export type Range = readonly [low: number, high: number];

export interface Trace {
  envelope?: Envelope;
  colour: string;
  gain?: number;
}

/** The values that the envelopes take, with a little room, and about zero if they have both signs. */
export function rangeOf(...envelopes: (Envelope | undefined)[]): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const { least, most } of envelopes.filter((envelope) => envelope !== undefined))
    for (let i = 0; i < least.length; i++) [low, high] = [Math.min(low, least[i]), Math.max(high, most[i])];
  if (low > high) return [-1, 1];
  const peak = Math.max(-low, high);
  if (Math.min(-low, high) > peak / 2) [low, high] = [-peak, peak];
  const room = Math.max(0.06 * (high - low), 1e-12 * peak) || 1;
  return [low - room, high + room];
}

function trace(context: CanvasRenderingContext2D, size: Size, span: Span, [low, high]: Range, shown: Trace): void {
  if (!shown.envelope) return;
  const { from, step, least, most } = shown.envelope;
  const { gain = 1 } = shown;
  const xOf = (column: number): number => ((from + (column + 0.5) * step - span[0]) / (span[1] - span[0])) * size.width;
  const yOf = (value: number): number => ((high - gain * value) / (high - low)) * size.height;
  context.fillStyle = context.strokeStyle = colourOf(shown.colour);
  const width = xOf(1) - xOf(0);
  if (step > 1) {
    // A bar for each column, reaching to the next: one outline of thousands of spikes is slow to fill.
    for (let i = 0; i < least.length; i++) {
      const next = Math.min(i + 1, least.length - 1);
      const [top, bottom] = [yOf(Math.max(most[i], least[next])), yOf(Math.min(least[i], most[next]))];
      context.fillRect(xOf(i) - 0.5 * width, top - 0.5, Math.max(1, width + 0.4), bottom - top + 1);
    }
    return;
  }
  context.beginPath();
  for (let i = 0; i < most.length; i++) context.lineTo(xOf(i), yOf(most[i]));
  context.lineWidth = width > 1.5 ? 1.5 : 1;
  context.lineJoin = 'round';
  context.stroke();
}

interface Props {
  traces: Trace[];
  span: Span;
  range: Range;
  /** Stretches that are out of date, and are faded. */
  pending?: Box[];
  hasScale?: boolean;
}

export function Waveform({ traces, span, range, pending = [], hasScale = true }: Props): JSX.Element {
  const ref = useCanvas(
    (context, size) => {
      const [low, high] = range;
      const yOf = (value: number): number => ((high - value) / (high - low)) * size.height;
      const isTall = size.height > 90;
      // Round values lie up to 2.5 times further apart than asked, and a scale needs two of them.
      const { ticks, step } = ticksOf(low, high, isTall ? Math.max(5, size.height / 36) : 2);
      context.fillStyle = colourOf('grid');
      for (const tick of isTall ? ticks : [0]) context.fillRect(0, Math.round(yOf(tick)), size.width, 1);
      for (const shown of traces) trace(context, size, span, range, shown);
      const scale = size.width / (span[1] - span[0]);
      context.globalAlpha = 0.6;
      context.fillStyle = colourOf('panel');
      for (const { left, width } of pending) context.fillRect((left - span[0]) * scale, 0, width * scale, size.height);
      if (!hasScale) return;
      const digits = Math.min(15, 2 + Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / step))));
      if (isTall) for (const tick of ticks) label(context, size, rounded(tick, digits), yOf(tick));
      else label(context, size, rounded(high, digits - 1), 0);
    },
    [...span, ...range, pending.length, ...traces.flatMap(({ envelope, gain, colour }) => [envelope, gain, colour])],
  );
  return <canvas ref={ref} />;
}
