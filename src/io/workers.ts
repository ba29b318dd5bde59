/** Worker threads that run the tasks of ./worker.ts by name. */

import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { type ResourceLimits, type Transferable, Worker } from 'node:worker_threads';
import { checkInteger } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import type { ThreadOptions } from '../core/options.js';
import type { Reply, TaskName, Tasks } from './worker.js';

const MOST_THREADS = 1024;

export function threadsOf({ threads = availableParallelism() }: ThreadOptions): number {
  return checkInteger('threads', threads, 1, MOST_THREADS);
}

/** One thread. It runs its tasks in order, and what a task keeps in its module is there for the next. */
export interface TaskWorker {
  run<Name extends TaskName>(
    name: Name,
    argument: Parameters<Tasks[Name]>[0],
    transfer?: readonly Transferable[],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>>;
  close(): Promise<void>;
}

/** An error loses its class between threads. */
function revived({ name, message, stack }: Error): Error {
  return Object.assign(name === 'DualtreeError' ? new DualtreeError(message) : new Error(message), { stack });
}

/** Where the worker's bundle is missing, as when running from the sources, this thread does the work. */
function inThisThread(): TaskWorker {
  return {
    run: async (name, argument) => (await import('./worker.js')).runTask(name, argument) as never,
    close: async () => {},
  };
}

export function startWorker(resourceLimits?: ResourceLimits): TaskWorker {
  const file = new URL('./worker.js', import.meta.url);
  if (!existsSync(file)) return inThisThread();
  // The program's own flags, such as --eval or --input-type, may not suit a worker.
  const worker = new Worker(file, { execArgv: [], workerData: 'dualtree', resourceLimits });
  const waiting: { resolve(result: never): void; reject(error: Error): void }[] = [];
  let ended: Error | undefined;
  const end = (error: Error): void => {
    ended ??= error;
    for (const { reject } of waiting.splice(0)) reject(ended);
  };
  worker.on('message', ({ result, error }: Reply) => {
    const caller = waiting.shift();
    if (error) caller?.reject(revived(error));
    else caller?.resolve(result as never);
  });
  worker.on('error', end).on('exit', () => end(new Error('A worker thread was stopped.')));
  return {
    run: (name, argument, transfer = []) =>
      new Promise((resolve, reject) => {
        if (ended) throw ended;
        worker.postMessage({ name, argument }, transfer);
        waiting.push({ resolve, reject });
      }),
    async close() {
      await worker.terminate();
    },
  };
}
