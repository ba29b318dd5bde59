/** The plots of a filter bank. */
import type { FilterBank } from '../filters/bank.js';
import type { Curve } from '../filters/properties/cascade.js';
import { type BankCurves, type DualTreeCurves, filterCurves, type TreeCurves } from '../filters/properties/curves.js';
import type { LowpassSummary } from '../filters/properties/describe.js';
import type { Role } from '../filters/properties/trees.js';
import type { Root } from '../filters/properties/zeros.js';
import { peakOf } from '../numeric/norms.js';
import { COLOURS } from './style.js';
import { type Axis, type Html, linePlot, type Series } from './toolkit.js';

const FREQUENCY: Axis = { label: 'frequency (ω / π)', domain: [0, 1] };
const MAGNITUDE: Axis = { label: 'magnitude (passband 1)' };
const GROUP_DELAY: Axis = { label: 'group delay (samples)' };
const TIME: Axis = { label: 'time (samples)' };
const GAIN_DB: Axis = { label: 'magnitude (dB)', domain: [-120, 6] };

export const ROLES: Record<Role, string> = {
  lowpass: 'tree a',
  reverse: 'tree b',
  analysis: 'analysis',
  synthesis: 'synthesis',
  wss: 'WSS',
  hss: 'HSS',
};

const MOST_POINTS = 1200;
/** The group delay swings widely near a zero, so it is drawn only where the gain is above this. */
const AUDIBLE = 0.1;
/** A function is drawn as far as it exceeds this share of its peak. */
const VISIBLE = 2e-3;
/** A root further out would shrink the unit circle to a dot. An allpass bank's roots crowd inside it. */
const LARGEST_RADIUS = { fir: 4, allpass: 1.8 };

const inDecibels = (magnitudes: readonly number[]): number[] => magnitudes.map((gain) => 20 * Math.log10(gain));

function passbandDelay({ lowpass }: TreeCurves): number[] {
  return lowpass.groupDelay.map((delay, k) => (lowpass.magnitude[k] > AUDIBLE ? delay : Number.NaN));
}

/** Without the tails that cannot be seen, and without points closer than a pixel. */
function visiblePart({ x, y }: Curve): Curve {
  const floor = VISIBLE * peakOf(y);
  const visible = (value: number): boolean => Math.abs(value) > floor;
  const [from, to] = [y.findIndex(visible) - 1, y.findLastIndex(visible) + 1];
  const stride = Math.ceil((to - from) / MOST_POINTS);
  const kept = (_: number, i: number): boolean => i >= from && i <= to && i % stride === 0;
  return { x: x.filter(kept), y: y.filter(kept) };
}

/** One series for each tree, the second dashed. */
function byTree(trees: readonly TreeCurves[], curve: (tree: TreeCurves) => Curve): Series[] {
  return trees.map((tree, i) => ({
    label: trees.length > 1 ? ROLES[tree.role] : undefined,
    stroke: i === 0 ? 'solid' : 'dashed',
    ...curve(tree),
  }));
}

export function responsePlots({ frequency: x, trees }: BankCurves): Html[] {
  // A reversed filter has the same magnitude.
  const distinct = trees.filter(({ role }) => role !== 'reverse');
  const magnitudes = (scale: (gains: readonly number[]) => readonly number[]): Series[] =>
    distinct.flatMap((tree, i) =>
      (['lowpass', 'highpass'] as const).map((band, b) => ({
        label: distinct.length > 1 ? `${ROLES[tree.role]} ${band}` : band,
        x,
        y: scale(tree[band].magnitude),
        colour: i + 2 * b,
        stroke: i === 0 ? 'solid' : 'dashed',
      })),
    );
  const plot = (title: string, y: Axis, series: Series[], note?: string): Html =>
    linePlot({ title, note, x: FREQUENCY, y, series });
  const delays = byTree(trees, (tree) => ({ x, y: passbandDelay(tree) }));
  const phases = byTree(trees, ({ allpassPhase, lowpass }) => ({
    x,
    y: (allpassPhase ?? lowpass.phase).map((angle) => angle / Math.PI),
  }));
  return [
    plot(
      'Magnitude',
      MAGNITUDE,
      magnitudes((gains) => gains),
    ),
    plot('Magnitude in decibels', GAIN_DB, magnitudes(inDecibels)),
    plot('Group delay of the lowpass', GROUP_DELAY, delays, `where its gain is above ${AUDIBLE}`),
    plot(`Phase of the ${trees[0].allpassPhase ? 'allpass' : 'lowpass'}`, { label: 'phase (π rad)' }, phases),
  ];
}

/** The passband of an equiripple design, close enough to count its ripples. */
export function ripplePlots(
  { frequency, trees: [{ lowpass, allpassPhase = [] }] }: BankCurves,
  passband: number,
): Html[] {
  const x = frequency.filter((fraction) => fraction <= passband);
  const plot = (title: string, label: string, values: readonly number[]): Html =>
    linePlot({
      title,
      x: { ...FREQUENCY, domain: [0, passband] },
      y: { label },
      series: [{ x, y: values.slice(0, x.length) }],
    });
  return [
    plot('Magnitude in the passband', GAIN_DB.label, inDecibels(lowpass.magnitude)),
    plot('Phase of the allpass in the passband', 'phase (rad)', allpassPhase),
  ];
}

