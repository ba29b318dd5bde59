/** Several files into one folder, shared among worker threads. */
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { DualtreeError } from '../../core/errors.js';
import { isStandardOutput } from '../../io/output.js';
import { explainSystemError, nameOf, quotePath } from '../../io/system-errors.js';
import { sweepOnExit } from '../../io/temporary.js';
import { namesSignalFormat } from '../../io/write.js';
import { checkOutputs } from '../common/outputs.js';
import attempt from '../denoise-worker.js';
import type { Failure, Job, Outcome } from './job.js';

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

export function goesToFolder(inputs: readonly string[], output: string): boolean {
  return inputs.length > 1 || output.endsWith('/') || isFolder(output);
}

/** Makes the folder, and returns each input's path in it. */
export function prepareFolder(folder: string, inputs: readonly string[], alsoRead: readonly string[]): string[] {
  if (inputs.includes('-')) throw new DualtreeError('Standard input has no name to keep. Give it alone, with -o FILE.');
  if (!isFolder(folder) && (isStandardOutput(folder) || existsSync(folder) || namesSignalFormat(folder)))
    throw new DualtreeError(`Several inputs go to a folder, and ${quotePath(folder)} is not one. Use -o FOLDER.`);
  const outputs = inputs.map((input) => join(folder, basename(input)));
  const twice = outputs.find((output, i) => outputs.indexOf(output) < i);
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
    [...inputs, ...alsoRead],
  );
  return outputs;
}

/** `worker` is the bundled worker's file. Run from the sources there is none, and the jobs take turns in this thread. */
export async function runJobs(
  jobs: readonly Job[],
  { folder, worker, threads = availableParallelism() }: { folder: string; worker: URL; threads?: number },
  finished: (result: Outcome | Failure) => void,
): Promise<(Outcome | Failure)[]> {
  const note = (result: Outcome | Failure): Outcome | Failure => {
    finished(result);
    return result;
  };
  const count = Math.min(threads, jobs.length);
  if (count === 1 || !existsSync(worker)) {
    const results = [];
    for (const job of jobs) results.push(note(await attempt(job)));
    return results;
  }
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({ filename: worker.href, minThreads: count, maxThreads: count });
  const release = sweepOnExit(folder);
  const lost = ({ input }: Job, error: Error): Failure => ({ input, error: `${nameOf(input)}: ${error.message}` });
  try {
    return await Promise.all(
      jobs.map((job) =>
        pool
          .run(job)
          .catch((error) => lost(job, error))
          .then(note),
      ),
    );
  } finally {
    await pool.destroy();
    release();
  }
}
