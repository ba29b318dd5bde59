/** Files and pipes as sources of bytes. */

import { close, fstat, open, read } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { ByteSource, type Pull } from '../formats/byte-source.js';
import { reading } from './system-errors.js';
import { openScratch } from './temporary.js';

async function readSome(descriptor: number, target: Uint8Array, position: number | null): Promise<number> {
  for (;;) {
    try {
      return (await promisify(read)(descriptor, target, 0, target.length, position)).bytesRead;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows ends a pipe with an error, and a parent may hand over one that does not block.
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      await setTimeout(2);
    }
  }
}

async function fromDescriptor(descriptor: number, release?: () => Promise<void>, path?: string): Promise<ByteSource> {
  const stats = await promisify(fstat)(descriptor);
  const size = stats.isFile() && stats.size > 0 ? stats.size : undefined;
  const pull: Pull = (target, position) => readSome(descriptor, target, size === undefined ? null : position);
  return new ByteSource(pull, size, release, size === undefined ? undefined : path);
}

async function openFile(path: string, afterClosing?: () => Promise<void>): Promise<ByteSource> {
  const descriptor = await promisify(open)(path, 'r');
  let closing: Promise<void> | undefined;
  const release = (): Promise<void> => {
    closing ??= promisify(close)(descriptor).finally(afterClosing);
    return closing;
  };
  return fromDescriptor(descriptor, release, path);
}

/** Pipes that were looked at and not yet read. Opening one again would lose the bytes already taken. */
const peeked = new Map<string, ByteSource>();

/** Opens a file, or standard input for `-`. */
export async function openInput(path: string): Promise<ByteSource> {
  const waiting = peeked.get(path);
  peeked.delete(path);
  if (waiting) return waiting;
  if (path === '-' || path === '/dev/stdin') return fromDescriptor(0);
  return openFile(path);
}

/** Lets `look` peek at an input. A later `openInput` still gets all of it, even from a pipe. */
export function inspectInput<T>(path: string, look: (source: ByteSource) => Promise<T>): Promise<T> {
  return reading(path, async () => {
    const source = await openInput(path);
    let keep = false;
    try {
      const found = await look(source);
      keep = source.size === undefined;
      return found;
    } finally {
      if (keep) peeked.set(path, source);
      else await source.close();
    }
  });
}

/** Opens a user's input for `use`, closes it afterwards, and names it in any error. */
export function withInput<T>(path: string, use: (source: ByteSource) => Promise<T>): Promise<T> {
  return reading(path, async () => {
    const source = await openInput(path);
    return use(source).finally(source.close);
  });
}

/** Opens a user's input for `start`, whose result must close it. If `start` fails, it is closed here. */
export function handInput<T>(path: string, start: (source: ByteSource) => Promise<T>): Promise<T> {
  return reading(path, async () => {
    const source = await openInput(path);
    return start(source).catch(async (error) => {
      await source.close();
      throw error;
    });
  });
}

/** A temporary file that `fill` writes, opened for reading. Closing it removes it. */
export async function openSpool(fill: (file: string) => Promise<unknown>): Promise<ByteSource & { path: string }> {
  const { file, remove } = openScratch();
  try {
    await fill(file);
    return (await openFile(file, remove)) as ByteSource & { path: string };
  } catch (error) {
    await remove();
    throw error;
  }
}
