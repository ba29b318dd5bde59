import type { Samples } from '../core/signal.js';
import { peakOf } from '../numeric/norms.js';

/** Under more noise than this nothing is left to keep, and a variance might overflow. */
export const MOST_SIGMA = 1e100;

/** An axis of length 1 has no detail of its own, so a single row is denoised as the signal that it is. */
export function squeeze(shape: readonly number[]): number[] {
  const long = shape.filter((length) => length > 1);
  return long.length > 0 ? long : [1];
}

/** A power of two near the largest value. Dividing by it is exact, and keeps squares within range. */
export function unitOf(channels: readonly Samples[]): number {
  const peak = Math.max(...channels.map(peakOf));
  return peak > 0 ? 2 ** Math.min(1023, Math.floor(Math.log2(peak))) : 1;
}

/** In place, (value - offset) / unit. */
export function normalise(data: Samples, offset: number, unit: number): void {
  for (let i = 0; i < data.length; i++) data[i] = data[i] / unit - offset / unit;
}

export function restore(data: Samples, offset: number, unit: number): void {
  for (let i = 0; i < data.length; i++) data[i] = (data[i] + offset / unit) * unit;
}
