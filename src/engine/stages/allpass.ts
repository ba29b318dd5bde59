/** The allpass stages: each bank alone for the DWT, and a Hilbert pair for the dual tree. */

import type { Precision } from '../../core/signal.js';
import type { HilbertPair, HssBank, WssBank } from '../../filters/bank.js';
import { type Boundary, mirrors } from '../boundaries.js';
import { type Extension, extension, type IndexMap, mirrorHalf, mirrorWhole, roundUp, wrap } from '../extension.js';
import { ROW } from '../simd-module.js';
import type { Layout, Operator, Stage, WholeLineOperators } from '../stage.js';
import { hilbertFirstLayout, hilbertLaterLayout, hssLayout, wssLayout } from './allpass-layouts.js';
import { Constants } from './constants.js';
import { type CascadeSetup, HssCascade, WssCascade } from './recursions.js';

export interface AllpassSettings {
  readonly boundary: Boundary;
  readonly precision: Precision;
  /** How much of a recursion's starting state may be left where its block begins. */
  readonly tolerance: number;
}

/** The setup of one tree's cascade, given how its bank mirrors a line. */
type SetupFor = (mirror: (length: number) => IndexMap) => CascadeSetup;

interface AllpassScheme {
  /** Samples of each band in a group. */
  readonly trees: 1 | 2;
  /** The trees that alternate in the signal. */
  readonly inputTrees: 1 | 2;
  operators(setup: SetupFor): { split: Operator; merge: Operator };
  layout(length: number, boundary: Boundary): Layout;
}

/** The lengths whose operators a stage keeps, at some 20 KB each. Making them costs more than a small transform. */
const KEPT_LENGTHS = 64;

function operator(reach: number, run: Operator['run']): Operator {
  return { before: reach, after: reach, run };
}

function allpassStage({ boundary, precision, tolerance }: AllpassSettings, scheme: AllpassScheme): Stage {
  const { trees, inputTrees } = scheme;
  /** For blocks, or for whole lines with this many samples in each tree. */
  const build = (length?: number): WholeLineOperators => {
    const constants = new Constants(precision);
    const lineOf = (mirror: (length: number) => IndexMap, n: number): Extension =>
      mirrors(boundary) ? extension(n, mirror(n)) : extension(roundUp(n, 2), wrap(roundUp(n, 2)));
    const { split, merge } = scheme.operators((mirror) => ({
      tolerance,
      constants,
      stride: inputTrees * ROW,
      line: length === undefined ? undefined : lineOf(mirror, length),
    }));
    return { split, merge, constants: constants.toWords() };
  };
  const kept = new Map<number, WholeLineOperators>();
  const forWhole = (length: number): WholeLineOperators => {
    const operators = kept.get(length) ?? build(length);
    if (kept.size === KEPT_LENGTHS && !kept.has(length)) kept.clear();
    kept.set(length, operators);
    return operators;
  };
  const step = 2 * inputTrees;
  const blocks = build();
  return {
    ...blocks,
    step,
    bandStep: trees,
    complex: trees === 2,
    recursive: true,
    transpose: blocks.merge,
    layout(length) {
      const perTree = trees === 2 ? roundUp(length, step) / inputTrees : length;
      const layout = scheme.layout(length, boundary);
      return layout.operators ? layout : { ...layout, whole: () => forWhole(perTree) };
    },
  };
}

/** Haar's pair, which is its own inverse. */
const haar: Operator['run'] = (kernels, input, output, _spare, groups) =>
  kernels.mixRows(output, output + ROW, 2 * ROW, input, input + ROW, 2 * ROW, groups);

/** Zhang and Yoshikawa's (2), decimated. */
export function wssStage(bank: WssBank, settings: AllpassSettings): Stage {
  const stage: Stage = allpassStage(settings, {
    trees: 1,
    inputTrees: 1,
    operators(setup) {
      const wss = new WssCascade(bank, setup(mirrorWhole));
      const run =
        (inverse: boolean): Operator['run'] =>
        (kernels, input, output, _spare, groups) => {
          wss.run(kernels, input, 2 * groups, inverse);
          kernels.copyRows(output, ROW, input, ROW, 2 * groups);
        };
      return { split: operator(wss.reach, run(false)), merge: operator(wss.reach / 2, run(true)) };
    },
    layout(length, boundary) {
      const layout = wssLayout(length, boundary);
      if (layout.high.length > 0) return layout;
      // One mirrored sample has no highpass to keep, yet a bank without vanishing moments would put some of it there.
      // Haar's pair puts none, and is what every other bank does to a constant.
      const merge = { ...stage.merge, run: haar };
      return { ...layout, operators: { split: { ...stage.split, run: haar }, merge, transpose: merge } };
    },
  });
  return stage;
}

