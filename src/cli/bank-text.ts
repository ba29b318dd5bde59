/** What `dualtree filters` and `dualtree design` print. */
import type { NearSymmetricList } from '../design/index.js';
import type { FilterBank } from '../filters/bank.js';
import { lowpassResponse } from '../filters/properties/curves.js';
import {
  type BankSummary,
  describeFilters,
  distinctTrees,
  type LowpassSummary,
} from '../filters/properties/describe.js';
import type { Overview } from '../filters/properties/overview.js';
import type { Root } from '../filters/properties/zeros.js';
import { type FilterFile, toFilterFile } from '../filters/resolve.js';
import { type Use, usesOf } from '../filters/uses.js';
import { formatTable } from './common/terminal.js';

const KINDS: Record<FilterBank['kind'], string> = {
  'orthogonal-fir': 'orthonormal FIR',
  'biorthogonal-fir': 'symmetric FIR pair',
  'biorthogonal-dwt': 'biorthogonal FIR',
  wss: 'whole-sample symmetric allpass',
  hss: 'half-sample symmetric allpass',
  'hilbert-pair': 'allpass Hilbert pair',
};
const USES: Record<Use, string> = { dtcwt: 'dual tree', dwt: 'DWT', first: 'level 1 (--first)' };
const LINE_WIDTH = 100;

const usesText = (uses: readonly Use[]): string => uses.map((use) => USES[use]).join(', ');

/** With no sign on what rounds to zero, and a dash for what is not defined. */
const fixed = (value: number, digits: number): string =>
  Number.isNaN(value) ? '-' : Number(value.toFixed(digits)).toFixed(digits);

const figure = (value: number): string =>
  value === 0 ? '0' : Math.abs(value) < 1e-3 ? value.toExponential(1) : value.toPrecision(4);

const decibels = (value: number): string => `${fixed(value, 1)} dB`;

const optional = <T>(value: T | undefined, format: (value: T) => string): string | undefined =>
  value === undefined ? undefined : format(value);

const LOWPASS_ROWS: Record<string, (lowpass: LowpassSummary) => string | undefined> = {
  taps: ({ taps }) => optional(taps, String),
  'allpass order': ({ order }) => optional(order, String),
  'pole radius': ({ poleRadius }) => optional(poleRadius, (radius) => radius.toFixed(4)),
  'vanishing moments': ({ vanishingMoments }) => String(vanishingMoments),
  'gain at pi': ({ vanishingMoments, nyquistGain }) => (vanishingMoments > 0 ? undefined : figure(nyquistGain)),
  'delay at DC': ({ delay }) => String(Number(delay.toFixed(10))),
  asymmetry: ({ asymmetry }) => figure(asymmetry),
  'Sobolev exponent': ({ sobolev }) => optional(sobolev, (exponent) => fixed(exponent, 4)),
  'energy above 2 pi / 3': ({ stopbandEnergyDb }) => decibels(stopbandEnergyDb),
  'ripple delta': ({ ripple }) => ripple && figure(ripple.delta),
  'passband ripple': ({ ripple }) => ripple && `${figure(ripple.passbandRippleDb)} dB`,
  'stopband attenuation': ({ ripple }) => ripple && decibels(ripple.stopbandAttenuationDb),
};

function figuresTable({ lowpasses, defect, kind, dualTree }: BankSummary): string {
  const rows = Object.entries(LOWPASS_ROWS)
    .filter(([, cell]) => lowpasses.some(cell))
    .map(([label, cell]) => [label, ...lowpasses.map((lowpass) => cell(lowpass) ?? '-')]);
  rows.push([`${kind === 'biorthogonal-fir' ? 'biorthogonality' : 'orthonormality'} error`, figure(defect)]);
  if (dualTree) {
    rows.push(['half-sample delay error', figure(dualTree.halfSampleError)]);
    if (kind === 'hilbert-pair') rows.push(['magnitude difference', figure(dualTree.magnitudeDifference)]);
    rows.push(['wrong-sided wavelet energy', decibels(dualTree.leakageDb)]);
  }
  return formatTable(['', ...lowpasses.map(({ role }) => role)], rows);
}

function responseTable(bank: FilterBank): string {
  // The phase is unwrapped on a grid much finer than the table's.
  const intervals = 512;
  const shown = distinctTrees(bank).map(({ role, lowpass }) => ({
    role,
    lowpass: lowpassResponse(lowpass, intervals),
  }));
  const header = shown.flatMap(({ role }) => [
    shown.length > 1 ? `${role} magnitude` : 'magnitude',
    'phase / pi',
    'group delay',
  ]);
  const rows = Array.from({ length: 9 }, (_, eighth) => (intervals / 8) * eighth).map((k) => [
    (k / intervals).toFixed(3),
    ...shown.flatMap(({ lowpass }) => [
      fixed(lowpass.magnitude[k], 6),
      fixed(lowpass.phase[k] / Math.PI, 4),
      fixed(lowpass.groupDelay[k], 4),
    ]),
  ]);
  return formatTable(['w / pi', ...header], rows);
}

