/** The reports of `dualtree filters` and `dualtree design`. */
import type { FilterBank } from '../filters/bank.js';
import { type BankCurves, filterCurves } from '../filters/properties/curves.js';
import { type BankSummary, describeFilters } from '../filters/properties/describe.js';
import { usesOf } from '../filters/uses.js';
import * as plots from './responses.js';
import { COLOURS } from './style.js';
import {
  type Axis,
  type Content,
  facts,
  fixed,
  grid,
  type Html,
  linePlot,
  page,
  paragraph,
  type Series,
  section,
  significant,
  table,
} from './toolkit.js';

const MOST_SOLUTIONS = 24;

function headline({ lowpasses, defect, dualTree }: BankSummary): Html {
  const each = (
    figure: (lowpass: BankSummary['lowpasses'][number]) => number | undefined,
    digits = 4,
  ): string | undefined => {
    const values = lowpasses.map(figure).filter((value) => value !== undefined);
    return values.length > 0 ? values.map((value) => significant(value, digits)).join(' / ') : undefined;
  };
  return facts({
    taps: each(({ taps }) => taps),
    'allpass order': each(({ order }) => order),
    'vanishing moments': each(({ vanishingMoments }) => vanishingMoments),
    'pole radius': each(({ poleRadius }) => poleRadius),
    'delay at DC (samples)': each(({ delay }) => delay, 6),
    'Sobolev exponent': each(({ sobolev }) => sobolev),
    'stopband attenuation (dB)': each(({ ripple }) => ripple?.stopbandAttenuationDb),
    'energy above 2π/3 (dB)': each(({ stopbandEnergyDb }) => stopbandEnergyDb, 3),
    'wrong-sided energy (dB)': dualTree && fixed(dualTree.leakageDb, 1),
    defect: significant(defect, 2),
  });
}

function coefficientsOf(bank: FilterBank): [name: string, values: readonly number[]][] {
  if (bank.kind === 'orthogonal-fir') return [['lowpass h[n]', bank.lowpass]];
  if (bank.kind === 'hilbert-pair') return [bank.wss, bank.hss].flatMap(coefficientsOf);
  if ('poles' in bank) return [[`${plots.ROLES[bank.kind]} allpass a[n]`, bank.a]];
  return [
    ['analysis', bank.analysis],
    ['synthesis', bank.synthesis],
  ];
}

function coefficientTable(bank: FilterBank): Html {
  const columns = coefficientsOf(bank);
  const length = Math.max(...columns.map(([, values]) => values.length));
  // In full and in plain ASCII, to be copied.
  const rows = Array.from({ length }, (_, n) => [n, ...columns.map(([, values]) => values[n])]);
  return table(['n', ...columns.map(([name]) => name)], rows);
}

function originOf({ kind, design }: FilterBank): string {
  const { method, ...parameters } = design ?? {};
  const settings = Object.entries(parameters).map(
    ([name, value]) => `${name} ${typeof value === 'number' ? significant(value, 6) : value}`,
  );
  return [`kind ${kind}`, method && `design ${method}`, ...settings].filter(Boolean).join(', ');
}

export function bankReport(title: string, bank: FilterBank): string {
  const { dualTree, ...single } = filterCurves(bank);
  const isDual = usesOf(bank).includes('dtcwt');
  const curves: BankCurves = isDual
    ? { ...single, dualTree }
    : { ...single, trees: single.trees.filter(({ role }) => role !== 'reverse') };
  const summary = describeFilters(bank);
  const [{ ripple }] = summary.lowpasses;
  const roots = summary.lowpasses.map((lowpass) =>
    plots.rootPlot(lowpass, summary.lowpasses.length > 1 ? `The ${plots.ROLES[lowpass.role]} lowpass` : 'The lowpass'),
  );
  return page(
    { kind: 'Filter bank', title, lead: originOf(bank) },
    headline(isDual ? summary : { ...summary, dualTree: undefined }),
    section('Frequency response', grid(plots.responsePlots(curves))),
    ripple && section('Ripple', grid(plots.ripplePlots(curves, ripple.passband))),
    section('Scaling function and wavelet', grid(plots.basisPlots(curves))),
    curves.dualTree && section('As a dual tree', grid(plots.dualTreePlots(curves, curves.dualTree))),
    section('Zeros and poles', grid(roots)),
    section('Coefficients', coefficientTable(bank)),
  );
}

