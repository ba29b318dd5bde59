/** Gains on what is in view of a picture, worked out at about the size that it has on the screen. */
import { type EditOptions, editSignals, type Samples } from '../../index.js';
import { cuttingForLevels } from './blocks.js';
import { dataOf, signalsOf } from './excerpt.js';
import { held } from './held.js';
import type { Window } from './pixels.js';

/** The window and a margin, which starts where a coefficient of the coarsest level does. */
function padded({ top, left, height, width }: Window, levels: number, step: number): Window {
  const { layout } = held.file;
  const { margin } = cuttingForLevels(levels, layout);
  const grid = Math.max(step, 2 ** levels);
  const along = (start: number, length: number, whole: number): number[] => {
    const first = Math.max(0, grid * Math.floor((start - margin) / grid));
    return [first, Math.min(whole, start + length + margin) - first];
  };
  const [[y, tall], [x, wide]] = [along(top, height, layout.height), along(left, width, layout.width)];
  return { top: y, left: x, height: tall, width: wide, step };
}

/** The mean of each square of the window's step. */
export function reduced(plane: Samples, { top, left, height, width, step }: Window): Samples {
  const columns = Math.ceil(width / step);
  const means = new (plane.constructor as Float64ArrayConstructor)(Math.ceil(height / step) * columns);
  for (let y = 0; y < height; y++) {
    const row = Math.floor(y / step);
    const rows = Math.min(step, height - row * step);
    for (let x = 0, i = (top + y) * held.file.layout.width + left; x < columns; x++) {
      const count = Math.min(step, width - x * step);
      let sum = 0;
      for (const end = i + count; i < end; i++) sum += plane[i];
      means[row * columns + x] += sum / (rows * count);
    }
  }
  return means;
}

/** Halving a picture drops its finest level, and makes each of the others one finer. */
export function editReduced(
  part: number,
  planes: Samples[],
  shown: Window,
  { gains = {}, levels = held.file.defaultLevels, ...options }: EditOptions,
): { planes: Samples[]; window: Window } {
  const dropped = Math.min(levels - 1, Math.round(Math.log2(shown.step)));
  const window = padded(shown, levels, 2 ** dropped);
  const small = held.keep('reduced', [part, window], () => planes.map((plane) => reduced(plane, window)));
  const kept = Object.entries(gains)
    .filter(([level]) => !(Number(level) <= dropped))
    .map(([level, gain]) => [level === 'lowpass' ? level : Number(level) - dropped, gain]);
  const edit = { ...options, gains: Object.fromEntries(kept), levels: levels - dropped, axes: undefined };
  return { planes: dataOf(editSignals(signalsOf(small, Math.ceil(window.height / window.step)), edit)), window };
}
