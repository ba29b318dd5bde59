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

export interface Peak {
  readonly value: number;
  readonly at: number;
}

/** Golden-section search. Its 24 steps narrow the interval by 1e-5, and so the value of a smooth peak by 1e-10. */
function peakBetween(f: (x: number) => number, from: number, to: number): Peak {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [near, far] = [from, to];
  let at = near + ratio * (far - near);
  let value = f(at);
  for (let i = 0; i < 24; i++) {
    const probe = far + ratio * (near - far);
    const probed = f(probe);
    if (probed > value) [far, at, value] = [at, probe, probed];
    else [near, far] = [far, probe];
  }
  return { value, at };
}

/** The largest value of a smooth function on an interval. The grid of `points` steps needs four to each lobe. */
export function maximum(f: (x: number) => number, from: number, to: number, points = 512): Peak {
  const spacing = (to - from) / points;
  const at = (i: number): number => from + Math.max(0, Math.min(i, points)) * spacing;
  const grid = Array.from({ length: points + 1 }, (_, i) => f(at(i)));
  const highest = grid.reduce((best, value, i) => (value > grid[best] ? i : best), 0);
  let best: Peak = { value: grid[highest], at: at(highest) };
  for (const [i, value] of grid.entries()) {
    // On such a grid, no peak stands a tenth above its best point.
    if (value < best.value - 0.1 * Math.abs(best.value) || value < grid[i - 1] || value < grid[i + 1]) continue;
    const peak = peakBetween(f, at(i - 1), at(i + 1));
    if (peak.value > best.value) best = peak;
  }
  return best;
}
