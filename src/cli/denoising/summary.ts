/** What `denoise` says about a file that it has done. */

import { formatBand, rounded } from '../../core/format.js';
import { nameOf } from '../../io/system-errors.js';
import { bandOf } from '../../transform/bands.js';
import { describePlan } from '../../transform/kinds.js';
import { formatTable } from '../common/terminal.js';
import type { Outcome } from './job.js';

export type SigmaSource = 'given' | 'estimated' | 'stretch';

/** The deviation over all levels, each of which covers half as many frequencies as the one before. */
function overall(sigmas: readonly number[]): number {
  if (sigmas.every((sigma) => sigma === sigmas[0])) return sigmas[0];
  return Math.hypot(...sigmas.map((sigma, level) => sigma / Math.SQRT2 ** Math.min(level + 1, sigmas.length - 1)));
}

function sigmaOf({ noise }: Outcome): number {
  const each = noise.map(({ sigmas }) => overall(sigmas));
  return each.every((sigma) => sigma === each[0]) ? each[0] : Math.hypot(...each) / Math.sqrt(each.length);
}

export function warningsOf(outcome: Outcome, from: SigmaSource): string[] {
  const none = from !== 'given' && sigmaOf(outcome) === 0;
  return [
    ...outcome.warnings,
    ...(none ? [`${nameOf(outcome.input)}: no noise was found, so nothing is removed. Give --sigma.`] : []),
  ];
}

export function noiseInWords(outcome: Outcome, from: SigmaSource): string {
  const { noise } = outcome;
  if (from === 'given') return `sigma ${rounded(sigmaOf(outcome))}, as given`;
  const each = noise.map(({ name, sigmas }) => `${name} ${rounded(overall(sigmas))}`);
  const detail = noise.length > 1 && noise.length <= 8 ? ` (${each.join(', ')})` : '';
  return `estimated sigma ${rounded(sigmaOf(outcome))}${detail}`;
}

export function outcomeInWords(outcome: Outcome, from: SigmaSource): string {
  const { input, output, description, method, settings, noise, rate } = outcome;
  const lines = [`${nameOf(input)}: ${description}`, `noise: ${noiseInWords(outcome, from)}`];
  if (from === 'stretch' && rate !== undefined) {
    const rows = noise[0].sigmas.map((_, level) => [
      level + 1,
      formatBand(bandOf(level + 1, rate)),
      ...noise.map(({ sigmas }) => rounded(sigmas[level])),
    ]);
    lines.push('', formatTable(['level', 'band', ...noise.map(({ name }) => name)], rows, 'll'), '');
  }
  const target = output === '-' ? 'standard output' : output;
  return [...lines, `${target}: denoised by ${method} on the ${describePlan(settings)}`].join('\n');
}

export function outcomeAsJson(outcome: Outcome, from: SigmaSource): object {
  const { input, output, method, settings, noise } = outcome;
  const { transform, filters, first, levels, precision } = settings;
  return {
    input,
    output,
    method,
    transform,
    filters: filters.name ?? filters.kind,
    first: first && (first.name ?? first.kind),
    levels,
    precision,
    sigma: sigmaOf(outcome),
    estimated: from !== 'given',
    channels: noise.map(({ name, sigmas }) => ({
      name,
      sigma: overall(sigmas),
      ...(from === 'stretch' && { sigmaByLevel: sigmas }),
    })),
  };
}
