/** Small statistics over a choice of blocks, which is a list of their numbers. */

export function meanOver(blocks: readonly number[], value: (block: number) => number): number {
  let sum = 0;
  for (const block of blocks) sum += value(block);
  return sum / blocks.length;
}

/** Straight between the two nearest values. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = share * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (place % 1) * (sorted[Math.ceil(place)] - below);
}

export function leastQuarter(blocks: readonly number[], value: (block: number) => number): number[] {
  return [...blocks].sort((a, b) => value(a) - value(b)).slice(0, blocks.length >> 2);
}

/** 0 up to the first of two values, 1 from the second on, and straight between. */
export function ramp(value: number, [from, to]: readonly [number, number]): number {
  return Math.max(0, Math.min(1, (value - from) / (to - from)));
}

/** From `a` at 0 to `b` at 1, by equal factors. */
export function mix(a: number, b: number, t: number): number {
  return a ** (1 - t) * b ** t;
}

export function weightedMean(values: readonly number[], weights: readonly number[]): number {
  return values.reduce((sum, value, i) => sum + weights[i] * value, 0) / weights.reduce((sum, weight) => sum + weight);
}
