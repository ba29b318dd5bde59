/**
 * Symmetric filters of 9 and 7 taps, as in bior4.4, are four lifting steps of one weight each (Daubechies and Sweldens,
 * "Factoring wavelet transforms into lifting steps"). That is 16 operations for two samples, where the taps take 36.
 */
import type { Kernels } from '../machine.js';
import { ROW } from '../simd-module.js';
import type { Constants } from './constants.js';

export type Run = (kernels: Kernels, input: number, output: number, groups: number) => void;

/** Two output rows of a group, which weigh the same input rows. */
export interface Phase {
  outputs: readonly [number, number];
  taps: { row: number; weights: readonly [number, number] }[];
}

/** The filter that makes row `output` of a group: its taps from input row `centre` outwards. */
interface Symmetric {
  readonly output: number;
  readonly centre: number;
  readonly half: readonly number[];
}

/** The taps that the steps drop may be no more than rounding. */
const EXACT = 2e-15;
/** A larger weight would amplify rounding, which shows in float32. */
const LARGEST_WEIGHT = 2;

function symmetric({ outputs, taps }: Phase, which: number): Symmetric | undefined {
  const used = new Map(taps.filter(({ weights }) => weights[which]).map(({ row, weights }) => [row, weights[which]]));
  const last = Math.max(...used.keys());
  const centre = (Math.min(...used.keys()) + last) / 2;
  if ([...used].some(([row, weight]) => used.get(2 * centre - row) !== weight)) return undefined;
  const half = Array.from({ length: last - centre + 1 }, (_, n) => used.get(centre + n) ?? 0);
  return { output: outputs[which], centre, half };
}

/** The two scales and the four steps' weights, by Euclid's algorithm: each step, from the last, takes four taps off the longer filter. */
function weightsOf(long: readonly number[], short: readonly number[]): number[] | undefined {
  const steps: number[] = [];
  while (long.length > 1) {
    const weight = long[long.length - 1] / short[short.length - 1];
    const rest = long.map((tap, n) => tap - weight * ((short[Math.abs(n - 1)] ?? 0) + (short[n + 1] ?? 0)));
    const dropped = rest.splice(Math.max(1, rest.length - 2));
    if (!(Math.abs(weight) < LARGEST_WEIGHT && dropped.every((tap) => Math.abs(tap) < EXACT))) return undefined;
    steps.unshift(weight);
    [long, short] = [short, rest];
  }
  // The first step reads the even rows before they are scaled.
  return [short[0], long[0], steps[0] * long[0], ...steps.slice(1)];
}

/** The phase of a stage whose groups have two rows, if it is such a pair. */
export function liftedNineSeven(phase: Phase, constants: Constants): Run | undefined {
  const filters = [symmetric(phase, 0), symmetric(phase, 1)];
  const [nine, seven] = [5, 4].map((length) => filters.find((filter) => filter?.half.length === length));
  if (!nine || !seven || !Number.isInteger(nine.centre) || Math.abs(nine.centre - seven.centre) !== 1) return undefined;
  const factored = weightsOf(nine.half, seven.half);
  if (!factored) return undefined;
  const [first, second] = [factored.slice(0, 4), [1, 1, ...factored.slice(4)]].map((pass) =>
    constants.addWeights(...pass),
  );
  // The last pass's second turn makes the first group's nine-tap output, and the seven-tap one of the row after it.
  const rows = (nine.centre - 4) * ROW;
  const even = (nine.output - 2) * ROW;
  const odd = (seven.output - 1 + nine.centre - seven.centre) * ROW;
  return (kernels, input, output, groups) => {
    const start = input + rows;
    kernels.liftTwice(start, start, start + ROW, groups + 3, first);
    kernels.liftTwice(start + 2 * ROW, output + even, output + odd, groups + 1, second);
  };
}
