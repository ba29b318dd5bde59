/** Marks that several canvases share. */
import { colourOf, type Size } from '../hooks/canvas.js';
import type { Shades } from '../worker/analysis.js';

/** From faint to strong, as red, green and blue. Faint is near the page's own colour. */
const RAMPS = {
  light: ['#fcfcfa', '#fadc96', '#f09150', '#c43e62', '#662078', '#120e30'],
  dark: ['#12161d', '#35205e', '#8c2a72', '#dd5250', '#fb9f48', '#fdf3b8'],
};

export const rampOf = (dark: boolean): string[] => RAMPS[dark ? 'dark' : 'light'];

const palettes = new Map<boolean, Uint32Array>();

function paletteOf(dark: boolean): Uint32Array {
  const stops = rampOf(dark).map((hex) => [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16)));
  const bytes = Uint8ClampedArray.from({ length: 4 * 256 }, (_, i) => {
    const place = ((i >> 2) * (stops.length - 1)) / 256;
    const [low, high] = [0, 1].map((next) => stops[Math.floor(place) + next][i % 4] ?? 255);
    return low + (place % 1) * (high - low);
  });
  return new Uint32Array(bytes.buffer);
}

export function coloured({ data, width, height }: Shades, dark: boolean): OffscreenCanvas {
  const palette = palettes.get(dark) ?? paletteOf(dark);
  palettes.set(dark, palette);
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let i = 0; i < data.length; i++) pixels[i] = palette[data[i]];
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

/** About `count` round values from `low` to `high`. */
export function ticksOf(low: number, high: number, count: number): { ticks: number[]; step: number } {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return { step, ticks: Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step) };
}

const LABEL_HEIGHT = 14;

/** A figure at the left edge, with a halo so that it can be read over what is drawn. */
export function label(context: CanvasRenderingContext2D, { height }: Size, text: string, y: number): void {
  const at = Math.max(LABEL_HEIGHT / 2 + 1, Math.min(height - LABEL_HEIGHT / 2, y));
  const shown = text.replace('-', '−');
  context.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  context.textBaseline = 'middle';
  context.globalAlpha = 0.8;
  context.fillStyle = colourOf('panel');
  context.fillRect(2, at - LABEL_HEIGHT / 2, context.measureText(shown).width + 6, LABEL_HEIGHT);
  context.globalAlpha = 1;
  context.fillStyle = colourOf('soft');
  context.fillText(shown, 5, at + 0.5);
}