type Labelled = readonly { label: string; curves: BankCurves }[];

function overlay(banks: Labelled, title: string, [x, y]: [Axis, Axis], curve: (curves: BankCurves) => Series): Html {
  const strokes = ['solid', 'dashed', 'thin'] as const;
  const series = banks.map(({ label, curves }, i) => ({
    label,
    stroke: strokes[Math.floor(i / COLOURS) % strokes.length],
    ...curve(curves),
  }));
  return linePlot({ title, x, y, series });
}

function magnitudeOverlays(banks: Labelled): Html[] {
  const magnitude = ({ frequency, trees }: BankCurves) => ({ x: frequency, y: trees[0].lowpass.magnitude });
  return [
    overlay(banks, 'Lowpass magnitude', [plots.FREQUENCY, plots.MAGNITUDE], magnitude),
    overlay(banks, 'The same in decibels', [plots.FREQUENCY, plots.GAIN_DB], (curves) => ({
      x: curves.frequency,
      y: plots.inDecibels(magnitude(curves).y),
    })),
  ];
}

/** All the solutions of one design, on the same axes. */
export function solutionsReport(
  title: string,
  { solutions, complete }: { solutions: readonly FilterBank[]; complete: boolean },
): string {
  const shown = solutions.slice(0, MOST_SOLUTIONS);
  const banks = shown.map((bank, i) => ({
    label: `solution ${i + 1}`,
    curves: filterCurves(bank, { intervals: 256 }),
  }));
  const rows = shown.map((bank, i): Content[] => {
    const [{ delay, asymmetry, sobolev = 0, stopbandEnergyDb }] = describeFilters(bank).lowpasses;
    return [i + 1, fixed(delay, 4), significant(asymmetry), fixed(sobolev, 4), fixed(stopbandEnergyDb, 1)];
  });
  const delays = overlay(banks, 'Group delay of the lowpass', [plots.FREQUENCY, plots.GROUP_DELAY], (curves) => ({
    x: curves.frequency,
    y: plots.passbandDelay(curves.trees[0]),
  }));
  const wavelets = overlay(banks, 'Wavelet', [plots.TIME, { label: 'ψ(t)' }], ({ trees }) =>
    plots.visiblePart(trees[0].wavelet),
  );
  const count = `${solutions.length || 'No'} real solution${solutions.length === 1 ? '' : 's'}`;
  return page(
    { kind: 'Filter design', title, lead: `${count}. ${complete ? 'The list is complete.' : 'There may be more.'}` },
    shown.length > 0 &&
      section(
        'Solutions',
        solutions.length > shown.length && paragraph(`These are the first ${shown.length} of ${solutions.length}.`),
        table(['solution', 'delay at DC', 'asymmetry', 'Sobolev exponent', 'energy above 2π/3 (dB)'], rows),
        grid([delays, wavelets, ...magnitudeOverlays(banks)]),
      ),
  );
}

function familyOf({ kind, name = '' }: FilterBank): string {
  if (kind === 'biorthogonal-fir') return 'Level-1 pairs of the FIR dual tree';
  if (kind === 'hilbert-pair') return 'Allpass Hilbert pairs';
  if (kind !== 'orthogonal-fir') return `${kind === 'wss' ? 'Whole' : 'Half'}-sample symmetric allpass banks`;
  if (name.startsWith('qshift')) return "Kingsbury's Q-shift filters";
  return name.includes('flat') ? 'Filters of flat group delay' : "Daubechies' filters";
}

/** The catalog, family by family. */
export function catalogReport(catalog: readonly FilterBank[]): string {
  const sections = [...new Set(catalog.map(familyOf))].map((family) => {
    const members = catalog.filter((bank) => familyOf(bank) === family);
    const banks = members.map((bank) => ({ label: bank.name ?? '', curves: filterCurves(bank, { intervals: 256 }) }));
    return section(family, grid(magnitudeOverlays(banks)));
  });
  const lead = `${catalog.length} banks. Of a bank with two lowpass filters, the first is drawn.`;
  return page({ kind: 'Filter banks', title: 'The catalog', lead }, sections);
}
