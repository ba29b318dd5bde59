/**
 * Dense linear algebra on flat typed arrays. A design solves up to a million systems of 2 to 33 unknowns, many of
 * them complex. ml-matrix has no complex numbers and allocates on every solve, so these work in place instead.
 */

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** sum conj(a) b, for interleaved complex vectors. */
export function inner(a: Float64Array, b: Float64Array): [number, number] {
  let re = 0;
  let im = 0;
  for (let j = 0; j < a.length; j += 2) {
    re += a[j] * b[j] + a[j + 1] * b[j + 1];
    im += a[j] * b[j + 1] - a[j + 1] * b[j];
  }
  return [re, im];
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return Math.sqrt(sum);
}

/** a += factor * b. */
export function addTo(a: Float64Array, factor: number, b: Float64Array): void {
  for (let i = 0; i < a.length; i++) a[i] += factor * b[i];
}

export function normalize(a: Float64Array): Float64Array {
  const factor = 1 / norm(a);
  for (let i = 0; i < a.length; i++) a[i] *= factor;
  return a;
}

/** Solves n equations, given as the rows [A | b] of `a`, which it spoils. A singular A gives values that are not finite. */
export function solveReal(a: Float64Array, n: number, x: Float64Array): void {
  const width = n + 1;
  for (let k = 0; k < n; k++) {
    const top = k * width;
    let pivot = top;
    for (let row = top + width; row < n * width; row += width) {
      if (Math.abs(a[row + k]) > Math.abs(a[pivot + k])) pivot = row;
    }
    swap(a, top + k, pivot + k, width - k);
    const inverse = 1 / a[top + k];
    for (let row = top + width; row < n * width; row += width) {
      const factor = a[row + k] * inverse;
      for (let j = k + 1; j < width; j++) a[row + j] -= factor * a[top + j];
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    let sum = a[k * width + n];
    for (let j = k + 1; j < n; j++) sum -= a[k * width + j] * x[j];
    x[k] = sum / a[k * width + k];
  }
}

/**
 * As `solveReal`, for interleaved complex numbers and two right-hand sides: the rows [A | b | c] give x and y.
 * Returns the size of the smallest pivot, a cheap estimate of the least singular value.
 */
export function solveComplex(a: Float64Array, n: number, x: Float64Array, y: Float64Array): number {
  let smallest = Infinity;
  const width = 2 * n + 4;
  const end = n * width;
  for (let k = 0; k < n; k++) {
    const diagonal = k * width + 2 * k;
    const length = width - 2 * k;
    let pivot = diagonal;
    let largest = 0;
    for (let at = diagonal; at < end; at += width) {
      const size = a[at] * a[at] + a[at + 1] * a[at + 1];
      if (size > largest) {
        largest = size;
        pivot = at;
      }
    }
    if (largest < smallest) smallest = largest;
    const inverseRe = a[pivot] / largest;
    const inverseIm = -a[pivot + 1] / largest;
    for (let j = 0; j < length; j += 2) {
      const re = a[pivot + j];
      const im = a[pivot + j + 1];
      a[pivot + j] = a[diagonal + j];
      a[pivot + j + 1] = a[diagonal + j + 1];
      a[diagonal + j] = re * inverseRe - im * inverseIm;
      a[diagonal + j + 1] = re * inverseIm + im * inverseRe;
    }
    for (let at = diagonal + width; at < end; at += width) {
      const factorRe = a[at];
      const factorIm = a[at + 1];
      for (let j = 2; j < length; j += 2) {
        const re = a[diagonal + j];
        const im = a[diagonal + j + 1];
        a[at + j] -= factorRe * re - factorIm * im;
        a[at + j + 1] -= factorRe * im + factorIm * re;
      }
    }
  }
  substituteBack(a, n, 2 * n, x);
  substituteBack(a, n, 2 * n + 2, y);
  return Math.sqrt(smallest);
}

function substituteBack(a: Float64Array, n: number, column: number, x: Float64Array): void {
  for (let k = n - 1; k >= 0; k--) {
    const row = k * (2 * n + 4);
    let re = a[row + column];
    let im = a[row + column + 1];
    for (let j = 2 * k + 2; j < 2 * n; j += 2) {
      re -= a[row + j] * x[j] - a[row + j + 1] * x[j + 1];
      im -= a[row + j] * x[j + 1] + a[row + j + 1] * x[j];
    }
    x[2 * k] = re;
    x[2 * k + 1] = im;
  }
}

function swap(a: Float64Array, first: number, second: number, length: number): void {
  if (first === second) return;
  for (let j = 0; j < length; j++) {
    const kept = a[first + j];
    a[first + j] = a[second + j];
    a[second + j] = kept;
  }
}
