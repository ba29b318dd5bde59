/** What a worker thread can be asked to do: each task takes one argument, and may be asynchronous. */
import { parentPort, workerData } from 'node:worker_threads';
import * as audioTasks from './denoise/audio-tasks.js';
import * as pictureTasks from './denoise/picture-tasks.js';
import { attemptFile } from './jobs/denoise-folder.js';

const tasks = { ...audioTasks, ...pictureTasks, attemptFile };

export type Tasks = typeof tasks;
export type TaskName = keyof Tasks;

export interface Reply {
  result?: unknown;
  error?: Error;
}

export function runTask(name: TaskName, argument: unknown): unknown {
  return (tasks[name] as (argument: unknown) => unknown)(argument);
}

async function reply(name: TaskName, argument: unknown): Promise<Reply> {
  try {
    return { result: await runTask(name, argument) };
  } catch (error) {
    const { name, message, stack } = error as Error;
    return { error: { name, message, stack } };
  }
}

if (workerData === 'dualtree') {
  let previous = Promise.resolve();
  parentPort?.on('message', ({ name, argument }) => {
    previous = previous.then(async () => parentPort?.postMessage(await reply(name, argument)));
  });
}
