/** The allpass stages: each bank alone for the DWT, and a Hilbert pair for the dual tree. */

import type { Precision } from '../../core/signal.js';
import type { HilbertPair, HssBank, WssBank } from '../../filters/bank.js';
import type { Boundary } from '../boundaries.js';
import { ROW } from '../simd-module.js';
import type { Operator, Stage } from '../stage.js';
import { hilbertFirstLayout, hilbertLaterLayout, hssLayout, wssLayout } from './allpass-layouts.js';
import { Constants } from './constants.js';
import { HssCascade, WssCascade } from './recursions.js';

export interface AllpassSettings {
  readonly boundary: Boundary;
  readonly precision: Precision;
  /** How much of a recursion's starting state may be left where its block begins. */
  readonly tolerance: number;
}

function operator(reach: number, run: Operator['run']): Operator {
  return { before: reach, after: reach, run };
}

function stage(
  step: number,
  trees: 1 | 2,
  constants: Constants,
  split: Operator,
  merge: Operator,
  layout: Stage['layout'],
): Stage {
  return {
    step,
    bandStep: trees,
    complex: trees === 2,
    recursive: true,
    split,
    merge,
    transpose: merge,
    constants: constants.toWords(),
    layout,
  };
}

export function wssStage(bank: WssBank, { boundary, precision, tolerance }: AllpassSettings): Stage {
  const constants = new Constants(precision);
  const wss = new WssCascade(bank, tolerance, constants);
  const run =
    (inverse: boolean): Operator['run'] =>
    (kernels, input, output, _spare, groups) => {
      wss.run(kernels, input, ROW, 2 * groups, inverse);
      kernels.copyRows(output, ROW, input, ROW, 2 * groups);
    };
  const split = operator(wss.reach, run(false));
  const merge = operator(wss.reach / 2, run(true));
  // One mirrored sample has no highpass to keep, yet a bank without vanishing moments would put some of it there.
  // Haar's pair puts none, and is what every other bank does to a constant.
  const haar: Operator['run'] = (kernels, input, output, _spare, groups) =>
    kernels.mixRows(output, output + ROW, 2 * ROW, input, input + ROW, 2 * ROW, groups);
  const alone = { split: { ...split, run: haar }, merge: { ...merge, run: haar }, transpose: { ...merge, run: haar } };
  return stage(2, 1, constants, split, merge, (length) => {
    const layout = wssLayout(length, boundary);
    return layout.high.length === 0 ? { ...layout, operators: alone } : layout;
  });
}

export function hssStage(bank: HssBank, { boundary, precision, tolerance }: AllpassSettings): Stage {
  const constants = new Constants(precision);
  const hss = new HssCascade(bank, tolerance, constants);
  const split = operator(hss.splitReach, (kernels, input, output, _spare, groups) =>
    hss.split(kernels, input, ROW, output, output + ROW, groups),
  );
  const merge = operator(hss.mergeReach, (kernels, input, output, _spare, groups) =>
    hss.merge(kernels, output, ROW, input, input + ROW, groups),
  );
  return stage(2, 1, constants, split, merge, (length) => hssLayout(length, boundary));
}

/**
 * The WSS bank twice, one sample apart. Tree p, the bank itself, gives low[0] and high[1] of each group: rows 0 and 3.
 * Tree q, with the poles negated, gives high[0] and low[1]: rows 1 and 2.
 */
export function hilbertFirstStage(pair: HilbertPair, { boundary, precision, tolerance }: AllpassSettings): Stage {
  const constants = new Constants(precision);
  const wss = new WssCascade(pair.wss, tolerance, constants);
  const { reach } = wss;
  const margin = reach * ROW;
  const split = operator(reach, (kernels, p, bands, q, groups) => {
    kernels.copyRows(q - margin, ROW, p - margin, ROW, 2 * (groups + reach));
    wss.run(kernels, p, ROW, 2 * groups, false);
    wss.run(kernels, q, ROW, 2 * groups, true);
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
    wss.run(kernels, p, ROW, 2 * groups, true);
    wss.run(kernels, q, ROW, 2 * groups, false);
    kernels.mixRows(p, q, ROW, p, q, ROW, 2 * groups);
  });
  return stage(2, 2, constants, split, merge, (length) => hilbertFirstLayout(length, boundary));
}

/** The WSS bank on the even samples gives rows 0 and 1 of each group; the HSS bank on the odd ones, rows 2 and 3. */
export function hilbertLaterStage(pair: HilbertPair, { boundary, precision, tolerance }: AllpassSettings): Stage {
  const constants = new Constants(precision);
  const wss = new WssCascade(pair.wss, tolerance, constants);
  const hss = new HssCascade(pair.hss, tolerance, constants);
  const split = operator(2 * Math.max(wss.reach, hss.splitReach), (kernels, signal, bands, _spare, groups) => {
    wss.run(kernels, signal, 2 * ROW, 2 * groups, false);
    kernels.copyRows(bands, 4 * ROW, signal, 4 * ROW, groups);
    kernels.copyRows(bands + ROW, 4 * ROW, signal + 2 * ROW, 4 * ROW, groups);
    hss.split(kernels, signal + ROW, 2 * ROW, bands + 2 * ROW, bands + 3 * ROW, groups);
  });
  const merge = operator(Math.max(wss.reach, 2 * hss.mergeReach), (kernels, bands, signal, _spare, groups) => {
    const margin = 2 * wss.reach * ROW;
    kernels.copyRows(signal - margin, 4 * ROW, bands - margin, 4 * ROW, groups + wss.reach);
    kernels.copyRows(signal - margin + 2 * ROW, 4 * ROW, bands - margin + ROW, 4 * ROW, groups + wss.reach);
    wss.run(kernels, signal, 2 * ROW, 2 * groups, true);
    hss.merge(kernels, signal + ROW, 2 * ROW, bands + 2 * ROW, bands + 3 * ROW, groups);
  });
  return stage(4, 2, constants, split, merge, (length) => hilbertLaterLayout(length, boundary));
}