/** Zhang and Ge's (13), decimated. */
export function hssStage(bank: HssBank, settings: AllpassSettings): Stage {
  return allpassStage(settings, {
    trees: 1,
    inputTrees: 1,
    operators(setup) {
      const hss = new HssCascade(bank, setup(mirrorHalf));
      return {
        split: operator(hss.splitReach, (kernels, input, output, _spare, groups) =>
          hss.split(kernels, input, output, output + ROW, groups),
        ),
        merge: operator(hss.mergeReach, (kernels, input, output, _spare, groups) =>
          hss.merge(kernels, output, input, input + ROW, groups),
        ),
      };
    },
    layout: hssLayout,
  });
}

/**
 * Level 1 of the dual tree: Zhang and Ge's (6) twice, one sample apart. Tree p, the bank itself, gives low[0] and
 * high[1] of each group: rows 0 and 3. Tree q, with the poles negated, gives high[0] and low[1]: rows 1 and 2.
 */
export function hilbertFirstStage(pair: HilbertPair, settings: AllpassSettings): Stage {
  return allpassStage(settings, {
    trees: 2,
    inputTrees: 1,
    operators(setup) {
      const wss = new WssCascade(pair.wss, setup(mirrorWhole));
      const { reach } = wss;
      const margin = reach * ROW;
      const split = operator(reach, (kernels, p, bands, q, groups) => {
        kernels.copyRows(q - margin, ROW, p - margin, ROW, 2 * (groups + reach));
        wss.run(kernels, p, 2 * groups, false);
        wss.run(kernels, q, 2 * groups, true);
        kernels.scaleRows(bands, 4 * ROW, p, 2 * ROW, groups);
        kernels.scaleRows(bands + ROW, 4 * ROW, q, 2 * ROW, groups);
        kernels.scaleRows(bands + 2 * ROW, 4 * ROW, q + ROW, 2 * ROW, groups);
        kernels.scaleRows(bands + 3 * ROW, 4 * ROW, p + ROW, 2 * ROW, groups);
      });
      const merge = operator(reach, (kernels, bands, p, q, groups) => {
        const start = bands - 2 * margin;
        kernels.copyRows(p - margin, 2 * ROW, start, 4 * ROW, groups + reach);
        kernels.copyRows(q - margin, 2 * ROW, start + ROW, 4 * ROW, groups + reach);
        kernels.copyRows(q - margin + ROW, 2 * ROW, start + 2 * ROW, 4 * ROW, groups + reach);
        kernels.copyRows(p - margin + ROW, 2 * ROW, start + 3 * ROW, 4 * ROW, groups + reach);
        wss.run(kernels, p, 2 * groups, true);
        wss.run(kernels, q, 2 * groups, false);
        kernels.mixRows(p, q, ROW, p, q, ROW, 2 * groups);
      });
      return { split, merge };
    },
    layout: hilbertFirstLayout,
  });
}

/**
 * The later levels. Zhang and Ge's (6) on the even samples gives rows 0 and 1 of each group, and their (13) on the odd
 * ones rows 2 and 3. By (11) and (16) the two lowpasses are half a sample apart, as (5) asks of a Hilbert pair.
 */
export function hilbertLaterStage(pair: HilbertPair, settings: AllpassSettings): Stage {
  return allpassStage(settings, {
    trees: 2,
    inputTrees: 2,
    operators(setup) {
      const wss = new WssCascade(pair.wss, setup(mirrorWhole));
      const hss = new HssCascade(pair.hss, setup(mirrorHalf));
      const split = operator(2 * Math.max(wss.reach, hss.splitReach), (kernels, signal, bands, _spare, groups) => {
        wss.run(kernels, signal, 2 * groups, false);
        kernels.copyRows(bands, 4 * ROW, signal, 4 * ROW, groups);
        kernels.copyRows(bands + ROW, 4 * ROW, signal + 2 * ROW, 4 * ROW, groups);
        hss.split(kernels, signal + ROW, bands + 2 * ROW, bands + 3 * ROW, groups);
      });
      const merge = operator(Math.max(wss.reach, 2 * hss.mergeReach), (kernels, bands, signal, _spare, groups) => {
        const margin = 2 * wss.reach * ROW;
        kernels.copyRows(signal - margin, 4 * ROW, bands - margin, 4 * ROW, groups + wss.reach);
        kernels.copyRows(signal - margin + 2 * ROW, 4 * ROW, bands - margin + ROW, 4 * ROW, groups + wss.reach);
        wss.run(kernels, signal, 2 * groups, true);
        hss.merge(kernels, signal + ROW, bands + 2 * ROW, bands + 3 * ROW, groups);
      });
      return { split, merge };
    },
    layout: hilbertLaterLayout,
  });
}
