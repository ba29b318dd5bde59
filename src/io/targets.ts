/** What can be known of the outputs before any work is done. */
import { accessSync, constants, fstatSync, statfsSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { DualtreeError } from '../core/errors.js';
import { rounded } from '../core/format.js';
import { isStandardOutput, resolveTarget } from './output.js';
import { explainSystemError, quotePath } from './system-errors.js';

/** What all names of one regular file share, through symbolic and hard links. `-` is the descriptor `standard`. */
function identity(path: string, standard: number): string | undefined {
  try {
    const stats = path === '-' ? fstatSync(standard, { bigint: true }) : statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Refuses, before any work is done, an output that is also an input, is named twice, or cannot be written.
 * Undefined entries, from flags that were not given, are skipped.
 */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly (string | undefined)[]): void {
  const read = new Set(inputs.map((path) => path && identity(path, 0)).filter(Boolean));
  const written = new Set<string>();
  for (const path of outputs) {
    if (path === undefined) continue;
    if (read.has(identity(path, 1))) {
      throw new DualtreeError(`The output ${quotePath(path)} is also an input. Choose another name for the output.`);
    }
    try {
      const target = resolveTarget(path);
      if (target.special) continue;
      if (written.has(target.path)) throw new DualtreeError(`Two outputs would both be written to ${quotePath(path)}.`);
      written.add(target.path);
      accessSync(dirname(target.path), constants.W_OK);
    } catch (error) {
      throw explainSystemError(error, 'write', path) ?? error;
    }
  }
}

/** Refuses to pour a binary file onto a terminal. */
export function refuseTerminal(path: string): void {
  if (isStandardOutput(path) && process.stdout.isTTY)
    throw new DualtreeError('The output is binary. Name a file, or send it into a pipe.');
}

/** Refuses an output of a known size that would fill the disk. A file system that does not tell has room. */
export function checkRoom(path: string, bytes: number): void {
  let free = Infinity;
  try {
    const target = resolveTarget(path);
    const { blocks, bfree, bsize } = statfsSync(target.special ? tmpdir() : dirname(target.path));
    if (blocks > 0) free = bfree * bsize;
  } catch {
    // The writing will tell.
  }
  if (bytes <= free) return;
  const [needed, left] = [bytes, free].map((size) => `${rounded(size / 1e9, 3)} GB`);
  const disk = isStandardOutput(path) ? 'the temporary folder' : 'the disk';
  throw new DualtreeError(`Cannot write ${quotePath(path)}: it needs ${needed}, and ${disk} has ${left} free.`);
}
