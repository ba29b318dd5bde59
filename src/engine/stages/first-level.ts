/** Level 1 of the FIR dual tree. It does not decimate: even samples are one tree, and odd samples the other. */

import type { Precision } from '../../core/signal.js';
import type { BiorthogonalFir } from '../../filters/bank.js';
import { type Boundary, mirrors } from '../boundaries.js';
import { evened, extension, mirrorHalf, roundUp, wrap } from '../extension.js';
import { ROW } from '../simd-module.js';
import type { Operator, Stage } from '../stage.js';
import { Constants } from './constants.js';
import { type Lifting, liftingOf, type SymmetricTaps } from './lifting.js';

function fromCentre(taps: readonly number[]): SymmetricTaps {
  const centre = (taps.length - 1) / 2;
  return taps.slice(centre).map((tap, i) => (tap + taps[centre - i]) / 2);
}

function modulated(half: SymmetricTaps): SymmetricTaps {
  return half.map((tap, i) => (-1) ** i * tap);
}

type Operand = 'signal' | 'low' | 'high';

/** out = scale * base + filter * source */
interface LiftingStep {
  out: Operand;
  scale: number;
  base: Operand;
  filter: SymmetricTaps;
  source: Operand;
}

/** The steps write the two bands in turn, so that the last leaves the long filter in that filter's band. */
function liftingInBands(
  low: SymmetricTaps,
  high: SymmetricTaps,
): (Lifting & { band: (k: number) => Operand }) | undefined {
  const highIsLong = low.length < high.length;
  const lifting = highIsLong ? liftingOf(low, high) : liftingOf(high, low);
  const [long, short]: Operand[] = highIsLong ? ['high', 'low'] : ['low', 'high'];
  return lifting && { ...lifting, band: (k) => ((lifting.steps.length - k) % 2 === 0 ? long : short) };
}

function splitSteps(low: SymmetricTaps, high: SymmetricTaps): LiftingStep[] {
  const direct = (out: Operand, filter: SymmetricTaps): LiftingStep => ({
    out,
    scale: 0,
    base: 'signal',
    filter,
    source: 'signal',
  });
  const lifting = liftingInBands(low, high);
  if (!lifting) return [direct('low', low), direct('high', high)];
  const { band, scale, steps } = lifting;
  return steps.map((filter, k) => {
    if (k === 0) return direct(band(1), filter);
    return {
      out: band(k + 1),
      scale: k === 1 ? scale : 1,
      base: k === 1 ? 'signal' : band(k - 1),
      filter,
      source: band(k),
    };
  });
}

/** The transpose of `splitSteps`. */
function mergeSteps(low: SymmetricTaps, high: SymmetricTaps): LiftingStep[] {
  const lifting = liftingInBands(low, high);
  if (!lifting)
    return [
      { out: 'signal', scale: 0, base: 'low', filter: low, source: 'low' },
      { out: 'signal', scale: 1, base: 'signal', filter: high, source: 'high' },
    ];
  const { band, scale, steps } = lifting;
  return steps
    .map(
      (filter, k): LiftingStep => ({
        out: k ? band(k) : 'signal',
        scale: k ? 1 : scale,
        base: band(k),
        filter,
        source: band(k + 1),
      }),
    )
    .reverse();
}

const strideOf = (operand: Operand): number => (operand === 'signal' ? ROW : 2 * ROW);

function operatorOf(steps: LiftingStep[], splits: boolean, constants: Constants): Operator {
  // How far outside the block each operand is still needed, going back from the last step.
  const needed = { signal: 0, low: 0, high: 0 };
  const compiled = steps
    .toReversed()
    .map(({ out, scale, base, filter, source }) => {
      const margin = needed[out];
      needed[base] = Math.max(needed[base], margin);
      needed[source] = Math.max(needed[source], margin + filter.length - 1);
      const taps = constants.addWeights(base === source ? scale + filter[0] : scale);
      for (const [distance, weight] of filter.entries()) {
        if (weight === 0 || (distance === 0 && base === source)) continue;
        constants.addOffset(distance * strideOf(source));
        constants.addWeights(distance === 0 ? weight / 2 : weight);
      }
      const [to, from, filtered] = [out, base, source].map((operand) => ({
        inInput: (operand === 'signal') === splits,
        start: (operand === 'high' ? ROW : 0) - margin * strideOf(operand),
        stride: strideOf(operand),
      }));
      return { to, from, filtered, margin, taps, end: constants.address };
    })
    .reverse();
  const reach = Math.max(needed.signal, needed.low, needed.high);
  return {
    before: reach,
    after: reach,
    run(kernels, input, output, _spare, groups) {
      for (let i = 0; i < compiled.length; i++) {
        const { to, from, filtered, margin, taps, end } = compiled[i];
        kernels.lift(
          to.start + (to.inInput ? input : output),
          to.stride,
          from.start + (from.inInput ? input : output),
          from.stride,
          filtered.start + (filtered.inInput ? input : output),
          filtered.stride,
          2 * (groups + margin),
          taps,
          end,
        );
      }
    },
  };
}

export function firstLevelStage(bank: BiorthogonalFir, boundary: Boundary, precision: Precision): Stage {
  const h0 = fromCentre(bank.analysis);
  const g0 = fromCentre(bank.synthesis);
  const h1 = modulated(g0);
  const g1 = modulated(h0);
  const constants = new Constants(precision);
  const continuation = mirrors(boundary) ? mirrorHalf : wrap;
  return {
    step: 2,
    bandStep: 2,
    complex: true,
    recursive: false,
    split: operatorOf(splitSteps(h0, h1), true, constants),
    merge: operatorOf(mergeSteps(g0, g1), false, constants),
    transpose: operatorOf(mergeSteps(h0, h1), false, constants),
    constants: constants.toWords(),
    layout(length) {
      const even = roundUp(length, 2);
      const band = extension(even, continuation(even));
      return { signal: extension(length, evened(length, continuation)), low: band, high: band };
    },
  };
}
