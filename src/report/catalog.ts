/** The catalog, family by family. */
import { counted } from '../core/format.js';
import type { FilterBank } from '../filters/bank.js';
import { getFilters, isApproximate } from '../filters/catalog.js';
import { type CatalogEntry, describeCatalog } from '../filters/properties/overview.js';
import { KINDS, usesText, wrappedList } from './bank-tables.js';
import { grid, paragraph, section } from './page.js';
import { createReport, type Report } from './report.js';
import { labelled, magnitudeOverlays } from './responses.js';

interface Family {
  readonly title: string;
  /** What its members have in common. */
  readonly traits: string;
  readonly members: readonly CatalogEntry[];
}

/** By the kind of bank where that is enough, and otherwise by the method of its design. */
const TITLES: Readonly<Record<string, string>> = {
  'biorthogonal-fir': 'Level-1 pairs',
  published: "Kingsbury's Q-shift filters",
  'qshift-flat': 'Q-shift filters of flat delay',
  'near-symmetric': 'Nearly symmetric, of flat delay',
  daubechies: 'Daubechies',
  symlet: 'Symlets',
  coiflet: 'Coiflets',
  'discrete-meyer': 'Discrete Meyer',
  cdf: 'Cohen, Daubechies and Feauveau',
  'reverse-cdf': 'Cohen, Daubechies and Feauveau, reversed',
  'wss-maxflat': 'Maximally flat WSS',
  'hss-maxflat': 'Maximally flat HSS',
  'hilbert-pair': 'Zhang and Ge',
};

/** More curves than this crowd a plot. */
const MOST_DRAWN = 8;

const LEGEND = 'In brackets: the taps, or the order of the allpass, of each lowpass.';

const titleOf = ({ kind, design }: FilterBank): string => TITLES[kind] ?? TITLES[design?.method ?? kind];

function traitsOf(members: readonly CatalogEntry[]): string {
  const counts = members.flatMap(({ vanishingMoments }) => vanishingMoments);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  // The catalog's filters with no exact zero at z = -1 all come close to one.
  const moments = fewest === most ? counted(most, 'moment') : `${fewest || '~1'} to ${most} moments`;
  const [{ kind, use }] = members;
  return `${KINDS[kind]}, ${most <= 1 && fewest === 0 ? '~1 moment' : moments}, for ${usesText(use)}`;
}

function families(): Family[] {
  const groups = new Map<string, CatalogEntry[]>();
  for (const entry of describeCatalog()) {
    const title = titleOf(getFilters(entry.name));
    groups.set(title, [...(groups.get(title) ?? []), entry]);
  }
  return [...groups].map(([title, members]) => ({ title, traits: traitsOf(members), members }));
}

function memberText({ name, size }: CatalogEntry): string {
  return `${name} (${size.join('/')}${isApproximate(getFilters(name)) ? ', approximate' : ''})`;
}

/** Evenly through the family, from its first member to its last. */
function sampled(members: readonly CatalogEntry[]): readonly CatalogEntry[] {
  if (members.length <= MOST_DRAWN) return members;
  return Array.from(
    { length: MOST_DRAWN },
    (_, i) => members[Math.round((i * (members.length - 1)) / (MOST_DRAWN - 1))],
  );
}

/**
 * The catalog's banks family by family, as `dualtree filters` lists them. The page draws their responses.
 *
 * @example
 * catalogReport().text.includes('bior4.4 (9/7)'); // => true
 */
export function catalogReport(): Report {
  const all = families();
  const blocks = all.map(({ title, traits, members }) =>
    [`${title}: ${traits}`, ...wrappedList(' ', members.map(memberText))].join('\n'),
  );
  const text = [...blocks, `${LEGEND}\n\`dualtree filters NAME\` describes one bank.`].join('\n\n');
  const lead = `${LEGEND} Up to ${MOST_DRAWN} banks of a family are drawn, each by its first lowpass.`;
  return createReport(text, { kind: 'Filter banks', title: 'The catalog', lead }, () =>
    all.map(({ title, traits, members }) =>
      section(
        title,
        paragraph(`${traits}: ${members.map(memberText).join(', ')}`),
        grid(magnitudeOverlays(sampled(members).map(({ name }) => labelled(name, getFilters(name))))),
      ),
    ),
  );
}
