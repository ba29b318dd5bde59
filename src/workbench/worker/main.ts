/** A worker: it runs one job at a time, by name. */
import { DualtreeError } from '../../index.js';
import { type Reply, type Request, transferablesOf } from '../model/protocol.js';
import * as analysis from './analysis.js';
import * as banks from './banks.js';
import { hold } from './held.js';
import { makeSpecimen } from './specimens.js';
import * as viewing from './viewing.js';
import * as whole from './whole.js';

const JOBS = { hold, makeSpecimen, ...analysis, ...banks, ...viewing, ...whole };
export type Jobs = typeof JOBS;

const PROGRESS_MS = 80;

const reply = (message: Reply): void => postMessage(message, { transfer: transferablesOf(message) });

function messageOf(error: unknown): string {
  if (error instanceof DualtreeError) return error.message;
  if (error instanceof RangeError && /alloc|memory/i.test(error.message))
    return 'The browser has run out of memory. Use the command line for this file.';
  return `Internal error, please report it: ${error}`;
}

addEventListener('message', async ({ data: { name, argument } }: MessageEvent<Request>) => {
  let due = 0;
  const onProgress = (progress: number): void => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_MS;
    reply({ progress });
  };
  try {
    const job: (argument: never, onProgress: (progress: number) => void) => unknown = JOBS[name];
    reply({ outcome: await job(argument as never, onProgress) });
  } catch (error) {
    reply({ error: messageOf(error) });
  }
});
