/** Several files into one folder, shared among worker threads. */
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { DualtreeError } from '../../core/errors.js';
import { inputName } from '../../core/format.js';
import { checkOptions } from '../../core/options.js';
import type { DenoisedFile } from '../../denoise/summary.js';
import { describeKept } from '../../formats/describe.js';
import { setupOf } from '../../measure/setups.js';
import { isStandardOutput } from '../output.js';
import { explainSystemError, quotePath } from '../system-errors.js';
import { checkOutputs } from '../targets.js';
import { sweepOnExit } from '../temporary.js';
import { startWorker, threadsOf } from '../workers.js';
import { extensionFor, namesSignalFormat } from '../write.js';
import { DENOISE_FILE_OPTIONS, type DenoiseFileOptions, denoiseInto } from './denoise.js';

export interface FailedFile {
  input: string;
  /** Why it failed, in words for the user. */
  error: string;
}

export interface DenoiseFilesOptions extends DenoiseFileOptions {
  /** Called as each file ends, in whatever order they do. */
  onFile?: (result: DenoisedFile | FailedFile) => void;
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** A name in a format that cannot be written, such as x.gif, gains the extension of one that can. */
function isWritable(path: string): boolean {
  return namesSignalFormat(path) || /^(\.npz)?$/i.test(extname(path));
}

/** Makes the folder, and returns each input's path in it. */
function prepareFolder(folder: string, inputs: readonly string[]): string[] {
  if (inputs.includes('-'))
    throw new DualtreeError('Standard input has no name to keep. Give it alone, with a file as its output.');
  if (!isFolder(folder) && (isStandardOutput(folder) || existsSync(folder) || namesSignalFormat(folder)))
    throw new DualtreeError(
      `Several inputs go to a folder, and ${quotePath(folder)} is not one. Name a folder as the output.`,
    );
  const outputs = inputs.map((input) => join(folder, basename(input)));
  const mayBecome = (output: string, other: string): boolean =>
    other === output || (!isWritable(output) && other === output + extname(other) && isWritable(other));
  const twice = outputs.find((other, j) => outputs.some((output, i) => i !== j && mayBecome(output, other)));
  if (twice !== undefined)
    throw new DualtreeError(`Two inputs would both be written to ${quotePath(twice)}. Rename one, or run them apart.`);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw explainSystemError(error, 'write', folder) ?? error;
  }
  // A folder among the inputs fails on its own, and writes nothing.
  checkOutputs(
    outputs.filter((_, i) => !isFolder(inputs[i])),
    inputs,
  );
  return outputs;
}

interface Attempt {
  input: string;
  output: string;
  options: DenoiseFileOptions;
}

function failure(input: string, error: unknown): FailedFile {
  const known = error instanceof DualtreeError ? error : explainSystemError(error);
  const message = known?.message ?? `internal error, please report it: ${(error as Error).stack}`;
  return { input, error: message.includes(inputName(input)) ? message : `${inputName(input)}: ${message}` };
}

/** One of several files. Whatever goes wrong with it is its result, and leaves the others to go on. */
export function attemptFile({ input, output, options }: Attempt): Promise<DenoisedFile | FailedFile> {
  return denoiseInto(
    input,
    output,
    (source) => (isWritable(output) ? output : `${output}.${extensionFor(source)}`),
    options,
  ).then(
    // No report describes this input, so a note says what was left alone.
    (result) => ({ ...result, notes: [...describeKept(result.source), ...result.notes] }),
    (error) => failure(input, error),
  );
}

/**
 * Denoises several files into one folder, under their own names and several at a time. If one fails, the others go on.
 *
 * @param inputs - Paths.
 * @param folder - It is made if it is missing.
 * @param options - As for `denoiseFile`, and `onFile`.
 * @returns For each input, what `denoiseFile` returns, or `{ input, error }`.
 * @throws DualtreeError, before any work, if two outputs would have one name or an output is also an input.
 * @example
 * const results = await denoiseFiles(['samples/ecg.csv', 'missing.wav'], 'clean');
 * results.map((result) => 'error' in result); // => [ false, true ]
 */
export async function denoiseFiles(
  inputs: readonly string[],
  folder: string,
  options: DenoiseFilesOptions = {},
): Promise<(DenoisedFile | FailedFile)[]> {
  checkOptions(options, ['onFile', ...DENOISE_FILE_OPTIONS]);
  if (!Array.isArray(inputs))
    throw new DualtreeError('denoiseFiles takes an array of paths. For one file, use denoiseFile.');
  const { onFile, onProgress, signal, ...plain } = options;
  // A bank that does not suit the transform is refused once, and not for every file.
  setupOf(options);
  const outputs = prepareFolder(folder, inputs);
  // A rule of the user's own is a function, and cannot cross to another thread.
  const count = typeof options.method === 'function' ? 1 : Math.min(threadsOf(options), inputs.length);
  const workers = count > 1 ? Array.from({ length: count }, startWorker) : [];
  const release = count > 1 ? sweepOnExit(folder) : undefined;
  const results: (DenoisedFile | FailedFile)[] = [];
  let [next, done] = [0, 0];
  async function takeFiles(_: unknown, lane: number): Promise<void> {
    while (next < inputs.length && !signal?.aborted) {
      const i = next++;
      const [input, output] = [inputs[i], outputs[i]];
      const share = (fraction: number): void => onProgress?.((done + fraction) / inputs.length);
      results[i] = await (count > 1
        ? workers[lane]
            .run('attemptFile', { input, output, options: { ...plain, threads: 1 } })
            .catch((error) => failure(input, error))
        : attemptFile({ input, output, options: { ...plain, signal, onProgress: share } }));
      onFile?.(results[i]);
      onProgress?.(++done / inputs.length);
    }
  }
  try {
    await Promise.all(Array.from({ length: count }, takeFiles));
  } finally {
    await Promise.all(workers.map((worker) => worker.close()));
    release?.();
  }
  signal?.throwIfAborted();
  return results;
}
