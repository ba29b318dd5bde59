import { maximum } from '../../numeric/search.js';

/** 2 |sum h[n] sin((n - A) w)|: the distance at one frequency between h and its mirror image about the time A. */
export function asymmetryAt(h: ArrayLike<number>, delay: number, w: number): number {
  const cos = Math.cos(w);
  const sin = Math.sin(w);
  let re = 0;
  let im = 0;
  for (let n = h.length - 1; n >= 0; n--) {
    const turned = re * cos - im * sin + h[n];
    im = re * sin + im * cos;
    re = turned;
  }
  return 2 * Math.abs(im * Math.cos(delay * w) - re * Math.sin(delay * w));
}

/**
 * Its largest value over 0 .. pi: how far h is from being symmetric about A. For a quarter shift it is also Zhang and
 * Morihara's error |E| of their (22), the departure from a half-sample delay between trees.
 */
export function asymmetry(h: ArrayLike<number>, delay: number): number {
  // A delay far from the middle makes narrower lobes.
  const points = 2 * h.length * Math.round((2 * Math.max(delay, h.length - delay)) / h.length);
  return maximum((w) => asymmetryAt(h, delay, w), 0, Math.PI, points).value;
}
