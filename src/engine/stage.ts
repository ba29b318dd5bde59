import { cropped, type Extension } from './extension.js';
import type { Kernels } from './machine.js';

/**
 * A shift-invariant filter from one panel to another. A panel of the signal has a row for each sample. In a panel
 * of the bands, lowpass and highpass rows alternate.
 */
export interface Operator {
  /** How far it reads around its groups, in samples of each array that it reads. */
  readonly before: number;
  readonly after: number;
  /**
   * Each address is the row of the first group's first sample, with room for the reach on both sides.
   * The input and the spare panel are spoilt.
   */
  run(kernels: Kernels, input: number, output: number, spare: number, groups: number): void;
}

export interface Operators {
  readonly split: Operator;
  readonly merge: Operator;
  /** The transpose of `split`, which is `merge` for an orthonormal bank. */
  readonly transpose: Operator;
}

/** Operators that know where a line of one length ends, and so need almost no reach. They compute all its groups. */
export interface WholeLineOperators {
  readonly split: Operator;
  readonly merge: Operator;
  /** What they expect at address 0. */
  readonly constants: Int32Array;
}

/** The lengths of one axis before and after a stage, and how each array continues past its ends. */
export interface Layout {
  readonly signal: Extension;
  readonly low: Extension;
  readonly high: Extension;
  /** Stand-ins of the same reach, for a length that the stage's own operators cannot invert. */
  readonly operators?: Operators;
  /** Makes faster stand-ins for a line that lies whole in one lane. They hold only for these very extensions. */
  readonly whole?: () => WholeLineOperators;
}

/** Splits one axis into a lowpass and a highpass, and merges them back. It works in groups of samples. */
export interface Stage extends Operators {
  /** Samples of the signal in a group. */
  readonly step: number;
  /** Samples of each band in a group. */
  readonly bandStep: number;
  /** Two trees alternate in its bands, and pair up into complex numbers. */
  readonly complex: boolean;
  /** A recursion warms up over its reach, so its last bits depend on where a block starts. */
  readonly recursive: boolean;
  /** What the operators expect at address 0. */
  readonly constants: Int32Array;
  layout(length: number): Layout;
}

export type Direction = 'forward' | 'inverse' | 'adjoint';

/** A stage's work along one axis in one direction: which groups to compute, and how to read and write the arrays. */
export interface AxisPlan extends Layout {
  readonly operator: Operator;
  readonly first: number;
  readonly groups: number;
}

export function operatorFor(operators: Operators, direction: Direction): Operator {
  if (direction === 'forward') return operators.split;
  return direction === 'inverse' ? operators.merge : operators.transpose;
}

export function planAxis(stage: Stage, length: number, direction: Direction): AxisPlan {
  const { step, split } = stage;
  const { signal, low, high, operators = stage, whole } = stage.layout(length);
  const operator = operatorFor(operators, direction);
  const groups = Math.ceil(low.length / stage.bandStep);
  if (direction === 'forward')
    return { operator, first: 0, groups, signal, low: cropped(low), high: cropped(high), whole };
  const inverts = direction === 'inverse';
  // The adjoint computes every position that the forward plan read, to fold it onto the sample that it came from.
  const first = Math.floor((inverts ? signal.shift : -split.before) / step);
  const end = Math.ceil((inverts ? signal.shift + length : groups * step + split.after) / step);
  return inverts
    ? { operator, first, groups: end - first, signal: cropped(signal), low, high, whole }
    : { operator, first, groups: end - first, signal, low: cropped(low), high: cropped(high), whole: undefined };
}

/** The stage that does a plan's work on a line that lies whole in one lane, if there is a faster one. */
export function wholeLineStage(stage: Stage, { whole }: AxisPlan): Stage | undefined {
  return whole && { ...stage, ...whole() };
}
