/** The decimating FIR stages: one bank for the DWT, and an orthonormal bank beside its reverse for the dual tree. */

import type { Precision } from '../../core/signal.js';
import type { OrthogonalFir } from '../../filters/bank.js';
import { type FirBank, firFilters } from '../../filters/fir-filters.js';
import { type Boundary, firLayout, mirrors } from '../boundaries.js';
import { extension, mirrorHalf, modulo, type Padding, roundUp, wrap } from '../extension.js';
import { ROW } from '../simd-module.js';
import type { Layout, Operator, Stage } from '../stage.js';
import { Constants } from './constants.js';
import { lastLayersOf, latticeOf, type Pair } from './lattice.js';
import { liftedNineSeven, type Phase, type Run } from './nine-seven.js';

/** One tree's filters, laid over the rows `start`, `start + stride`, ... Rows count from the start of a group. */
interface TreeFilters {
  pair: Pair;
  start: number;
  stride: number;
  /** The rows of its lowpass and its highpass in a panel of the bands. */
  bands: readonly [number, number];
}

function qshiftTree(h: readonly number[], start: number, bands: TreeFilters['bands'], sign = 1): TreeFilters {
  return { pair: [h, h.toReversed().map((tap, i) => sign * (-1) ** i * tap)], start, stride: 2, bands };
}

function analysisOf({ pair: [low, high], start, stride, bands }: TreeFilters): Phase {
  return { outputs: bands, taps: low.map((tap, i) => ({ row: start + i * stride, weights: [tap, high[i]] })) };
}

/** The transpose: it makes the tree's two samples of each group, from the bands of the groups that weighed them. */
function synthesisOf({ pair, start, stride, bands }: TreeFilters): Phase {
  const step = 2 * stride;
  const first = modulo(start, stride);
  const taps: Phase['taps'] = [];
  for (let group = start - modulo(start, step); group + first < start + pair[0].length * stride; group += step) {
    const i = (group + first - start) / stride;
    for (const band of [0, 1])
      taps.push({ row: bands[band] - group, weights: [pair[band][i] ?? 0, pair[band][i + 1] ?? 0] });
  }
  return { outputs: [first, first + stride], taps };
}

function filterOf({ outputs, taps }: Phase, step: number, constants: Constants): Run {
  const start = constants.address;
  for (const { row, weights } of taps) {
    if (weights[0] === 0 && weights[1] === 0) continue;
    constants.addOffset(row * ROW);
    constants.addWeights(...weights);
  }
  const end = constants.address;
  const [a, b, stride] = [outputs[0] * ROW, outputs[1] * ROW, step * ROW];
  return (kernels, input, output, groups) =>
    kernels.filterPair(input, stride, output + a, output + b, stride, groups, start, end);
}

/** The phase of a stage whose groups have two rows, if it is an orthonormal pair of four taps. */
function lastLayers({ taps }: Phase, constants: Constants): Run | undefined {
  const inOrder = taps.toSorted((a, b) => a.row - b.row);
  const layers = lastLayersOf([inOrder.map(({ weights }) => weights[0]), inOrder.map(({ weights }) => weights[1])]);
  if (!layers) return undefined;
  const weights = constants.addWeights(...layers);
  const start = inOrder[0].row * ROW;
  return (kernels, input, output, groups) => kernels.finishLattice(input + start, output, groups, weights);
}

