import { createRequire } from 'node:module';
import type openImage from 'sharp';
import { DualtreeError } from '../../core/errors.js';

/** Loads sharp when the first image needs it: it takes longer than most commands. */
export function loadSharp(): typeof openImage {
  try {
    // Its ES module has a syntax that Node 20.9 lacks.
    return createRequire(import.meta.url)('sharp');
  } catch (error) {
    const cause = (error as Error).message.split('\n')[0];
    throw new DualtreeError(`images need the sharp package, which did not load (${cause}). Run: npm install sharp`);
  }
}

/** Turns a failure of sharp into our own error. */
export function failure(what: string): (error: Error) => never {
  return (error) => {
    const [line] = error.message.trim().split('\n');
    throw new DualtreeError(`${what}: ${line.replace(/[:. ]+$/, '')}.`, { cause: error });
  };
}
