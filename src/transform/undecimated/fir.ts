/**
 * A FIR bank without decimation. Splitting gives band[n] = sum of tap[i] x[n + i + 1 - m / 2], over sqrt(2), for
 * filters of m taps, as in PyWavelets. Merging is the transpose of that.
 */
import type { Precision } from '../../core/signal.js';
import { type Memory, SimdModule } from '../../engine/simd-module.js';
import { Constants } from '../../engine/stages/constants.js';
import { latticeOf, type Pair } from '../../engine/stages/lattice.js';
import { float32, float64 } from './binary.generated.js';
import type { DilatedFilter, SegmentFilter } from './filter.js';

type FilterKernel = (
  a: number,
  b: number,
  x: number,
  spacing: number,
  bytes: number,
  taps: number,
  end: number,
) => void;

/** The exports of ./kernels. */
interface DilatedKernels {
  memory: Memory;
  split: FilterKernel;
  merge: FilterKernel;
  splitSymmetric: FilterKernel;
  mergeSymmetric: FilterKernel;
  rotate(a: number, b: number, spacing: number, bytes: number, tangents: number): void;
}

type DilatedModule = SimdModule<DilatedKernels>;

const modules: Partial<Record<Precision, DilatedModule>> = {};

/** Returns the address of the first. */
function addTaps(constants: Constants, [low, high]: Pair): number {
  return constants.addWeights(...low.flatMap((tap, i) => [tap * Math.SQRT1_2, high[i] * Math.SQRT1_2]));
}

/** The bank whose polyphase matrix is the transpose. Its lattice, run backwards, has the layers on the bands' side. */
function transposed(pair: Pair): Pair {
  const [low, high] = [0, 1].map((phase) => pair[0].map((_, i) => pair[i % 2][i - (i % 2) + phase]));
  return [low, high];
}

/** Short filters of the signal, then as many layers of a lattice as the bank has. */
function asLattice(pair: Pair, { kernels, size }: DilatedModule, constants: Constants, splits: boolean): SegmentFilter {
  const { core, tangents } = latticeOf(transposed(pair));
  const taps = addTaps(constants, transposed(core));
  const end = constants.address;
  const layers = tangents.map(([outer, inner]) =>
    splits ? constants.addWeights(inner, outer) : constants.addWeights(-outer, -inner),
  );
  const passes = layers.length;
  const lead = pair[0].length / 2 - 1;
  // A pass of two layers reaches four taps, and moves the highpass by two.
  const split: SegmentFilter = ({ signal, low, high, spacing, count }) => {
    const tap = spacing * size;
    const bytes = count * size;
    kernels.split(low, high - 2 * passes * tap, signal - lead * tap, tap, bytes + 4 * passes * tap, taps, end);
    for (let k = passes - 1; k >= 0; k--)
      kernels.rotate(low, high - 2 * k * tap, 2 * tap, bytes + 4 * k * tap, layers[k]);
  };
  // Backwards, a pass leaves the lowpass two taps earlier in memory, and the highpass four.
  const merge: SegmentFilter = ({ signal, low, high, spacing, count }) => {
    const tap = spacing * size;
    const bytes = count * size;
    const reach = (lead + 1) * tap;
    for (let k = 0; k < passes; k++)
      kernels.rotate(high - reach, low - reach + 2 * k * tap, 2 * tap, bytes + (2 * lead - 1 - 4 * k) * tap, layers[k]);
    kernels.merge(low + (lead - 2 * passes) * tap, high + (lead - 4 * passes) * tap, signal, tap, bytes, taps, end);
  };
  return splits ? split : merge;
}

/** The taps from `centre` outwards, if those on its other side are the same. */
function halfAbout(taps: readonly number[], centre: number): number[] | undefined {
  const symmetric = taps.every((tap, i) => tap === (taps[2 * centre - i] ?? 0));
  return symmetric ? taps.slice(centre, centre + taps.length / 2) : undefined;
}

/** Symmetric filters of odd length, whose centres are one tap apart. They add the samples of equal taps first. */
function asSymmetric(
  pair: Pair,
  { kernels, size }: DilatedModule,
  constants: Constants,
  splits: boolean,
): SegmentFilter | undefined {
  const lead = pair[0].length / 2 - 1;
  const [lowHalf, highHalf] = [halfAbout(pair[0], lead), halfAbout(pair[1], lead + 1)];
  if (!lowHalf || !highHalf || lead === 0) return undefined;
  const taps = addTaps(constants, [lowHalf, highHalf]);
  const end = constants.address;
  return ({ signal, low, high, spacing, count }) => {
    const tap = spacing * size;
    if (splits) kernels.splitSymmetric(low, high - tap, signal, tap, count * size + tap, taps, end);
    else kernels.mergeSymmetric(low, high - tap, signal, tap, count * size, taps, end);
  };
}

/** Both filters of `pair` have the same even number of taps. */
export function dilatedFir(pair: Pair, precision: Precision, splits: boolean): DilatedFilter {
  modules[precision] ??= new SimdModule<DilatedKernels>(precision === 'float32' ? float32 : float64, precision);
  const module = modules[precision];
  const constants = new Constants(precision);
  const run = asSymmetric(pair, module, constants, splits) ?? asLattice(pair, module, constants, splits);
  const half = pair[0].length / 2;
  return {
    module,
    splits,
    before: splits ? half - 1 : half,
    after: splits ? half : half - 1,
    recursive: false,
    constants: constants.toWords(),
    prepare: () => run,
  };
}
