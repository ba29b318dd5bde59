/**
 * An orthonormal bank is a lattice: layers of rotations, each on neighbouring samples and offset by one from the last.
 * A layer stands for two taps of both filters, at half their cost.
 */

export type Pair = readonly [low: readonly number[], high: readonly number[]];

export interface Lattice {
  /** The tangents of the outer layers, two by two, from the signal's side. */
  readonly tangents: readonly (readonly [number, number])[];
  /** The filters that remain, shorter by one tap at each end for each layer. */
  readonly core: Pair;
}

/** The taps that the layers drop may add up to no more than rounding. */
const EXACT = 1e-15;
/** The layers are not normalised, and may not take samples far towards overflow. */
const MOST_GROWTH = 1e5;

function peel(pair: Pair): { tangent: number; dropped: number; rest: Pair } {
  // The angle that clears the first tap of both filters clears their last too. All four have a say, for accuracy.
  const ends = pair.flatMap((taps) => [
    [taps[0], taps[1]],
    [taps[taps.length - 1], -taps[taps.length - 2]],
  ]);
  const tangent = -ends.reduce((sum, [a, b]) => sum + a * b, 0) / ends.reduce((sum, [, b]) => sum + b * b, 0);
  const turned = pair.map((taps) =>
    taps.map((tap, i) => (i % 2 ? tap - tangent * taps[i - 1] : tap + tangent * taps[i + 1]) / (1 + tangent * tangent)),
  );
  const dropped = Math.max(...turned.map((taps) => Math.abs(taps[0]) + Math.abs(taps[taps.length - 1])));
  return { tangent, dropped, rest: [turned[0].slice(1, -1), turned[1].slice(1, -1)] };
}

/** Takes off as many pairs of layers as it can without error: none from a bank that is only nearly orthonormal. */
export function latticeOf(pair: Pair): Lattice {
  const tangents: [number, number][] = [];
  let core = pair;
  let growth = 1;
  let error = 0;
  while (core[0].length > 4) {
    const outer = peel(core);
    const inner = peel(outer.rest);
    for (const { tangent, dropped } of [outer, inner]) {
      growth *= Math.hypot(1, tangent);
      error += dropped * growth;
    }
    if (!(error < EXACT && growth < MOST_GROWTH)) break;
    tangents.push([outer.tangent, inner.tangent]);
    core = inner.rest;
  }
  return { tangents, core };
}

/** The weights of the kernel `finishLattice`, if these four taps are two layers. */
export function lastLayersOf(core: Pair): number[] | undefined {
  if (core[0].length !== 4) return undefined;
  const { tangent, dropped, rest } = peel(core);
  const growth = Math.hypot(1, tangent);
  const exact = dropped * growth < EXACT * Math.hypot(...core[0]) && growth < MOST_GROWTH;
  return exact ? [tangent, ...rest.flat()] : undefined;
}
