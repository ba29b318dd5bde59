/** The reports of one filter bank, and of all the solutions of one design. */
import { formatTable, printable } from '../core/text.js';
import type { NearSymmetricList } from '../design/fir/index.js';
import type { FilterBank, Filters } from '../filters/bank.js';
import { type BankCurves, filterCurves } from '../filters/properties/curves.js';
import { type BankSummary, describeFilters } from '../filters/properties/describe.js';
import type { Root } from '../filters/properties/zeros.js';
import { resolveBank } from '../filters/resolve.js';
import { usesOf } from '../filters/uses.js';
import { bankName } from '../transform/kinds.js';
import {
  cautions,
  coefficientsOf,
  figuresTable,
  KINDS,
  responseTable,
  solutionsTable,
  solutionsVerdict,
  usesText,
  wrappedList,
} from './bank-tables.js';
import type { Content, Html } from './html.js';
import { facts, grid, paragraph, section, table } from './page.js';
import { createReport, type Report } from './report.js';
import * as plots from './responses.js';

/** More curves than this cannot be told apart. */
const MOST_SOLUTIONS = 24;

/** What the bank is, and how it was made. */
function identity(bank: FilterBank): string[] {
  const lines = [`${bank.name ? `${bank.name}: ` : ''}${KINDS[bank.kind]}, for ${usesText(usesOf(bank))}`];
  if (bank.design) {
    const { method, ...parameters } = bank.design;
    lines.push([`design: ${method}`, ...Object.entries(parameters).map((entry) => entry.join(' '))].join(', '));
  }
  return lines.map((line) => printable(line.replaceAll('\n', ' ')));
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

const coefficientLines = (bank: FilterBank, prefix = ''): string[] =>
  coefficientsOf(bank, prefix).flatMap(([name, values]) => wrappedList(`${name}:`, values));

const paragraphs = (...parts: readonly string[]): string => parts.filter(Boolean).join('\n\n');

function bankText(bank: FilterBank, summary: BankSummary): string {
  const roots = summary.lowpasses.flatMap(({ role, zeros, poles }, _, { length }) => {
    const prefix = length > 1 ? `${role} ` : '';
    return [...wrappedList(`${prefix}zeros:`, rootTexts(zeros)), ...wrappedList(`${prefix}poles:`, rootTexts(poles))];
  });
  return paragraphs(
    identity(bank).join('\n'),
    formatTable(...figuresTable(summary)),
    cautions(bank, summary).join('\n'),
    formatTable(...responseTable(bank)),
    roots.join('\n'),
    coefficientLines(bank).join('\n'),
  );
}

function coefficientTable(bank: FilterBank): Html {
  const columns = coefficientsOf(bank);
  const length = Math.max(...columns.map(([, values]) => values.length));
  // In full and in plain ASCII, to be copied.
  const rows = Array.from({ length }, (_, n) => [n, ...columns.map(([, values]) => values[n])]);
  return table(['n', ...columns.map(([name]) => name)], rows);
}

function bankPage(bank: FilterBank, summary: BankSummary): Content {
  const { dualTree, ...single } = filterCurves(bank);
  const isDual = usesOf(bank).includes('dtcwt');
  const curves: BankCurves = isDual
    ? { ...single, dualTree }
    : { ...single, trees: single.trees.filter(({ role }) => role !== 'reverse') };
  const shown = isDual ? summary : { ...summary, dualTree: undefined };
  const [, figures] = figuresTable(shown);
  const [{ ripple }] = summary.lowpasses;
  const roots = summary.lowpasses.map((lowpass, _, { length }) =>
    plots.rootPlot(lowpass, length > 1 ? `Roots of the ${plots.ROLES[lowpass.role]} lowpass` : 'Roots of the lowpass'),
  );
  return [
    facts(Object.fromEntries(figures.map(([label, ...cells]) => [label, cells.join(' / ')]))),
    cautions(bank, shown).map((text) => paragraph(text)),
    section('Frequency response', grid(plots.responsePlots(curves))),
    ripple && section('Ripple', grid(plots.ripplePlots(curves, ripple.passband))),
    section('Scaling function and wavelet', grid(plots.basisPlots(curves))),
    curves.dualTree && section('As a dual tree', grid(plots.dualTreePlots(curves, curves.dualTree))),
    section('Zeros and poles', grid(roots)),
    section('Coefficients', coefficientTable(bank)),
  ];
}

/**
 * A bank's figures, responses, wavelets, zeros and coefficients, as `dualtree filters NAME` gives them.
 *
 * @param filters A catalog name, a bank, or the taps of an orthonormal lowpass.
 * @param title The page's title. The default is the bank's name.
 * @throws DualtreeError if `filters` is no valid bank.
 * @example
 * filterReport('bior4.4').text.split('\n')[0]; // => 'bior4.4: biorthogonal FIR, for DWT'
 */
export function filterReport(filters: Filters, title?: string): Report {
  const bank = resolveBank(filters);
  const summary = describeFilters(bank);
  const heading = { kind: 'Filter bank', title: title ?? bankName(bank), lead: identity(bank).join('; ') };
  return createReport(bankText(bank, summary), heading, () => bankPage(bank, summary));
}

/**
 * Every solution of one design, with their curves on the same axes.
 *
 * @param list What `listNearSymmetric` returns.
 * @example
 * const list = listNearSymmetric({ taps: 10, moments: 3, delay: 2.5 });
 * solutionsReport(list).text.split('\n')[0]; // => '2 real solutions. The list is complete.'
 */
export function solutionsReport(list: NearSymmetricList): Report {
  const { solutions } = list;
  const lead = solutionsVerdict(list);
  const heading = { kind: 'Filter design', title: 'near-symmetric', lead };
  if (solutions.length === 0) return createReport(lead, heading, () => []);
  const figures = solutionsTable(solutions);
  const taps = solutions.flatMap((bank, i) => coefficientLines(bank, `solution ${i + 1} `));
  return createReport(paragraphs(lead, formatTable(...figures), taps.join('\n')), heading, () => {
    const drawn = solutions.slice(0, MOST_SOLUTIONS).map((bank, i) => plots.labelled(`solution ${i + 1}`, bank));
    return section(
      'Solutions',
      table(...figures),
      solutions.length > drawn.length && paragraph(`The first ${drawn.length} are drawn.`),
      grid([...plots.shapeOverlays(drawn), ...plots.magnitudeOverlays(drawn)]),
    );
  });
}
