/** Searches along one real variable. */

/** Where a function that falls through zero between `low` and `high` crosses it, to the last bit. */
export function bisect(falling: (x: number) => number, low: number, high: number): number {
  for (let step = 0; step < 100; step++) {
    const middle = (low + high) / 2;
    if (middle === low || middle === high) break;
    if (falling(middle) > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The largest value of a smooth function on an interval: the best of a grid, then of finer grids round that. */
export function maximum(
  f: (x: number) => number,
  from: number,
  to: number,
  points = 512,
): { value: number; at: number } {
  let [best, at] = [Number.NEGATIVE_INFINITY, from];
  for (let pass = 0, [low, high, count] = [from, to, points]; pass < 9; pass++) {
    const step = (high - low) / count;
    for (let i = 0; i <= count; i++) {
      const value = f(low + i * step);
      if (value > best) [best, at] = [value, low + i * step];
    }
    [low, high, count] = [Math.max(from, at - step), Math.min(to, at + step), 12];
  }
  return { value: best, at };
}
