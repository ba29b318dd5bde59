/**
 * Two symmetric filters factored into lifting steps, by Euclid's algorithm. Kingsbury's pairs are polynomials in one
 * short filter, and take half the additions this way: near_sym_b is three steps of two taps each.
 */

/** A symmetric filter, from its centre tap outwards. */
export type SymmetricTaps = readonly number[];

/** With u[0] = scale and u[1] = steps[0], the recurrence u[k + 1] = u[k - 1] + steps[k] u[k] ends with the filters. */
export interface Lifting {
  readonly scale: number;
  readonly steps: readonly SymmetricTaps[];
}

/** What is smaller than this is the rounding of a zero. */
const NEGLIGIBLE = 1e-13;
/** The steps must give the filters' taps to this error, and amplify their own rounding by no more than this gain. */
const EXACT = 5e-16;
const MOST_GAIN = 8;

function multiplyAdd(sum: SymmetricTaps, a: SymmetricTaps, b: SymmetricTaps): number[] {
  return Array.from({ length: Math.max(sum.length, a.length + b.length - 1) }, (_, n) => {
    let tap = sum[n] ?? 0;
    for (let i = 1 - a.length; i < a.length; i++) tap += a[Math.abs(i)] * (b[Math.abs(n - i)] ?? 0);
    return tap;
  });
}

function divide(
  dividend: SymmetricTaps,
  divisor: SymmetricTaps,
): { quotient: SymmetricTaps; remainder: SymmetricTaps } {
  const last = divisor.length - 1;
  const quotient = new Array<number>(dividend.length - last).fill(0);
  const remainder = [...dividend];
  for (let n = quotient.length - 1; n >= 0; n--) {
    if (Math.abs(remainder[n + last]) <= NEGLIGIBLE) continue;
    quotient[n] = remainder[n + last] / divisor[last];
    for (let i = 0; i <= n + last; i++)
      remainder[i] -= quotient[n] * ((divisor[Math.abs(i - n)] ?? 0) + (n > 0 ? (divisor[i + n] ?? 0) : 0));
  }
  return { quotient, remainder: remainder.slice(0, remainder.findLastIndex((tap) => Math.abs(tap) > NEGLIGIBLE) + 1) };
}

function gain(half: SymmetricTaps): number {
  return half.reduce((sum, tap, i) => sum + (i ? 2 : 1) * Math.abs(tap), 0);
}

function taps(halves: readonly SymmetricTaps[]): number {
  return halves.flat().filter((tap) => tap !== 0).length;
}

/** The lifting steps of two filters, if they are exact and save work. */
export function liftingOf(short: SymmetricTaps, long: SymmetricTaps): Lifting | undefined {
  const steps: SymmetricTaps[] = [];
  let [lower, upper] = [short, long];
  while (lower.length > 1) {
    const { quotient, remainder } = divide(upper, lower);
    if (remainder.length === 0 || remainder.length >= lower.length) return undefined;
    steps.unshift(quotient);
    [lower, upper] = [remainder, lower];
  }
  steps.unshift(upper.map((tap) => (Math.abs(tap) > NEGLIGIBLE ? tap : 0)));
  const built: SymmetricTaps[] = [lower, steps[0]];
  for (let k = 1; k < steps.length; k++) built.push(multiplyAdd(built[k - 1], steps[k], built[k]));
  const exact = [short, long].every((half, i) =>
    half.every((tap, n) => Math.abs(tap - built[steps.length - 1 + i][n]) < EXACT),
  );
  const tame = steps.reduce((product, step) => product * Math.max(1, gain(step)), 1) <= MOST_GAIN;
  // A step costs about as much as one more tap.
  const saves = steps.length > 1 && taps(steps) + steps.length < taps([short, long]);
  return exact && tame && saves ? { scale: lower[0], steps } : undefined;
}
