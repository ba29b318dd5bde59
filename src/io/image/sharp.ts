import type Sharp from 'sharp';
import { DualtreeError } from '../../core/errors.js';

/** Loads sharp when the first image needs it: it takes longer than most commands. */
export async function loadSharp(): Promise<typeof Sharp> {
  try {
    return (await import('sharp')).default;
  } catch (error) {
    const cause = (error as Error).message.split('\n')[0];
    throw new DualtreeError(`images need the sharp package, which did not load (${cause}). Run: npm install sharp`);
  }
}

/** Turns a failure of sharp into our own error. */
export function failure(what: string): (error: Error) => never {
  return (error) => {
    throw new DualtreeError(
      `${what}: ${error.message
        .trim()
        .split('\n')[0]
        .replace(/[:. ]+$/, '')}.`,
      { cause: error },
    );
  };
}

export function imageNames(count: number): string[] {
  return (count < 3 ? ['grey', 'alpha'] : ['red', 'green', 'blue', 'alpha']).slice(0, count);
}

/** The colour space in which sharp leaves values of this depth alone. */
export function spaceFor(grey: boolean, depth: 8 | 16): string {
  if (depth === 8) return grey ? 'b-w' : 'srgb';
  return grey ? 'grey16' : 'rgb16';
}
