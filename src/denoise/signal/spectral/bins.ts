/**
 * How much of a noise reaches each bin of a band's frames. The band's filter H weighs the noise's spectrum S, keeping
 * every d-th value folds it, and the window W spreads it: bin k of n holds the mean over f of
 * S(f) |H(f)|^2 |W(d f - k / n)|^2.
 */
import { Fft } from '../../../engine/fourier/fft.js';
import { TRANSFORMS } from '../../../transform/kinds.js';
import { createPlan } from '../../../transform/plan.js';
import type { Settings } from '../../../transform/settings.js';
import { spacingOf } from '../../methods.js';
import { GRID } from '../noise/track.js';
import { Arena, simdFor } from '../simd.js';

/** The frames' lengths, in samples of the signal. */
const SPANS = [32, 256, 2048];
const SHORTEST_FRAME = 8;
/** The window's spectrum is followed for so many bins to each side. */
const SPREAD = 8;
/** What it spreads further than that, as a share of the band's mean power. */
const LEAKAGE = 1e-5;

/** The scale of a bin with no noise. */
const MOST_SCALE = 1e12;

export interface Resolution {
  /** Coefficients in a frame. */
  readonly size: number;
  /** The analysis window, and then the synthesis window with this resolution's share of the result. */
  readonly windows: Float64Array;
  /** |W|^2 at whole steps of the folded grid, with its peak in the middle. */
  readonly spread: Float64Array;
}

/** |DFT|^2 of re + i im. */
function powersOf(re: ArrayLike<number>, im: ArrayLike<number>): Float64Array {
  const simd = simdFor('float64');
  const { lanes } = simd;
  const fft = new Fft(simd, GRID);
  const arena = new Arena(simd, fft.end);
  const addresses = [arena.take(GRID * lanes), arena.take(GRID * lanes)];
  const [x, y] = addresses.map((address) => arena.view(address, GRID * lanes).fill(0));
  for (let n = 0; n < GRID; n++) {
    x[n * lanes] = re[n];
    y[n * lanes] = im[n];
  }
  fft.forward(addresses[0], addresses[1], GRID);
  return new Float64Array(GRID).map((_, k) => x[k * lanes] ** 2 + y[k * lanes] ** 2);
}

/** |H|^2 of the last highpass, or of the lowpass. A coefficient's filter is its row of the transform: the adjoint's. */
function responseOf(settings: Settings, high: boolean): Float64Array {
  const plan = createPlan({ ...settings, precision: 'float64', boundary: 'periodic', shape: [GRID] });
  const rowOf = (index: number): ArrayLike<number> => {
    const unit = plan.createPyramid();
    (high ? unit.highpasses[settings.levels - 1][0] : unit.lowpass).data[index] = 1;
    return plan.adjoint(unit).data;
  };
  const zeros = new Float64Array(GRID);
  if (!TRANSFORMS[settings.transform].complex) return powersOf(rowOf(0), zeros);
  // The rows run backwards in time, which exchanging the parts makes up for.
  if (high) return powersOf(rowOf(1), rowOf(0));
  // A dual tree's lowpass is one real signal, in which the trees take turns.
  const other = powersOf(rowOf(1), zeros);
  return powersOf(rowOf(0), zeros).map((power, k) => (power + other[k]) / 2);
}

function resolutionOf(size: number, points: number, share: number): Resolution {
  const sine = (n: number): number => Math.sin((Math.PI * (n + 0.5)) / size);
  const dirichlet = (bin: number): number => (bin ? Math.sin(Math.PI * bin) / Math.sin((Math.PI * bin) / size) : size);
  const length = Math.min(points, (2 * SPREAD * points) / size);
  return {
    size,
    windows: new Float64Array(2 * size).map((_, n) => (n < size ? sine(n) : (share * sine(n - size)) / size)),
    spread: new Float64Array(length).map((_, i) => {
      const bin = ((i - length / 2) * size) / points;
      return ((dirichlet(bin - 0.5) + dirichlet(bin + 0.5)) / 2) ** 2;
    }),
  };
}

/** The frames of one level's band, and the noise in their bins. The lowpass is the level after the last. */
export class BandBins {
  readonly parts: number;
  /** Samples of the signal between two coefficients. */
  readonly spacing: number;
  readonly resolutions: readonly Resolution[];
  private readonly response: Float64Array;
  /** A band too narrow for the grid is a shallower one, at this fraction of its frequencies. */
  private readonly narrowing: number;
  private readonly known = new WeakMap<Float64Array, Float64Array[]>();

  constructor(settings: Settings, level: number) {
    const high = level < settings.levels;
    this.parts = high && TRANSFORMS[settings.transform].complex ? 2 : 1;
    this.spacing = spacingOf(settings, level);
    this.narrowing = Math.min(1, GRID / 2 / SHORTEST_FRAME / this.spacing);
    const levels = Math.min(level + 1, settings.levels) + Math.log2(this.narrowing);
    this.response = responseOf({ ...settings, levels }, high);
    const sizes = [...new Set(SPANS.map((span) => Math.max(SHORTEST_FRAME, span / this.spacing)))];
    this.resolutions = sizes.map((size) => resolutionOf(size, this.points, 1 / sizes.length));
  }

  /** Of the grid, once it is folded. */
  private get points(): number {
    return GRID / (this.spacing * this.narrowing);
  }

  /** For each resolution, the reciprocal of the noise's deviation in each bin. */
  scalesFor(spectrum: Float64Array): Float64Array[] {
    let scales = this.known.get(spectrum);
    if (!scales) {
      const folded = this.fold(spectrum);
      scales = this.resolutions.map((resolution) => scalesOf(folded, resolution));
      this.known.set(spectrum, scales);
    }
    return scales;
  }

  private fold(spectrum: Float64Array): Float64Array {
    const { response, narrowing, points } = this;
    const folded = new Float64Array(points);
    for (let k = 0; k < GRID; k++)
      folded[k & (points - 1)] += (response[k] * spectrum[(Math.min(k, GRID - k) * narrowing + 0.5) | 0]) / GRID;
    return folded;
  }
}

function scalesOf(folded: Float64Array, { size, spread }: Resolution): Float64Array {
  const points = folded.length;
  let total = 0;
  for (let i = 0; i < points; i++) total += folded[i];
  const scales = new Float64Array(size);
  for (let k = 0; k < size; k++) {
    const first = (k * points) / size - spread.length / 2;
    let power = 0;
    for (let i = 0; i < spread.length; i++) power += spread[i] * folded[(first + i) & (points - 1)];
    scales[k] = Math.min(MOST_SCALE, 1 / Math.sqrt(Math.max(power, (LEAKAGE * total * size) / 2)));
  }
  return scales;
}

let latest: { settings: Settings; bands: BandBins[] } | undefined;

/** For every level and the lowpass. The last answer is kept, since channels and columns ask for the same. */
export function binsOf(settings: Settings): BandBins[] {
  const keys = ['transform', 'filters', 'first', 'levels'] as const;
  if (!latest || keys.some((key) => latest?.settings[key] !== settings[key]))
    latest = { settings, bands: Array.from({ length: settings.levels + 1 }, (_, i) => new BandBins(settings, i)) };
  return latest.bands;
}