/** A tree as its lattice's layers, in place on the signal's side, and the short filters of its core. */
function factored(whole: TreeFilters, constants: Constants): { split: Run; transpose: Run } {
  const { tangents, core: pair } = latticeOf(whole.pair);
  const { start, stride } = whole;
  const step = 2 * stride;
  const passes = tangents.length;
  const core = { ...whole, pair, start: start + passes * step };
  const [analyse, synthesise] = [analysisOf(core), synthesisOf(core)].map(
    (phase) =>
      (stride === 1 && (liftedNineSeven(phase, constants) ?? lastLayers(phase, constants))) ||
      filterOf(phase, step, constants),
  );
  const forwards = tangents.map(([outer, inner]) => constants.addWeights(outer, inner));
  const backwards = tangents.map(([outer, inner]) => constants.addWeights(-inner, -outer));
  const overlap = whole.pair[0].length / 2 - 2;
  // The outermost layer's pairs start with a group, or one sample before it.
  const early = Math.floor(modulo(start, step) / stride);
  const origin = modulo(start, stride) - early * stride;
  return {
    split(kernels, input, output, groups) {
      for (let k = 0; k < passes; k++)
        kernels.rotate(input + (start + k * step) * ROW, stride * ROW, groups + overlap - 2 * k, forwards[k]);
      analyse(kernels, input, output, groups);
    },
    transpose(kernels, input, output, groups) {
      const margin = passes * step * ROW;
      synthesise(kernels, input - margin, output - margin, groups + 2 * passes);
      for (let k = passes - 1; k >= 0; k--)
        kernels.rotate(output + (origin - stride - k * step) * ROW, stride * ROW, groups + early + 2 * k, backwards[k]);
    },
  };
}

function operatorOf(phases: Phase[], rowsPerSample: number, runs: Run[]): Operator {
  const rows = phases.flatMap(({ taps }) => taps.map(({ row }) => row));
  return {
    before: Math.ceil(Math.max(0, -Math.min(...rows)) / rowsPerSample),
    after: Math.ceil(Math.max(0, Math.max(...rows) + 1 - 2 * phases.length) / rowsPerSample),
    run(kernels, input, output, _spare, groups) {
      for (let i = 0; i < runs.length; i++) runs[i](kernels, input, output, groups);
    },
  };
}

function operatorsOf(trees: TreeFilters[], constants: Constants): { split: Operator; transpose: Operator } {
  const runs = trees.map((whole) => factored(whole, constants));
  const [splits, transposes] = [runs.map((run) => run.split), runs.map((run) => run.transpose)];
  return {
    split: operatorOf(trees.map(analysisOf), 1, splits),
    transpose: operatorOf(trees.map(synthesisOf), 2, transposes),
  };
}

/** A merge is the transpose of a split by the dual filters. An orthonormal bank is its own dual. */
function stageOf(trees: TreeFilters[], duals: TreeFilters[], precision: Precision, layout: Stage['layout']): Stage {
  const constants = new Constants(precision);
  const { split, transpose } = operatorsOf(trees, constants);
  const merge = duals === trees ? transpose : operatorsOf(duals, constants).transpose;
  return {
    step: 2 * trees.length,
    bandStep: trees.length,
    complex: trees.length === 2,
    recursive: false,
    constants: constants.toWords(),
    split,
    merge,
    transpose,
    layout,
  };
}

/** One level of the DWT, with PyWavelets' alignment. */
export function firStage(bank: FirBank, boundary: Boundary, precision: Precision): Stage {
  const { analysis, synthesis } = firFilters(bank);
  const m = synthesis[0].length;
  const treeOf = (pair: Pair): TreeFilters => ({ pair, start: 2 - m, stride: 1, bands: [0, 1] });
  const trees = [treeOf([analysis[0].toReversed(), analysis[1].toReversed()])];
  const duals = bank.kind === 'orthogonal-fir' ? trees : [treeOf(synthesis)];
  return stageOf(trees, duals, precision, (length) => firLayout(length, m, boundary));
}

/** Kingsbury's later levels. A mirror carries each tree into the other, whose filters are the reverse. */
export function qshiftStage(
  { lowpass }: OrthogonalFir,
  boundary: Boundary,
  padding: Padding,
  precision: Precision,
): Stage {
  const m = lowpass.length;
  const continuation = mirrors(boundary) ? mirrorHalf : wrap;
  // The trees swap places in the highpass: rows 0 to 3 are low[0], high[0], low[1] and high[1].
  const trees = [qshiftTree(lowpass, 2 - m, [0, 3]), qshiftTree(lowpass.toReversed(), 3 - m, [2, 1], -1)];
  return stageOf(trees, trees, precision, (length): Layout => {
    const padded = roundUp(length, 4);
    const shift = padding === 'both' && padded > length ? 1 : 0;
    const [pad, extend] = [continuation(length), continuation(padded)];
    const band = extension(padded / 2, continuation(padded / 2));
    return { signal: extension(length, (i) => pad(extend(i + shift) - shift), shift), low: band, high: band };
  });
}
