/** Level 1 of the FIR dual tree. It does not decimate: even samples are one tree, and odd samples the other. */

import type { Precision } from '../../core/signal.js';
import type { BiorthogonalFir } from '../../filters/bank.js';
import { type Boundary, mirrors } from '../boundaries.js';
import { evened, extension, mirrorHalf, roundUp, wrap } from '../extension.js';
import { ROW } from '../simd-module.js';
import type { Operator, Stage } from '../stage.js';
import { Constants } from './constants.js';
import { type Half, type Ladder, ladderOf } from './ladder.js';

function halfOf(taps: readonly number[]): Half {
  const centre = (taps.length - 1) / 2;
  return taps.slice(centre).map((tap, i) => (tap + taps[centre - i]) / 2);
}

function modulated(half: Half): Half {
  return half.map((tap, i) => (-1) ** i * tap);
}

type Track = 'signal' | 'low' | 'high';

/** out = scale * base + filter * source */
interface Step {
  out: Track;
  scale: number;
  base: Track;
  filter: Half;
  source: Track;
}

/** The ladder's values alternate between the two bands, so that it ends with the long filter in that filter's band. */
function ladderSteps(low: Half, high: Half): (Ladder & { band: (k: number) => Track }) | undefined {
  const highIsLong = low.length < high.length;
  const ladder = highIsLong ? ladderOf(low, high) : ladderOf(high, low);
  const [long, short]: Track[] = highIsLong ? ['high', 'low'] : ['low', 'high'];
  return ladder && { ...ladder, band: (k) => ((ladder.rungs.length - k) % 2 === 0 ? long : short) };
}

function splitSteps(low: Half, high: Half): Step[] {
  const direct = (out: Track, filter: Half): Step => ({ out, scale: 0, base: 'signal', filter, source: 'signal' });
  const ladder = ladderSteps(low, high);
  if (!ladder) return [direct('low', low), direct('high', high)];
  const { band, scale, rungs } = ladder;
  return rungs.map((filter, k) => {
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
function mergeSteps(low: Half, high: Half): Step[] {
  const ladder = ladderSteps(low, high);
  if (!ladder)
    return [
      { out: 'signal', scale: 0, base: 'low', filter: low, source: 'low' },
      { out: 'signal', scale: 1, base: 'signal', filter: high, source: 'high' },
    ];
  const { band, scale, rungs } = ladder;
  return rungs
    .map(
      (filter, k): Step => ({
        out: k ? band(k) : 'signal',
        scale: k ? 1 : scale,
        base: band(k),
        filter,
        source: band(k + 1),
      }),
    )
    .reverse();
}

const strideOf = (track: Track): number => (track === 'signal' ? ROW : 2 * ROW);

function operatorOf(steps: Step[], splits: boolean, constants: Constants): Operator {
  // How far outside the block each track is still needed, going back from the last step.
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
      const [to, from, filtered] = [out, base, source].map((track) => ({
        inInput: (track === 'signal') === splits,
        start: (track === 'high' ? ROW : 0) - margin * strideOf(track),
        stride: strideOf(track),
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
  const h0 = halfOf(bank.analysis);
  const g0 = halfOf(bank.synthesis);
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
