import type { Signal } from '../../core/signal.js';
import type { FilterBank, Filters } from '../../filters/bank.js';
import type { Pyramid, TransformOptions } from '../types.js';

export interface PacketOptions
  extends Pick<TransformOptions, 'filters' | 'first' | 'boundary' | 'padding' | 'precision'> {
  /** Complex packets of one axis, or real ones. The default is `dtcwt` where the signal and the bank allow it. */
  transform?: 'dtcwt' | 'dwt';
  /** The depth of the full tree, or the most that the best basis may have. The default follows from the size. */
  levels?: number;
  /** The paths of the nodes to keep, or `best` for those of least entropy. The default is all of the last level. */
  basis?: readonly string[] | 'best';
  /** The bank with which both trees split a band that is analytic already. The default is `wss8`. */
  shared?: Filters;
}

/** One band. In a dual tree, `data` interleaves real and imaginary parts, and `shape` counts complex numbers. */
export interface PacketNode extends Signal {
  /** A letter for each split, as in PyWavelets: `a` or `d` with one axis, and `a`, `h`, `v` or `d` with two. */
  path: string;
  /** [from, to] in cycles per sample. With two axes, the pair of axis 1 follows that of axis 0. */
  band: number[];
}

/** The packets of one signal, with all that their inverse needs. Plain data. */
export interface PacketTree extends Pick<Pyramid, 'shape' | 'filters' | 'first' | 'boundary' | 'padding'> {
  transform: 'dtcwt' | 'dwt';
  /** Of a dual tree; absent otherwise. */
  shared?: FilterBank;
  /** Lowest frequency first. With two axes, by axis 0 and then by axis 1. */
  nodes: PacketNode[];
}
