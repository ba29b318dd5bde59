/**
 * Vectors of double-double numbers (about 32 digits), stored as high and low parts in turn. Only setting a system up
 * needs them, but that takes millions of products, which is too many for a decimal library.
 */
export type DoubleDoubles = Float64Array;

export function toDoubleDoubles(length: number, value: (n: number) => number = () => 0): DoubleDoubles {
  const vector = new Float64Array(2 * length);
  for (let n = 0; n < length; n++) vector[2 * n] = value(n);
  return vector;
}

export function toFloat64(vector: DoubleDoubles): Float64Array {
  return vector.filter((_, i) => i % 2 === 0);
}

/** Multiplying by 2^27 + 1 splits a float64 into halves whose products are exact (Dekker). */
const SPLIT = 134217729;

/** target[n] += (a + aLow) * source[k]. */
export function addProduct(
  target: DoubleDoubles,
  n: number,
  a: number,
  aLow: number,
  source: DoubleDoubles,
  k: number,
): void {
  const b = source[2 * k];
  const a1 = a * SPLIT - (a * SPLIT - a);
  const b1 = b * SPLIT - (b * SPLIT - b);
  const product = a * b;
  const productError = a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
  const old = target[2 * n];
  const sum = old + product;
  const sumError = old - (sum - (sum - old)) + (product - (sum - old));
  const low = sumError + productError + target[2 * n + 1] + a * source[2 * k + 1] + aLow * b;
  target[2 * n] = sum + low;
  target[2 * n + 1] = low - (sum + low - sum);
}

/** target += factor * source. */
export function addMultiple(target: DoubleDoubles, factor: number, source: DoubleDoubles): DoubleDoubles {
  for (let n = 0; 2 * n < target.length; n++) addProduct(target, n, factor, 0, source, n);
  return target;
}

/** target[at] += sum a[n] b[n + lag]. */
export function addCorrelation(
  target: DoubleDoubles,
  at: number,
  a: DoubleDoubles,
  b: DoubleDoubles,
  lag: number,
): void {
  for (let n = 0; 2 * (n + lag) < a.length; n++) {
    if (a[2 * n] !== 0) addProduct(target, at, a[2 * n], a[2 * n + 1], b, n + lag);
  }
}

function dot(a: DoubleDoubles, b: DoubleDoubles): number {
  const sum = toDoubleDoubles(1);
  addCorrelation(sum, 0, a, b, 0);
  return sum[0];
}

/**
 * Gram-Schmidt: appends to an orthonormal basis the new part of `vector`, which it spoils, unless there is none.
 * The shares are float64, so each pass gains 16 digits.
 */
export function extend(basis: DoubleDoubles[], vector: DoubleDoubles): boolean {
  const before = dot(vector, vector);
  for (let pass = 0; pass < 3; pass++) for (const unit of basis) addMultiple(vector, -dot(unit, vector), unit);
  const after = dot(vector, vector);
  if (!(after > 1e-58 * before)) return false;
  basis.push(addMultiple(toDoubleDoubles(vector.length / 2), 1 / Math.sqrt(after), vector));
  return true;
}
