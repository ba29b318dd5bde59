/** The jobs that must answer at once: what is on the screen, and what is about to be heard. */
import type { Samples } from '../../index.js';
import type { Box, Span } from '../model/file.js';
import type { Recipe } from '../model/settings.js';
import type { Envelope } from './envelope.js';
import { held } from './held.js';
import { samplesOf } from './layout.js';
import { extremesOf, render, type Window } from './pixels.js';
import { Preview, type Track } from './preview.js';

/** The work for one answer, after which a newer request gets its turn. */
const TURN_MS = 30;
/** What was removed is faint, and is shown so many times stronger about a middle grey. */
const REMOVED_GAIN = 4;

export interface Whole {
  recipe: Recipe;
  channels: Samples[];
  /** The previews that have taken it. */
  takers: WeakSet<Preview>;
}

const wholeOf = (): { latest?: Whole } => held.keep('whole', 0, () => ({}));

export function accept({ recipe, channels }: Omit<Whole, 'takers'>): void {
  wholeOf().latest = { recipe, channels, takers: new WeakSet() };
}

/** Two are kept, for the two sides of stereo. */
function previewOf(part: number, recipe: Recipe | undefined): Preview {
  const preview = held.keep(`preview ${part % 2}`, part, () => new Preview(part));
  const whole = wholeOf();
  if (JSON.stringify(whole.latest?.recipe) !== JSON.stringify(recipe)) whole.latest = undefined;
  if (whole.latest && !whole.latest.takers.has(preview)) {
    preview.accept(whole.latest.recipe, whole.latest.channels);
    whole.latest.takers.add(preview);
  }
  return preview;
}

const boxOf = ([from, to]: Span): Box => ({ top: 0, height: 1, left: from, width: to - from });

export interface Viewed {
  part: number;
  recipe?: Recipe;
}

export interface Waveforms extends Record<Track, Envelope> {
  /** The blocks that do not yet show this recipe. Ask again while there are any. */
  pending: Box[];
}

export function waveforms({ part, recipe, span, columns }: Viewed & { span: Span; columns: number }): Waveforms {
  const preview = previewOf(part, recipe);
  const pending = preview.update(recipe, boxOf(span), TURN_MS);
  const envelope = (track: Track): Envelope => preview.envelope(track, span, columns);
  return { before: envelope('before'), after: envelope('after'), removed: envelope('removed'), pending };
}

export function sound(request: {
  parts: number[];
  recipe?: Recipe;
  track: Track;
  span: Span;
}): Float32Array<ArrayBuffer>[] {
  const { parts, recipe, track, span } = request;
  return parts.map((part) => {
    const preview = previewOf(part, recipe);
    if (track !== 'before') preview.update(recipe, boxOf(span));
    return new Float32Array(preview.stretch(track, span));
  });
}

export interface Pixels {
  bitmap: ImageBitmap;
  window: Window;
  pending: Box[];
}

export async function pixels({
  part,
  recipe,
  track,
  window,
}: Viewed & { track: Track; window: Window }): Promise<Pixels> {
  const { layout, white } = held.file;
  const preview =
    track === 'before' ? held.keep(`preview ${part % 2}`, part, () => new Preview(part)) : previewOf(part, recipe);
  const pending = track === 'before' ? [] : preview.update(recipe, window, TURN_MS);
  const { before, after } = preview;
  const [black, top] = white ? [0, white] : held.keep('extremes', part, () => extremesOf(before));
  const gain = 255 / (top - black || 1);
  if (track === 'removed') {
    const shading = { black: -128 / (REMOVED_GAIN * gain), gain: REMOVED_GAIN * gain, less: after };
    return { bitmap: await render(before, layout.width, window, shading), window, pending };
  }
  const alphaPlane = layout.parts[part].alpha;
  const plane = alphaPlane && samplesOf(held.channels, alphaPlane, layout);
  const alpha = plane && { plane, opaque: white ?? held.keep('opaque', part, () => extremesOf([plane])[1] || 1) };
  const bitmap = await render(track === 'before' ? before : after, layout.width, window, { black, gain }, alpha);
  return { bitmap, window, pending };
}
