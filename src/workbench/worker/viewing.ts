/** The jobs that must answer at once: what is on the screen, and what is about to be heard. */
import type { Samples } from '../../index.js';
import type { Box, Span } from '../model/file.js';
import type { Recipe } from '../model/settings.js';
import type { Envelope } from './envelope.js';
import { held } from './held.js';
import { samplesOf } from './layout.js';
import { extremesOf, imageFor, type Layers, render, shade, type Window } from './pixels.js';
import { Preview, type Track } from './preview.js';
import { editReduced, reduced } from './reduced.js';

/** The work for one answer, after which a newer request gets its turn. */
const TURN_MS = 40;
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
const keptPreview = (part: number): Preview => held.keep(`preview ${part % 2}`, part, () => new Preview(part));

function previewOf(part: number, recipe: Recipe | undefined): Preview {
  const preview = keptPreview(part);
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
  const preview = track === 'before' ? keptPreview(part) : previewOf(part, recipe);
  const { before } = preview;
  const [black, top] = white ? [0, white] : held.keep('extremes', part, () => extremesOf(before));
  const gain = 255 / (top - black || 1);
  const alphaPlane = layout.parts[part].alpha;
  const plane = alphaPlane && samplesOf(held.channels, alphaPlane, layout);
  const alpha = plane && { plane, opaque: white ?? held.keep('opaque', part, () => extremesOf([plane])[1] || 1) };
  const layers: Layers = { planes: before, planeWidth: layout.width, shading: { black, gain }, alpha };
  if (track === 'before') return { bitmap: await render(layers, window), window, pending: [] };
  // The first edit of a large picture takes four times as long as the next, so it is made before any slider moves.
  if (!recipe && window.step > 1) held.keep('warm', part, () => void editReduced(part, before, window, { gains: {} }));
  if (recipe?.tool === 'edit' && !preview.shows(recipe)) {
    const small = editReduced(part, before, window, recipe.options);
    const [height, width] = [small.window.height, small.window.width].map((side) =>
      Math.ceil(side / small.window.step),
    );
    const faded = alpha && { ...alpha, plane: reduced(alpha.plane, small.window) };
    const all = { top: 0, left: 0, height, width, step: 1 };
    const bitmap = await render({ ...layers, planes: small.planes, planeWidth: width, alpha: faded }, all);
    return { bitmap, window: small.window, pending: [] };
  }
  const pending = preview.update(recipe, window, TURN_MS);
  const stronger = REMOVED_GAIN * gain;
  const difference = { shading: { black: -128 / stronger, gain: stronger, less: preview.after }, alpha: undefined };
  const shown = { ...layers, ...(track === 'after' ? { planes: preview.after } : difference) };
  // Shading all of the window takes nearly as long as denoising a block, so only what has changed is shaded anew.
  const kept = held.keep('image', [part, track, window], (): { image?: ImageData } => ({}));
  const changes = preview.takeChanges();
  if (kept.image) for (const box of changes) shade(kept.image, shown, window, box);
  kept.image ??= shade(imageFor(window), shown, window);
  return { bitmap: await createImageBitmap(kept.image), window, pending };
}

/** Of the stretches of `length` in a span, the one that varies least. Digital silence tells nothing of the noise. */
export function quietest({ part, span: [from, to], length }: { part: number; span: Span; length: number }): Span {
  let best = { start: from, spread: Infinity };
  for (let start = from; start + length <= to; start += Math.ceil(length / 2)) {
    const samples = keptPreview(part).stretch('before', [start, start + length]);
    let [sum, squares, repeats] = [0, 0, 0];
    for (let i = 1; i < length; i++) {
      const value = samples[i] - samples[0];
      sum += value;
      squares += value * value;
      if (samples[i] === 0 && samples[i - 1] === 0) repeats++;
    }
    const spread = squares - (sum * sum) / length;
    if (spread > 0 && spread < best.spread && repeats < length / 10) best = { start, spread };
  }
  return [best.start, best.start + length];
}
