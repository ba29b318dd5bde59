/** Temporary files, and their removal when the process is interrupted. */
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DualtreeError } from '../core/errors.js';
import { causeOf, quotePath } from './system-errors.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Folders that may hold temporary files of this process. */
const watched = new Set<{ folder: string }>();

function prefix(): string {
  return `.dualtree-${process.pid}-`;
}

export function temporaryPath(folder: string): string {
  return join(folder, `${prefix()}${Math.random().toString(36).slice(2)}.tmp`);
}

function sweep(): void {
  // A worker's scratch files lie in the system's folder, wherever its output goes.
  for (const folder of new Set([...[...watched].map((entry) => entry.folder), tmpdir()])) {
    try {
      for (const name of readdirSync(folder))
        if (name.startsWith(prefix())) rmSync(join(folder, name), { force: true, recursive: true });
    } catch {
      // The process is ending, and the other folders still need their turn.
    }
  }
}

function interrupt(signal: NodeJS.Signals): void {
  // A program with a handler of its own decides whether to end, and the exit hook sweeps if it does.
  if (process.listenerCount(signal) > 1) return;
  sweep();
  listen('off');
  process.kill(process.pid, signal);
}

function listen(method: 'on' | 'off'): void {
  for (const signal of SIGNALS) process[method](signal, interrupt);
  process[method]('exit', sweep);
}

/**
 * Until the returned function is called, Ctrl-C and exit remove this process's temporary files from a folder.
 * Worker threads get no signals, so a main thread whose workers write files calls this for them.
 *
 * A signal handler makes Ctrl-C wait for synchronous code to end. There is therefore none outside these spans,
 * and a long computation before the first write stops at once.
 */
export function sweepOnExit(folder: string): () => void {
  const entry = { folder };
  if (watched.size === 0) listen('on');
  watched.add(entry);
  return () => {
    if (watched.delete(entry) && watched.size === 0) listen('off');
  };
}

export interface Scratch {
  /** A name for one file, in a private folder. Once that is gone, no other program can bring the file back. */
  file: string;
  remove(): Promise<void>;
}

export function openScratch(): Scratch {
  const folder = temporaryPath(tmpdir());
  const release = sweepOnExit(tmpdir());
  try {
    mkdirSync(folder, 0o700);
  } catch (error) {
    release();
    throw new DualtreeError(
      `Cannot use the temporary folder ${quotePath(tmpdir())}: ${causeOf(error, 'it does not exist')}. Set TMPDIR to another.`,
      { cause: error },
    );
  }
  return { file: join(folder, 'scratch'), remove: () => rm(folder, { recursive: true, force: true }).finally(release) };
}

export async function withScratch<T>(use: (file: string) => Promise<T>): Promise<T> {
  const { file, remove } = openScratch();
  return use(file).finally(remove);
}
