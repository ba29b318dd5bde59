import type { Precision } from '../core/signal.js';
import { float32, float64 } from './binary.generated.js';
import { type Memory, SimdModule } from './simd-module.js';

type Address = number;
type Rows = (to: Address, toStride: number, from: Address, fromStride: number, count: number) => void;
type Sweep = (row: Address, stride: number, count: number, weights: Address, state: Address) => void;
type OrientedRows = (
  plus: Address,
  minus: Address,
  pitch: number,
  rows: Address,
  stride: number,
  count: number,
) => void;
type Orientation = (plus: Address, minus: Address, trees: Address, bytes: number, pairs: number) => void;

/** The exports of ./kernels. Every argument is an integer, so that no call allocates. Strides are in bytes. */
export interface Kernels {
  memory: Memory;
  filterPair(
    source: Address,
    sourceStep: number,
    outA: Address,
    outB: Address,
    outStep: number,
    count: number,
    taps: Address,
    tapsEnd: Address,
  ): void;
  lift(
    out: Address,
    outStride: number,
    base: Address,
    baseStride: number,
    source: Address,
    sourceStride: number,
    count: number,
    taps: Address,
    tapsEnd: Address,
  ): void;
  rotate(row: Address, stride: number, pairs: number, tangents: Address): void;
  liftTwice(rows: Address, evenOut: Address, oddOut: Address, turns: number, weights: Address): void;
  finishLattice(row: Address, out: Address, groups: number, weights: Address): void;
  sweepWss: Sweep;
  sweepHss: Sweep;
  copyRows: Rows;
  scaleRows: Rows;
  linesToRows: Rows;
  rowsToLines: Rows;
  extendRows(to: Address, toStride: number, from: Address, fromStride: number, count: number, table: Address): void;
  addTerms(
    to: Address,
    toStride: number,
    from: Address,
    fromStride: number,
    count: number,
    terms: Address,
    folds: 0 | 1,
  ): void;
  foldRows(to: Address, from: Address, count: number, table: Address): void;
  mixRows(
    sum: Address,
    difference: Address,
    toStride: number,
    a: Address,
    b: Address,
    fromStride: number,
    count: number,
  ): void;
  orient: Orientation;
  unorient: Orientation;
  rowsToOriented: OrientedRows;
  orientedToRows: OrientedRows;
}

export type Machine = SimdModule<Kernels>;

const machines: Partial<Record<Precision, Machine>> = {};

export function machineFor(precision: Precision): Machine {
  machines[precision] ??= new SimdModule<Kernels>(precision === 'float32' ? float32 : float64, precision);
  return machines[precision];
}
