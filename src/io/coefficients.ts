/** Coefficient files by their paths. */
import { statSync } from 'node:fs';
import type { Precision } from '../core/signal.js';
import { parseCoefficients } from '../formats/coefficients/decode.js';
import { type Coefficients, coefficientMembers } from '../formats/coefficients/encode.js';
import { listMembers } from '../formats/numpy/unzip.js';
import { writeZip } from '../formats/numpy/zip.js';
import type { Pyramid } from '../transform/types.js';
import { peekInput, withInput } from './input.js';
import { withOutput } from './output.js';
import { reading } from './system-errors.js';

export type { Coefficients };

export function readCoefficients(path: string, options: { precision?: Precision } = {}): Promise<Coefficients> {
  return withInput(path, (input) => parseCoefficients(input, options.precision));
}

export async function writeCoefficients(
  path: string,
  coefficients: Partial<Coefficients> & { pyramids: Pyramid[] },
): Promise<void> {
  const members = coefficientMembers(coefficients);
  await withOutput(path, (output) => writeZip(output, members));
}

/** An archive in a pipe cannot be looked into beforehand, and is taken for coefficients. */
export async function holdsCoefficients(path: string): Promise<boolean> {
  if ((await reading(path, () => peekInput(path, 4))).toString('latin1') !== 'PK\x03\x04') return false;
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return true;
  return withInput(path, async (input) => (await listMembers(input)).has('lowpass'));
}
