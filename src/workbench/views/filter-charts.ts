/** A bank's curves as charts. */
import type { BankCurves, TreeCurves } from '../../design/index.js';
import type { ChartData, Line } from '../parts/chart.js';

const FLOOR_DB = -100;
const decibels = (magnitudes: readonly number[]): number[] =>
  magnitudes.map((magnitude) => Math.max(FLOOR_DB - 20, 20 * Math.log10(magnitude)));

/** The part of a curve in which it is large enough to be seen. */
function trimmed({ x, y }: Pick<Line, 'x' | 'y'>): Pick<Line, 'x' | 'y'> {
  const peak = y.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const shows = (value: number): boolean => Math.abs(value) > 0.002 * peak;
  const [from, to] = [y.findIndex(shows), y.findLastIndex(shows) + 1];
  return { x: x.slice(from, to), y: y.slice(from, to) };
}

export function chartsOf({ frequency, trees: all, dualTree }: BankCurves, isDual: boolean): ChartData[] {
  const trees = all.filter(({ role }) => isDual || role !== 'reverse');
  const names = trees.map(({ role }, i) => (isDual && dualTree ? `tree ${'ab'[i]}` : trees.length > 1 ? role : 'bank'));
  const each = (curve: (tree: TreeCurves) => Pick<Line, 'x' | 'y'>): Line[] =>
    trees.map((tree, i) => ({ label: names[i], colour: ['accent', 'removed'][i], ...curve(tree) }));
  const xLabel = 'frequency over π';
  const [{ lowpass, highpass }] = trees;
  const delays = each((tree) => ({
    x: frequency.filter((at) => at <= 0.5),
    y: tree.lowpass.groupDelay.filter((_, i) => frequency[i] <= 0.5).map((delay) => Number(delay.toFixed(6))),
  }));
  const spectrum = isDual && dualTree?.spectrum;
  return [
    {
      title: 'Magnitude',
      unit: 'dB',
      xLabel,
      range: [FLOOR_DB, 5],
      lines: [
        { label: 'lowpass', colour: 'accent', x: frequency, y: decibels(lowpass.magnitude) },
        { label: 'highpass', colour: 'removed', x: frequency, y: decibels(highpass.magnitude) },
      ],
    },
    { title: 'Group delay', unit: 'in the passband, samples', xLabel, lines: delays },
    { title: 'Scaling function', unit: '', xLabel: 'time in samples', lines: each(({ scaling }) => trimmed(scaling)) },
    { title: 'Wavelet', unit: '', xLabel: 'time in samples', lines: each(({ wavelet }) => trimmed(wavelet)) },
    ...(spectrum
      ? [
          {
            title: 'Complex wavelet',
            unit: 'spectrum, ideally one-sided',
            xLabel,
            lines: [{ label: 'magnitude', colour: 'accent', ...spectrum }],
          },
        ]
      : []),
  ];
}

export function aliasingChart(banks: readonly { label: string; aliasingDb: number[] }[]): ChartData {
  const lines = banks.map(({ label, aliasingDb }, i) => ({
    label,
    colour: ['accent', 'neutral'][i],
    isDashed: i > 0,
    x: aliasingDb.map((_, j) => j + 1),
    // A level with no aliasing at all would flatten the others.
    y: aliasingDb.map((db) => (db > FLOOR_DB ? db : Number.NaN)),
  }));
  return { title: 'Aliasing', unit: 'dB, at the levels that have any', xLabel: 'level', isDiscrete: true, lines };
}
