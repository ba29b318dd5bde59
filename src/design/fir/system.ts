/**
 * The equations that both designers solve. A lowpass h of even length m has K vanishing moments and a group delay
 * that is flat to degree L at its DC value A when
 *
 *                                                      Selesnick    Zhang and Morihara
 *     sum (-1)^n n^k h[n] = 0       k = 0 .. K-1       item 3       (7)
 *     sum (n - A)^(2i+1) h[n] = 0   i = 0 .. L-1       (3), (10)    (10)
 *     sum h[n] h[n + 2k] = 0        k = 1 .. m/2 - 1   (1)          (9)
 *
 * and it sums to sqrt(2). With A given, K + L = m/2 leaves finitely many solutions. This L is Zhang and Morihara's;
 * Selesnick's is one less, and his item 3 is in his section 3. The second row is linear, where his (5) is quadratic.
 */

export interface Spec {
  readonly taps: number;
  /** K. */
  readonly moments: number;
  /** L. */
  readonly flatness: number;
  /** A, in samples from the first tap. */
  readonly delay: number;
}

/** T_0 .. T_(count-1) at x. They span what the powers of x do, but stay between -1 and 1 and far from parallel. */
export function chebyshev(x: number, count: number): number[] {
  const values = [1, x];
  for (let k = 2; k < count; k++) values.push(2 * x * values[k - 1] - values[k - 2]);
  return values;
}

/** Whether every equation holds to 2e-14, with Chebyshev polynomials across the filter in place of the powers. */
export function meetsConstraints(h: Float64Array, { taps, moments, flatness, delay }: Spec): boolean {
  const centre = (taps - 1) / 2;
  const reach = Math.max(delay, taps - 1 - delay);
  const zeros = new Float64Array(moments);
  const flat = new Float64Array(flatness);
  const lags = new Float64Array(taps / 2);
  let sum = -Math.SQRT2;
  lags[0] = -1;
  for (let n = 0; n < taps; n++) {
    const aboutCentre = chebyshev((n - centre) / centre, moments);
    const aboutDelay = chebyshev((n - delay) / reach, 2 * flatness);
    sum += h[n];
    for (let k = 0; k < moments; k++) zeros[k] += (n % 2 ? -h[n] : h[n]) * aboutCentre[k];
    for (let i = 0; i < flatness; i++) flat[i] += h[n] * aboutDelay[2 * i + 1];
    for (let k = 0; n + 2 * k < taps; k++) lags[k] += h[n] * h[n + 2 * k];
  }
  return [sum, ...zeros, ...flat, ...lags].every((error) => Math.abs(error) < 2e-14);
}
