/** The figures and words of a filter bank, which the terminal and the page share. */
import { option } from '../core/errors.js';
import { counted } from '../core/format.js';
import type { NearSymmetricList } from '../design/fir/index.js';
import type { FilterBank } from '../filters/bank.js';
import { isApproximate } from '../filters/catalog.js';
import { lowpassResponse } from '../filters/properties/curves.js';
import {
  type BankSummary,
  describeFilters,
  distinctTrees,
  type LowpassSummary,
} from '../filters/properties/describe.js';
import type { Use } from '../filters/uses.js';
import { fixed, withHyphens } from './numbers.js';

export type Table = [header: string[], rows: string[][]];

export const KINDS: Record<FilterBank['kind'], string> = {
  'orthogonal-fir': 'orthonormal FIR',
  'biorthogonal-fir': 'symmetric FIR pair',
  'biorthogonal-dwt': 'biorthogonal FIR',
  wss: 'whole-sample symmetric allpass',
  hss: 'half-sample symmetric allpass',
  'hilbert-pair': 'allpass Hilbert pair',
};

const USES: Record<Use, string> = { dtcwt: 'dual tree', dwt: 'DWT', first: `level 1 (${option('first')})` };

export const usesText = (uses: readonly Use[]): string => uses.map((use) => USES[use]).join(', ');

/** With a dash for what is not defined. */
const decimals = (value: number, digits: number): string =>
  Number.isNaN(value) ? '-' : withHyphens(fixed(value, digits));

const figure = (value: number): string =>
  value === 0 ? '0' : Math.abs(value) < 1e-3 ? value.toExponential(1) : value.toPrecision(4);

const decibels = (value: number): string => `${decimals(value, 1)} dB`;

const FIGURES: Record<string, (lowpass: LowpassSummary) => string | undefined> = {
  taps: ({ taps }) => taps?.toString(),
  'allpass order': ({ order }) => order?.toString(),
  'pole radius': ({ poleRadius }) => poleRadius?.toFixed(4),
  'vanishing moments': ({ vanishingMoments }) => String(vanishingMoments),
  'gain at pi': ({ vanishingMoments, nyquistGain }) => (vanishingMoments > 0 ? undefined : figure(nyquistGain)),
  'delay at DC': ({ delay }) => String(Number(delay.toFixed(10))),
  asymmetry: ({ asymmetry }) => figure(asymmetry),
  'Sobolev exponent': ({ sobolev }) => (sobolev === undefined ? undefined : decimals(sobolev, 4)),
  'energy above 2 pi / 3': ({ stopbandEnergyDb }) => decibels(stopbandEnergyDb),
  'ripple delta': ({ ripple }) => ripple && figure(ripple.delta),
  'passband ripple': ({ ripple }) => ripple && `${figure(ripple.passbandRippleDb)} dB`,
  'stopband attenuation': ({ ripple }) => ripple && decibels(ripple.stopbandAttenuationDb),
};

/** A row for each figure, and a column for each lowpass. */
export function figuresTable({ lowpasses, defect, kind, dualTree }: BankSummary): Table {
  const rows = Object.entries(FIGURES)
    .filter(([, cell]) => lowpasses.some(cell))
    .map(([label, cell]) => [label, ...lowpasses.map((lowpass) => cell(lowpass) ?? '-')]);
  rows.push([`${lowpasses[0].role === 'analysis' ? 'biorthogonality' : 'orthonormality'} error`, figure(defect)]);
  if (dualTree) {
    rows.push(['half-sample delay error', figure(dualTree.halfSampleError)]);
    if (kind === 'hilbert-pair') rows.push(['magnitude difference', figure(dualTree.magnitudeDifference)]);
    rows.push(['wrong-sided wavelet energy', decibels(dualTree.leakageDb)]);
  }
  return [['', ...lowpasses.map(({ role }) => role)], rows];
}

/** What the figures alone would not tell. */
export function cautions(bank: FilterBank, { lowpasses, dualTree, defect }: BankSummary): string[] {
  const unfactored = lowpasses.some(({ taps, sobolev }) => taps !== undefined && sobolev === undefined);
  return [
    isApproximate(bank) &&
      `As published, it only approximates: it is orthonormal to ${defect.toExponential(1)}, and reconstructs no better.`,
    dualTree?.warning && 'Its delay is no quarter shift, so a dual tree built on it is not shift invariant.',
    unfactored &&
      'With so many zeros at z = -1, the others and the Sobolev exponent are lost in rounding, and left out.',
  ].filter((text) => typeof text === 'string');
}

export function responseTable(bank: FilterBank): Table {
  // The phase is unwrapped on a grid much finer than the table's.
  const intervals = 512;
  const trees = distinctTrees(bank);
  const responses = trees.map(({ lowpass }) => lowpassResponse(lowpass, intervals));
  const header = trees.flatMap(({ role }) => [
    trees.length > 1 ? `${role} magnitude` : 'magnitude',
    'phase / pi',
    'group delay',
  ]);
  const rows = Array.from({ length: 9 }, (_, eighth) => (intervals / 8) * eighth).map((k) => [
    (k / intervals).toFixed(3),
    ...responses.flatMap(({ magnitude, phase, groupDelay }) => [
      decimals(magnitude[k], 6),
      decimals(phase[k] / Math.PI, 4),
      decimals(groupDelay[k], 4),
    ]),
  ]);
  return [['w / pi', ...header], rows];
}

/** The numbers that define the bank, each list under its name. */
export function coefficientsOf(bank: FilterBank, prefix = ''): [name: string, values: readonly number[]][] {
  if (bank.kind === 'hilbert-pair') return [...coefficientsOf(bank.wss, 'wss '), ...coefficientsOf(bank.hss, 'hss ')];
  if (bank.kind === 'orthogonal-fir') return [[`${prefix}taps`, bank.lowpass]];
  if (bank.kind === 'wss') return [[`${prefix}a`, bank.a]];
  if (bank.kind === 'hss')
    return [
      [`${prefix}a`, bank.a],
      [`${prefix}delay K`, [bank.delay]],
    ];
  return [
    ['analysis taps', bank.analysis],
    ['synthesis taps', bank.synthesis],
  ];
}

export function solutionsVerdict({ solutions: { length }, complete }: NearSymmetricList): string {
  const count = length === 0 ? 'No real solutions' : counted(length, 'real solution');
  return complete ? `${count}. The list is complete.` : `${count} found. There may be more.`;
}

export function solutionsTable(solutions: readonly FilterBank[]): Table {
  const labels = ['asymmetry', 'Sobolev exponent', 'energy above 2 pi / 3'];
  const rows = solutions.map((bank, i) => {
    const [lowpass] = describeFilters(bank).lowpasses;
    return [String(i + 1), ...labels.map((label) => FIGURES[label](lowpass) ?? '-')];
  });
  return [['solution', ...labels], rows];
}

const LINE_WIDTH = 100;

/** A labelled list for the terminal, wrapped between its items. An empty one takes no lines. */
export function wrappedList(label: string, items: readonly (string | number)[]): string[] {
  if (items.length === 0) return [];
  const lines = [label];
  for (const [i, item] of items.entries()) {
    if (lines[lines.length - 1].length + String(item).length + 2 > LINE_WIDTH) lines.push(' ');
    lines[lines.length - 1] += ` ${item}${i < items.length - 1 ? ',' : ''}`;
  }
  return lines;
}
