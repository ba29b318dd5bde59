import type { Samples } from '../core/signal.js';

/** Rows of an orthonormal matrix, so that white noise keeps its level: brightness, red less blue, magenta less green. */
const OPPONENT = [
  [1, 1, 1],
  [1, 0, -1],
  [1, -2, 1],
];

export const OPPONENT_NAMES = ['brightness', 'red-blue', 'magenta-green'];

function rotate([x, y, z]: readonly Samples[], entry: (row: number, column: number) => number): void {
  const [a, b, c, d, e, f, g, h, k] = Array.from({ length: 9 }, (_, i) => entry(Math.floor(i / 3), i % 3));
  for (let i = 0; i < x.length; i++) {
    const u = x[i];
    const v = y[i];
    const w = z[i];
    x[i] = a * u + b * v + c * w;
    y[i] = d * u + e * v + f * w;
    z[i] = g * u + h * v + k * w;
  }
}

function opponent(row: number, column: number): number {
  return OPPONENT[row][column] / Math.hypot(...OPPONENT[row]);
}

/** In place. Nearly all of a photograph's detail goes to the first channel, and only a third of the noise. */
export function toOpponent(rgb: readonly Samples[]): void {
  rotate(rgb, opponent);
}

export function fromOpponent(channels: readonly Samples[]): void {
  rotate(channels, (row, column) => opponent(column, row));
}
