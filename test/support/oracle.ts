// The transforms straight from their formulas, one sample at a time. The allpass banks go through their
// frequency responses and a plain DFT, so they share nothing with the recursions that they judge.
import { getFilters } from '../../src/filters/catalog.js';

const mod = (i, n) => ((i % n) + n) % n;
const range = (n, f) => Array.from({ length: n }, (_, i) => f(i));
const sum = (taps, f) => taps.reduce((total, tap, i) => total + tap * f(i), 0);
const weave = (even, odd) => range(even.length + odd.length, (i) => (i % 2 ? odd : even)[i >> 1]);
const every2nd = (x, start) => x.filter((_, i) => i % 2 === start);

const repeating = (period) => (i) => period[mod(i, period.length)];
const halfPeriod = (x) => [...x, ...x.toReversed()];
const wholePeriod = (x) => [...x, ...x.slice(1, -1).reverse()];
const extended = (x, boundary) => repeating(boundary === 'periodic' ? x : halfPeriod(x));
const evened = (x) => (x.length % 2 ? [...x, x.at(-1)] : x);
const mirrorPadded = (x, multiple) => range(Math.ceil(x.length / multiple) * multiple, repeating(wholePeriod(x)));

/** Sample i of x, for each boundary of the FIR DWT, by its rule for the left end. The right end is that of x reversed. */
function continued(x, boundary, i) {
  if (i >= x.length) return continued(x.toReversed(), boundary, x.length - 1 - i);
  if (i >= 0) return x[i];
  const at = (k) => continued(x, boundary, k);
  const single = x.length === 1;
  return {
    symmetric: () => at(-1 - i),
    antisymmetric: () => -at(-1 - i),
    reflect: () => (single ? x[0] : at(-i)),
    antireflect: () => (single ? x[0] : 2 * x[0] - at(-i)),
    smooth: () => (single ? x[0] : x[0] + i * (x[1] - x[0])),
    constant: () => x[0],
    zero: () => 0,
    wrap: () => at(i + x.length),
  }[boundary]();
}

function fir(x, bank, { boundary }) {
  const h = bank.lowpass ?? bank.analysis.toReversed();
  const m = h.length;
  const g = (bank.lowpass ?? bank.synthesis).toReversed().map((tap, i) => (-1) ** i * tap);
  const periodic = boundary === 'periodic';
  const count = periodic ? Math.ceil(x.length / 2) : Math.floor((x.length + m - 1) / 2);
  const ring = repeating(evened(x));
  const window = range(2 * count + m, (i) => (periodic ? ring(i + 1 - m / 2) : continued(x, boundary, i + 2 - m)));
  return [h, g].map((f) => range(count, (k) => sum(f, (i) => window[2 * k + i])));
}

function firstLevel(x, { analysis: h0, synthesis: g0 }, { boundary }) {
  const h1 = g0.map((tap, i) => (-1) ** (i - (g0.length - 1) / 2) * tap);
  const even = evened(x);
  const at = extended(even, boundary);
  return [h0, h1].map((f) => range(even.length, (k) => sum(f, (i) => at(k + (f.length - 1) / 2 - i))));
}

function qshift(x, { lowpass: h }, { boundary, padding }) {
  const m = h.length;
  const hr = h.toReversed();
  const g = hr.map((tap, i) => (-1) ** i * tap);
  const around = extended(x, boundary);
  const padded = x.length % 4 ? range(x.length + 2, (i) => around(padding === 'both' ? i - 1 : i)) : x;
  const at = extended(padded, boundary);
  const tree = (f, odd) => range(padded.length / 4, (k) => sum(f, (i) => at(4 * k + m + odd - 2 * i)));
  return [weave(tree(hr, 0), tree(h, 1)), weave(tree(g, 1), tree(g.toReversed(), 0))];
}

/** One period of a sequence, through a real filter whose response at w is [re, im]. */
function filterPeriod(period, response) {
  const n = period.length;
  const cos = range(n, (i) => Math.cos((2 * Math.PI * i) / n));
  const sin = range(n, (i) => Math.sin((2 * Math.PI * i) / n));
  const gains = range(n, (k) => response((2 * Math.PI * k) / n));
  const impulse = range(
    n,
    (i) => gains.reduce((s, [re, im], k) => s + re * cos[(i * k) % n] - im * sin[(i * k) % n], 0) / n,
  );
  return range(n, (i) => sum(impulse, (k) => period[mod(i - k, n)]));
}

function wssUndecimated(x, { poles }, boundary) {
  const theta = (w) =>
    Math.PI / 4 +
    sum(
      poles.map(() => 2),
      (k) => Math.atan(((2 * poles[k][1]) / (1 - poles[k][1] ** 2)) * Math.cos(w)),
    );
  const period = boundary === 'periodic' ? x : wholePeriod(x);
  return [Math.cos, Math.sin].map((f) => filterPeriod(period, (w) => [Math.SQRT2 * f(theta(w)), 0]).slice(0, x.length));
}

function wss(x, bank, { boundary }) {
  const [low, high] = wssUndecimated(boundary === 'periodic' ? evened(x) : x, bank, boundary);
  return [every2nd(low, 0), every2nd(high, 1)];
}

