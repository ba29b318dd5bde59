/** A FIR bank without decimation: short filters of the signal, then the layers of a lattice if the bank has one. */

import type { Precision } from '../../core/signal.js';
import type { Machine } from '../../engine/machine.js';
import type { Direction } from '../../engine/stage.js';
import { Constants } from '../../engine/stages/constants.js';
import { latticeOf, type Pair } from '../../engine/stages/lattice.js';
import type { DilatedFilter, Segment } from './filter.js';

/** The bank whose polyphase matrix is the transpose. Its lattice, run backwards, has the layers on the bands' side. */
function transposed(pair: Pair): Pair {
  const [low, high] = [0, 1].map((phase) => pair[0].map((_, i) => pair[i % 2][i - (i % 2) + phase]));
  return [low, high];
}

/**
 * Each filter of `pair` has an even number of taps, m. Splitting gives band[n] = sum of tap[i] x[n + i + 1 - m / 2],
 * over sqrt(2), as in PyWavelets. Merging is the transpose of that.
 */
export function dilatedFir(pair: Pair, machine: Machine, precision: Precision, direction: Direction): DilatedFilter {
  const { kernels, size } = machine;
  const splits = direction === 'forward';
  const lattice = latticeOf(transposed(pair));
  const [low, high] = transposed(lattice.core);
  const constants = new Constants(precision);
  const taps = constants.addWeights(...low.flatMap((tap, i) => [tap * Math.SQRT1_2, high[i] * Math.SQRT1_2]));
  const tapsEnd = constants.address;
  const layers = lattice.tangents.map(([outer, inner]) =>
    splits ? constants.addWeights(inner, outer) : constants.addWeights(-outer, -inner),
  );
  const lead = pair[0].length / 2 - 1;

  // Two layers reach four taps, and move the highpass by two.
  function split({ signal, low, high, spacing, count }: Segment): void {
    const tap = spacing * size;
    const bytes = count * size;
    const start = signal - lead * tap;
    const passes = layers.length;
    kernels.splitDilated(low, high - 2 * passes * tap, start, tap, bytes + 4 * passes * tap, taps, tapsEnd);
    for (let k = passes - 1; k >= 0; k--)
      kernels.rotateDilated(low, high - 2 * k * tap, 2 * tap, bytes + 4 * k * tap, layers[k]);
  }

  function merge({ signal, low, high, spacing, count }: Segment): void {
    const tap = spacing * size;
    const passes = layers.length;
    // Each pass starts where the reach does, and leaves the lowpass two taps and the highpass four taps nearer to it.
    const reach = (lead + 1) * tap;
    for (let k = 0; k < passes; k++) {
      const bytes = count * size + (2 * lead - 1 - 4 * k) * tap;
      kernels.rotateDilated(high - reach, low - reach + 2 * k * tap, 2 * tap, bytes, layers[k]);
    }
    const a = low + (lead - 2 * passes) * tap;
    const b = high + (lead - 4 * passes) * tap;
    kernels.mergeDilated(a, b, signal, tap, count * size, taps, tapsEnd);
  }

  return {
    before: splits ? lead : lead + 1,
    after: splits ? lead + 1 : lead,
    recursive: false,
    constants: constants.toWords(),
    prepare: () => (splits ? split : merge),
  };
}
