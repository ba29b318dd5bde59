/** What the denoisers of all channels found, put together for the user. */
import { option } from '../core/errors.js';
import type { Source } from '../formats/types.js';
import type { Change } from '../measure/change.js';
import { normOf } from '../numeric/norms.js';
import type { Settings } from '../transform/settings.js';
import { OPPONENT_NAMES } from './colour.js';
import type { Findings } from './findings.js';
import type { DenoiseOptions, PictureNoise } from './types.js';

/** What was found and done, over all channels. */
export interface DenoiseSummary {
  /** The method's name, or `custom` for a rule of your own. */
  method: string;
  settings: Settings;
  /** Whether the noise was given as `sigma`, measured in a stretch, or estimated blindly. */
  origin: 'given' | 'stretch' | 'estimated';
  /** The noise's deviation over all channels and levels. */
  sigma: number;
  /** The same for each channel, and at each of its levels. For colour, these are the opponent channels. */
  noise: { name: string; sigma: number; sigmas: number[] }[];
  /** For one picture whose noise was measured: give it as the option `noiseModel` to treat another alike. */
  noiseModel?: PictureNoise;
  /** What was found or assumed, in sentences for the user. */
  notes: string[];
  /** Where the result may not be what was hoped for, and what to try. */
  warnings: string[];
}

/** What `denoiseFile` found and did. */
export interface DenoisedFile extends DenoiseSummary {
  input: string;
  output: string;
  source: Source;
  names: readonly string[];
  shape: readonly number[];
  /** With the option `excerpt`: a part of it before and after, for `denoiseReport`. */
  change?: Change;
}

/** The deviation over all levels, each of which halves the frequencies along every axis. */
function overallSigma(sigmas: readonly number[], axes: number): number {
  if (sigmas.every((sigma) => sigma === sigmas[0])) return sigmas[0];
  const passed = 2 ** -axes;
  const share = (level: number): number => passed ** level * (level < sigmas.length - 1 ? 1 - passed : 1);
  return Math.hypot(...sigmas.map((sigma, level) => sigma * Math.sqrt(share(level))));
}

function meanSigma(each: readonly number[]): number {
  return each.every((sigma) => sigma === each[0]) ? each[0] : normOf(each) / Math.sqrt(each.length);
}

/** More would bury the rest of what is said. */
const MOST_REMARKS = 12;

/** What all channels say is said once, and anything else under the names of those that say it. */
function remarksOf(names: readonly string[], each: readonly (readonly string[])[]): string[] {
  const saidBy = new Map<string, string[]>();
  for (const [c, remarks] of each.entries())
    for (const text of remarks) saidBy.set(text, [...(saidBy.get(text) ?? []), names[c]]);
  const all = [...saidBy].map(([text, some]) =>
    some.length === names.length ? text : `${some.length > 3 ? `${some.length} channels` : some.join(', ')}: ${text}`,
  );
  return all.length > MOST_REMARKS
    ? [...all.slice(0, MOST_REMARKS), `There are ${all.length - MOST_REMARKS} more remarks like these.`]
    : all;
}

/** `names` has one for each of the findings: the first of its channels. */
export function summaryOf(
  names: readonly string[],
  findings: readonly Findings[],
  options: DenoiseOptions,
): DenoiseSummary {
  const [{ method, settings, noiseModel }] = findings;
  const noise = findings.flatMap(({ sigmas: each, axes = 1 }, k) =>
    each.map((sigmas, c) => ({
      name: each.length > 1 ? OPPONENT_NAMES[c] : names[k],
      sigma: overallSigma(sigmas, axes),
      sigmas,
    })),
  );
  const sigma = meanSigma(noise.map((channel) => channel.sigma));
  const origin = options.sigma !== undefined ? 'given' : Array.isArray(options.noise) ? 'stretch' : 'estimated';
  const [notes, warnings] = (['notes', 'warnings'] as const).map((kind) =>
    remarksOf(
      names,
      findings.map((found) => found[kind]),
    ),
  );
  if (origin !== 'given' && sigma === 0 && warnings.length === 0)
    warnings.push(`no noise was found, so nothing is removed. Give ${option('sigma')}.`);
  return {
    method: typeof method === 'string' ? method : 'custom',
    settings,
    origin,
    sigma,
    noise,
    notes,
    warnings,
    ...(findings.length === 1 && noiseModel && { noiseModel }),
  };
}
