/** A complex number as [real, imaginary]. */
export type Complex = readonly [number, number];

export const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

export const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];

export const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];

export const polar = (radius: number, angle: number): Complex => [radius * Math.cos(angle), radius * Math.sin(angle)];

export function reciprocal([re, im]: Complex): Complex {
  const square = re * re + im * im;
  return [re / square, -im / square];
}

export const over = (a: Complex, b: Complex): Complex => times(a, reciprocal(b));

/** The square root with a real part that is not negative. */
export function squareRoot([re, im]: Complex): Complex {
  const larger = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2);
  if (larger === 0) return [0, 0];
  return re >= 0 ? [larger, im / (2 * larger)] : [Math.abs(im) / (2 * larger), im < 0 ? -larger : larger];
}
