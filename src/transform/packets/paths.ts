/** The paths of packets: the bands that they stand for, and whether a set of them is a basis. */
import { DualtreeError, quote } from '../../core/errors.js';
import { MAX_LEVELS } from '../settings.js';

/** A node's children, in the order of a level's lowpass and bands. Bit k of the index is set if axis k is highpass. */
export function lettersOf(axes: number): string[] {
  return axes === 1 ? ['a', 'd'] : ['a', 'h', 'v', 'd'];
}

/** Decimation mirrors a highpass band, so that its own lowpass is the upper half: the order is the Gray code's. */
export function bandOfPath(path: string, axes: number): number[] {
  const letters = lettersOf(axes);
  const band: number[] = [];
  for (let axis = 0; axis < axes; axis++) {
    let rank = 0;
    for (const letter of path) rank = 2 * rank + ((rank % 2) ^ ((letters.indexOf(letter) >> axis) & 1));
    band.push(rank / 2 ** (path.length + 1), (rank + 1) / 2 ** (path.length + 1));
  }
  return band;
}

export function byFrequency({ band: a }: { band: number[] }, { band: b }: { band: number[] }): number {
  return a[0] - b[0] || a[2] - b[2];
}

/** Refuses paths that do not cover every frequency just once. Returns the paths of the nodes that are split. */
export function checkBasis(paths: readonly unknown[], axes: number): Set<string> {
  const letters = lettersOf(axes);
  const kept = new Set<string>();
  /** Each node that is split, and a path below it. */
  const split = new Map<string, string>();
  for (const path of paths) {
    if (typeof path !== 'string' || path.length > MAX_LEVELS || ![...path].every((letter) => letters.includes(letter)))
      throw new DualtreeError(
        `A path is up to ${MAX_LEVELS} of the letters ${letters.join(', ')}, and ${quote(path)} is not.`,
      );
    if (kept.has(path)) throw new DualtreeError(`The basis has ${quote(path)} twice. Leave out one.`);
    kept.add(path);
    for (let depth = 0; depth < path.length; depth++) split.set(path.slice(0, depth), path);
  }
  if (kept.size === 0)
    throw new DualtreeError(`The basis is empty. The smallest that splits is ${letters.join(', ')}.`);
  for (const [parent, below] of split) {
    if (kept.has(parent))
      throw new DualtreeError(`The basis has an overlap: ${quote(below)} lies within ${quote(parent)}. Leave out one.`);
  }
  for (const parent of split.keys()) {
    const hole = letters.map((letter) => parent + letter).find((path) => !kept.has(path) && !split.has(path));
    if (hole)
      throw new DualtreeError(
        `The basis has a hole: nothing covers ${quote(hole)}. Add it, with zeros if it is to be dropped.`,
      );
  }
  return new Set(split.keys());
}
