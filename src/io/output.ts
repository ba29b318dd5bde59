/** Output that appears whole or not at all: it is written beside its target, and renamed when complete. */
import {
  accessSync,
  closeSync,
  constants,
  createReadStream,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  statSync,
  writeSync,
} from 'node:fs';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { DualtreeError } from '../core/errors.js';
import { type ByteSink, writePieces } from '../formats/byte-sink.js';
import { explainSystemError, quotePath } from './system-errors.js';
import { sweepOnExit, temporaryPath, withScratch } from './temporary.js';

interface Target {
  /** With symbolic links followed, so that a link stays a link. */
  path: string;
  /** A pipe or device, which is written directly and never replaced. */
  special: boolean;
  mode?: number;
}

/** Ctrl-C is noticed between writes, so none is long. */
const LARGEST_WRITE = 1 << 24;

export function isStandardOutput(path: string): boolean {
  return ['-', '/dev/stdout', '/dev/fd/1', '/proc/self/fd/1'].includes(path);
}

export function resolveTarget(path: string): Target {
  if (path === '') throw new DualtreeError('The name of the output is empty.');
  if (isStandardOutput(path) || /^\/(dev\/stderr|(dev|proc\/self)\/fd\/\d+)$/.test(path))
    return { path, special: true };
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory() || path.endsWith('/')) {
    throw new DualtreeError(`Cannot write ${quotePath(path)}: it is a folder. Name a file.`);
  }
  if (stats && !stats.isFile()) return { path, special: true };
  if (stats) {
    // A rename would replace a write-protected file without complaint.
    accessSync(path, constants.W_OK);
    return { path: realpathSync.native(path), special: false, mode: stats.mode & 0o777 };
  }
  // Only the system knows where `link/..` leads, so no path is simplified by its spelling.
  const folder = realpathSync.native(dirname(path));
  if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    const link = readlinkSync(path);
    return resolveTarget(isAbsolute(link) ? link : `${folder}/${link}`);
  }
  return { path: join(folder, basename(path)), special: false };
}

async function writeAll(file: FileHandle, bytes: Uint8Array, position?: number): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    const count = Math.min(bytes.length - done, LARGEST_WRITE);
    done += (await file.write(bytes, done, count, position === undefined ? null : position + done)).bytesWritten;
  }
}

async function writeStandardOutput(bytes: Uint8Array): Promise<void> {
  if (!fstatSync(1).isFile())
    return new Promise((done, fail) => process.stdout.write(bytes, (error) => (error ? fail(error) : done())));
  // Into a file, process.stdout takes a write that falls short for a whole one.
  for (let done = 0; done < bytes.length; )
    done += writeSync(1, bytes, done, Math.min(bytes.length - done, LARGEST_WRITE));
}

/**
 * Runs `produce`, and puts what it wrote at `path` (`-` is standard output) only if it succeeds. After an error or
 * Ctrl-C an older file is as it was. Nothing is created before the first write.
 */
export async function withOutput<T>(path: string, produce: (output: ByteSink) => Promise<T>): Promise<T> {
  const explained = async <R>(step: () => R | Promise<R>): Promise<R> => {
    try {
      return await step();
    } catch (error) {
      throw explainSystemError(error, 'write', path) ?? error;
    }
  };
  if (isStandardOutput(path)) {
    return produce({ seekable: false, write: (bytes) => explained(() => writeStandardOutput(bytes)) });
  }
  const target = await explained(() => resolveTarget(path));
  const temporary = target.special ? undefined : temporaryPath(dirname(target.path));
  let opening: Promise<FileHandle> | undefined;
  let release: (() => void) | undefined;
  const openFile = (): Promise<FileHandle> => {
    if (temporary === undefined) return open(target.path, 'a');
    release = sweepOnExit(dirname(temporary));
    // Created at once, so that no signal falls between the sweep and the file's appearance.
    closeSync(openSync(temporary, 'wx', target.mode === undefined ? 0o666 : target.mode | 0o600));
    return open(temporary, 'r+');
  };
  const file = (): Promise<FileHandle> => {
    opening ??= openFile();
    return opening;
  };
  try {
    const result = await produce({
      seekable: !target.special,
      write: (bytes, position) => explained(async () => writeAll(await file(), bytes, position)),
    });
    await explained(async () => {
      const handle = await file();
      // Some file systems keep no permissions, which is no reason to lose the result.
      if (target.mode !== undefined) await handle.chmod(target.mode).catch(() => {});
      await handle.close();
      if (temporary) await rename(temporary, target.path);
    });
    return result;
  } catch (error) {
    await opening?.then((handle) => handle.close()).catch(() => {});
    if (temporary) await rm(temporary, { force: true }).catch(() => {});
    throw error;
  } finally {
    release?.();
  }
}

/** Writes text or bytes, whole or in pieces, through `withOutput`. */
export function writeAtomically(
  path: string,
  content: string | Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<void> {
  return withOutput(path, async (output) => {
    if (typeof content === 'string') await output.write(Buffer.from(content));
    else if (content instanceof Uint8Array) await output.write(content);
    else await writePieces(output, content);
  });
}

/** `withOutput` for what is written out of order. A pipe or a device gets it by way of a temporary file. */
export function withSeekableOutput<T>(path: string, produce: (output: ByteSink) => Promise<T>): Promise<T> {
  return withOutput(path, (output) => {
    if (output.seekable) return produce(output);
    return withScratch(async (file) => {
      const result = await withOutput(file, produce);
      await writePieces(output, createReadStream(file, { highWaterMark: 1 << 20 }));
      return result;
    });
  });
}
