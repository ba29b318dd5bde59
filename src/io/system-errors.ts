import { DualtreeError, quote } from '../core/errors.js';

const NO_PERMISSION = 'permission is denied';
const CAUSES: Readonly<Record<string, string>> = {
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EBUSY: 'another program holds it. Close it there',
  EDQUOT: 'the disk quota is used up. Free some space',
  EEXIST: 'a file of that name is in the way',
  EFBIG: 'it is larger than this system allows',
  EIO: 'the device reported an error',
  EISDIR: 'it is a folder. Name a file',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOSPC: 'the disk is full. Free some space',
  ENOTDIR: 'a part of the path is not a folder',
  EROFS: 'the disk is read-only',
};

/** A path as a message shows it: whole, since its end matters most. */
export function quotePath(path: string): string {
  return path.includes('\n') ? JSON.stringify(path) : `"${path}"`;
}

/** Why the system refused. `missing` says what it means here that something does not exist. */
export function causeOf(error: unknown, missing: string): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' ? missing : (CAUSES[code] ?? message);
}

/** A refusal by the operating system, put plainly. Undefined for any other error, and for a closed pipe. */
export function explainSystemError(error: unknown, verb = 'use', file?: string): DualtreeError | undefined {
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) {
    return new DualtreeError('There is not enough memory for this input. Use a smaller one, or float32 precision.');
  }
  const { code, syscall, path } = (error ?? {}) as NodeJS.ErrnoException;
  if (!code || !syscall || code === 'EPIPE') return undefined;
  const cause = causeOf(error, verb === 'write' ? 'its folder does not exist' : 'there is no such file');
  const name = file ?? path;
  return new DualtreeError(`Cannot ${verb} ${name === undefined ? 'a file' : quotePath(name)}: ${cause}.`, {
    cause: error,
  });
}

/** Runs a step of reading, so that whatever goes wrong in it names the file. */
export async function reading<T>(path: string, step: () => T | Promise<T>): Promise<T> {
  if (typeof path !== 'string') throw new DualtreeError(`The path must be a string, not ${quote(path)}.`);
  try {
    return await step();
  } catch (error) {
    // What the system refused is named already, and need not be the input's fault.
    if (error instanceof DualtreeError && (error.cause as NodeJS.ErrnoException)?.syscall) throw error;
    if (error instanceof DualtreeError) throw new DualtreeError(`${nameOf(path)}: ${error.message}`, { cause: error });
    throw explainSystemError(error, 'read', path) ?? error;
  }
}

/** How a message or a warning about an input begins. */
export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path.replaceAll('\n', '\\n');
}
