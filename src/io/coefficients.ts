/** Coefficient files by their paths. */

import { checkOptions } from '../core/options.js';
import type { Precision } from '../core/signal.js';
import { parseCoefficients } from '../formats/coefficients/decode.js';
import { type Coefficients, type CoefficientsInput, coefficientMembers } from '../formats/coefficients/encode.js';
import { latin1 } from '../formats/fields.js';
import { listMembers } from '../formats/numpy/unzip.js';
import { LOCAL, writeZip } from '../formats/numpy/zip.js';
import { inspectInput, withInput } from './input.js';
import { withOutput } from './output.js';

export type { Coefficients };

/**
 * Reads a coefficient file, also one that NumPy has edited and saved again.
 *
 * @param path A file, or `-` for standard input.
 * @param options `precision` defaults to the one that the file was made with.
 * @returns A pyramid for each channel, the channels' names, and their source.
 * @throws {DualtreeError} If the file is damaged, an array is missing or misshapen, or a coefficient is not finite.
 * @example
 * await writeCoefficients('four.npz', dtcwt([4, 8, 15, 16]));
 * (await readCoefficients('four.npz')).pyramids[0].shape; // => [ 4 ]
 */
export async function readCoefficients(path: string, options: { precision?: Precision } = {}): Promise<Coefficients> {
  checkOptions(options, ['precision']);
  return withInput(path, (input) => parseCoefficients(input, options.precision));
}

/**
 * Writes pyramids as a NumPy `.npz`, with all that the inverse needs. The file appears only when complete.
 *
 * @param path A file, or `-` for standard output.
 * @param coefficients One pyramid, a list of them made alike, or `{ pyramids, names, source }`.
 * @throws {DualtreeError} If the pyramids differ in their shapes or settings, or the file cannot be written.
 * @example
 * const { channels, source } = await readSignals('samples/speech.wav');
 * await writeCoefficients('speech.npz', { pyramids: channels.map((channel) => dtcwt(channel)), source });
 * (await readCoefficients('speech.npz')).source.rate; // => 16000
 */
export async function writeCoefficients(path: string, coefficients: CoefficientsInput): Promise<void> {
  const members = coefficientMembers(coefficients);
  await withOutput(path, (output) => writeZip(output, members));
}

/** An archive in a pipe cannot be looked into beforehand, and is taken for coefficients. */
export function holdsCoefficients(path: string): Promise<boolean> {
  return inspectInput(path, async (input) => {
    if (latin1(await input.peek(4)) !== LOCAL) return false;
    return input.size === undefined || (await listMembers(input)).has('lowpass');
  });
}