/** A labelled list, wrapped between its items. An empty one takes no lines. */
function list(label: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const lines = [`${label}:`];
  for (const [i, item] of items.entries()) {
    if (lines[lines.length - 1].length + item.length + 2 > LINE_WIDTH) lines.push(' ');
    lines[lines.length - 1] += ` ${item}${i < items.length - 1 ? ',' : ''}`;
  }
  return lines;
}

function rootTexts(roots: readonly Root[]): string[] {
  const short = (value: number): number => Number(value.toPrecision(5));
  return roots
    .filter(({ im }) => im >= 0)
    .map(({ re, im, multiplicity }) => {
      const parts = [(re !== 0 || im === 0) && String(short(re)), im > 0 && `±${short(im)}j`];
      return parts.filter(Boolean).join('') + (multiplicity > 1 ? ` (${multiplicity} times)` : '');
    });
}

function coefficientLists(bank: FilterBank, prefix = ''): string[] {
  const numbers = (label: string, values: readonly number[]): string[] => list(prefix + label, values.map(String));
  switch (bank.kind) {
    case 'orthogonal-fir':
      return numbers('taps', bank.lowpass);
    case 'biorthogonal-fir':
    case 'biorthogonal-dwt':
      return [...numbers('analysis taps', bank.analysis), ...numbers('synthesis taps', bank.synthesis)];
    case 'hilbert-pair':
      return [...coefficientLists(bank.wss, 'wss '), ...coefficientLists(bank.hss, 'hss ')];
    default:
      return [...numbers('a', bank.a), ...numbers('delay K', bank.kind === 'hss' ? [bank.delay] : [])];
  }
}

function heading(bank: FilterBank): string {
  const oneLine = (text: string): string => text.replaceAll('\n', ' ');
  const lines = [`${bank.name ? `${bank.name}: ` : ''}${KINDS[bank.kind]}, for ${usesText(usesOf(bank))}`];
  if (bank.design) {
    const { method, ...parameters } = bank.design;
    lines.push([`design: ${method}`, ...Object.entries(parameters).map((entry) => entry.join(' '))].join(', '));
  }
  return lines.map(oneLine).join('\n');
}

export function bankText(bank: FilterBank): string {
  const summary = describeFilters(bank);
  const { lowpasses, dualTree } = summary;
  const roots = lowpasses.flatMap(({ role, zeros, poles }) => {
    const prefix = lowpasses.length > 1 ? `${role} ` : '';
    return [...list(`${prefix}zeros`, rootTexts(zeros)), ...list(`${prefix}poles`, rootTexts(poles))];
  });
  const note = dualTree?.warning && 'Its delay is no quarter shift, so a dual tree built on it is not shift invariant.';
  return [
    heading(bank),
    figuresTable(summary),
    note,
    responseTable(bank),
    roots.join('\n'),
    coefficientLists(bank).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** A filter file with the bank's properties added, which a reader of filter files passes over. */
export function bankJson(bank: FilterBank): FilterFile & { properties: BankSummary } {
  return { ...toFilterFile(bank), properties: describeFilters(bank) };
}

export function catalogText(entries: readonly Overview[]): string {
  const rows = entries.map(({ name, kind, size, vanishingMoments, use }) => [
    name,
    KINDS[kind],
    kind.endsWith('fir') ? `${size.join('/')} taps` : `order ${size.join('/')}`,
    // The catalog's filters with no exact zero at z = -1 all come within 1e-4 of one.
    vanishingMoments.map((count) => count || '~1').join('/'),
    usesText(use),
  ]);
  const table = formatTable(['name', 'kind', 'size', 'moments', 'for'], rows, 'llrrl');
  return `${table}\n\n\`dualtree filters NAME\` describes one of them.`;
}

export function solutionsText({ solutions, complete }: NearSymmetricList): string {
  const count = `${solutions.length || 'No'} real solution${solutions.length === 1 ? '' : 's'}`;
  const verdict = complete ? `${count}. The list is complete.` : `${count} found. There may be more.`;
  if (solutions.length === 0) return verdict;
  const rows = solutions.map((bank, i) => {
    const [{ asymmetry, sobolev = Number.NaN, stopbandEnergyDb }] = describeFilters(bank).lowpasses;
    return [i + 1, figure(asymmetry), fixed(sobolev, 4), decibels(stopbandEnergyDb)];
  });
  const table = formatTable(['solution', 'asymmetry', 'Sobolev exponent', 'energy above 2 pi / 3'], rows);
  const taps = solutions.flatMap((bank, i) => coefficientLists(bank, `solution ${i + 1} `));
  return [verdict, table, taps.join('\n')].join('\n\n');
}