function hss(x, { a, delay }, { boundary }) {
  const n = boundary === 'periodic' ? evened(x).length : x.length;
  const period = boundary === 'periodic' ? evened(x) : halfPeriod(x);
  // The phase of A(z) = z^-N D(1/z) / D(z).
  const phase = (w) =>
    -(a.length - 1) * w +
    2 *
      Math.atan2(
        sum(a, (i) => Math.sin(i * w)),
        sum(a, (i) => Math.cos(i * w)),
      );
  const branch = (angle) => filterPeriod(period, (w) => [Math.cos(angle(w)), Math.sin(angle(w))]);
  const u = branch((w) => (delay + 1) * w + phase(2 * w));
  const t = branch((w) => -delay * w - phase(2 * w));
  return [
    range(Math.ceil(n / 2), (k) => (u[2 * k] + t[2 * k]) / Math.SQRT2),
    range(Math.floor(n / 2), (k) => ((-1) ** delay * (u[2 * k] - t[2 * k])) / Math.SQRT2),
  ];
}

function hilbertFirst(x, pair, { boundary }) {
  return wssUndecimated(mirrorPadded(x, 2), pair.wss, boundary).map((band) => band.map((v) => v / Math.SQRT2));
}

function hilbertLater(x, pair, options) {
  const padded = mirrorPadded(x, 4);
  const one = wss(every2nd(padded, 0), pair.wss, options);
  const two = hss(every2nd(padded, 1), pair.hss, options);
  return [weave(one[0], two[0]), weave(one[1], two[1])];
}

const size = (shape) => shape.reduce((a, b) => a * b, 1);

function splitAxis({ data, shape }, axis, split) {
  const inner = size(shape.slice(axis + 1));
  const outer = size(shape.slice(0, axis));
  const lengths = split(range(shape[axis], () => 0)).map((band) => band.length);
  const parts = lengths.map((length) => ({ data: [], shape: shape.with(axis, length) }));
  for (let o = 0; o < outer; o++)
    for (let c = 0; c < inner; c++)
      for (const [side, band] of split(range(shape[axis], (i) => data[(o * shape[axis] + i) * inner + c])).entries())
        for (const [i, value] of band.entries()) parts[side].data[(o * band.length + i) * inner + c] = value;
  return parts;
}

/** Keyed as PyWavelets does: a letter for each axis, a for lowpass and d for highpass. */
function splitAll(signal, split) {
  let parts = { '': signal };
  for (let axis = 0; axis < signal.shape.length; axis++)
    parts = Object.fromEntries(
      Object.entries(parts).flatMap(([key, part]) =>
        splitAxis(part, axis, split).map((half, side) => [key + 'ad'[side], half]),
      ),
    );
  return parts;
}

/** Complex bands from a formula on each 2 x 2 or 2 x 2 x 2 block, given in row-major order. */
function fromBlocks({ data, shape }, formula) {
  const [planes, rows, columns] = shape.length === 2 ? [1, ...shape] : shape;
  const bands = range(2 ** (shape.length - 1), () => ({ data: [], shape: shape.map((n) => n / 2) }));
  for (let p = 0; p < planes; p += 2)
    for (let r = 0; r < rows; r += 2)
      for (let c = 0; c < columns; c += 2) {
        const block = range(
          2 ** shape.length,
          (i) => data[((p + (i >> 2)) * rows + r + ((i >> 1) & 1)) * columns + c + (i & 1)],
        );
        for (const [band, z] of formula(...block).entries())
          bands[band].data.push(...z.map((v) => v / Math.sqrt(bands.length)));
      }
  return bands;
}

function complexBands(parts, axes) {
  if (axes === 1) return [{ data: parts.d.data, shape: [parts.d.shape[0] / 2] }];
  if (axes === 2) {
    const [p, q, r] = ['da', 'dd', 'ad'].map((key) =>
      fromBlocks(parts[key], (a, b, c, d) => [
        [a - d, b + c],
        [a + d, b - c],
      ]),
    );
    return [p[0], q[0], r[0], r[1], q[1], p[1]];
  }
  return ['ada', 'daa', 'dda', 'aad', 'add', 'dad', 'ddd'].flatMap((key) =>
    fromBlocks(parts[key], (A, E, B, F, C, G, D, H) => [
      [A - G - D - F, B - H + C + E],
      [A - G + D + F, -B + H + C + E],
      [A + G + D - F, B + H - C + E],
      [A + G - D + F, -B - H - C + E],
    ]),
  );
}

const bankOf = (filters) => (typeof filters === 'string' ? getFilters(filters) : filters);

const DWT_ORDER = [['d'], ['da', 'ad', 'dd'], ['aad', 'ada', 'add', 'daa', 'dad', 'dda', 'ddd']];

export function oracle(input, { transform = 'dtcwt', levels, filters, first = 'near_sym_b', ...rest }) {
  const options = { boundary: 'symmetric', padding: 'end', ...rest };
  const bank = bankOf(filters);
  const axes = input.shape.length;
  let lowpass = { data: [...input.data], shape: input.shape };
  const highpasses = range(levels, (level) => {
    const parts = splitAll(lowpass, (x) => {
      if (transform === 'dwt')
        return { 'orthogonal-fir': fir, 'biorthogonal-dwt': fir, wss, hss }[bank.kind](x, bank, options);
      if (bank.kind === 'hilbert-pair') return (level ? hilbertLater : hilbertFirst)(x, bank, options);
      return level ? qshift(x, bank, options) : firstLevel(x, bankOf(first), options);
    });
    lowpass = parts['a'.repeat(axes)];
    return transform === 'dwt' ? DWT_ORDER[axes - 1].map((key) => parts[key]) : complexBands(parts, axes);
  });
  return { lowpass, highpasses };
}