export function basisPlots({ trees }: BankCurves): Html[] {
  return (['scaling', 'wavelet'] as const).map((kind) =>
    linePlot({
      title: kind === 'scaling' ? 'Scaling function' : 'Wavelet',
      x: TIME,
      y: { label: kind === 'scaling' ? 'φ(t)' : 'ψ(t)' },
      series: byTree(trees, (tree) => visiblePart(tree[kind])),
    }),
  );
}

export function dualTreePlots(
  { frequency: x, trees }: BankCurves,
  { spectrum, halfSampleError }: DualTreeCurves,
): Html[] {
  const [first, second] = trees.map(({ lowpass }) => lowpass.magnitude);
  const twoSided: Axis = { ...FREQUENCY, domain: [-8, 8], ticks: [-8, -4, 0, 4, 8] };
  const plot = (title: string, note: string, axes: [Axis, Axis], curve: Curve): Html =>
    linePlot({ title, note, x: axes[0], y: axes[1], series: [curve] });
  const plots = [
    plot(
      'Spectrum of the complex wavelet',
      'ideally nothing on one side',
      [twoSided, { label: '|Ψ₁ + jΨ₂| / 2' }],
      spectrum,
    ),
    plot('Spectrum in decibels', '', [twoSided, GAIN_DB], { x: spectrum.x, y: inDecibels(spectrum.y) }),
    plot('Half-sample delay error', 'ideally 0', [FREQUENCY, { label: '|H₂ − H₁ exp(−jω / 2)|' }], {
      x,
      y: halfSampleError,
    }),
  ];
  if (trees[1].role === 'reverse') return plots;
  const y = first.map((gain, k) => gain - second[k]);
  return [...plots, plot('Difference of the magnitudes', 'ideally 0', [FREQUENCY, { label: '|H₁| − |H₂|' }], { x, y })];
}

export function rootPlot({ zeros, poles }: LowpassSummary, title: string): Html {
  const radii = [...zeros, ...poles].map(({ re, im }) => Math.max(Math.abs(re), Math.abs(im)));
  const largest = LARGEST_RADIUS[poles.length > 0 ? 'allpass' : 'fir'];
  const reach = 1.15 * Math.max(1, ...radii.filter((radius) => radius <= largest));
  const hidden = radii.filter((radius) => radius > reach).length;
  const angles = Array.from({ length: 121 }, (_, k) => (k * Math.PI) / 60);
  const points = (label: string, roots: readonly Root[], mark: Series['mark'], colour: number): Series[] =>
    roots.length === 0
      ? []
      : [{ label, x: roots.map(({ re }) => re), y: roots.map(({ im }) => im), stroke: 'none', mark, colour }];
  return linePlot({
    title,
    note: hidden > 0 ? `${hidden} more outside the plot` : undefined,
    aspect: 1,
    x: { label: 'real part of z', domain: [-reach, reach] },
    y: { label: 'imaginary part of z', domain: [-reach, reach] },
    series: [
      { label: 'unit circle', x: angles.map(Math.cos), y: angles.map(Math.sin), stroke: 'thin', colour: 'ink' },
      ...points('zero', zeros, 'ring', 0),
      ...points('pole', poles, 'cross', 1),
    ],
    labels: zeros
      .filter(({ multiplicity }) => multiplicity > 1)
      .map(({ re, im, multiplicity }) => ({ x: re, y: im, text: `×${multiplicity}` })),
  });
}

interface Labelled {
  readonly label: string;
  readonly curves: BankCurves;
}

/** A bank to draw over others. */
export const labelled = (label: string, bank: FilterBank): Labelled => ({
  label,
  curves: filterCurves(bank, { intervals: 256 }),
});

function overlay(
  banks: readonly Labelled[],
  title: string,
  [x, y]: [Axis, Axis],
  curve: (curves: BankCurves) => Curve,
): Html {
  const strokes = ['solid', 'dashed', 'thin'] as const;
  const series = banks.map(({ label, curves }, i) => ({
    label,
    stroke: strokes[Math.floor(i / COLOURS) % strokes.length],
    ...curve(curves),
  }));
  return linePlot({ title, x, y, series });
}

export function magnitudeOverlays(banks: readonly Labelled[]): Html[] {
  return [
    overlay(banks, 'Lowpass magnitude', [FREQUENCY, MAGNITUDE], ({ frequency, trees }) => ({
      x: frequency,
      y: trees[0].lowpass.magnitude,
    })),
    overlay(banks, 'Magnitude in decibels', [FREQUENCY, GAIN_DB], ({ frequency, trees }) => ({
      x: frequency,
      y: inDecibels(trees[0].lowpass.magnitude),
    })),
  ];
}

export function shapeOverlays(banks: readonly Labelled[]): Html[] {
  return [
    overlay(banks, 'Group delay of the lowpass', [FREQUENCY, GROUP_DELAY], ({ frequency, trees }) => ({
      x: frequency,
      y: passbandDelay(trees[0]),
    })),
    overlay(banks, 'Wavelet', [TIME, { label: 'ψ(t)' }], ({ trees }) => visiblePart(trees[0].wavelet)),
  ];
}
