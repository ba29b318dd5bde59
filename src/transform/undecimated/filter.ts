import type { Memory, SimdModule } from '../../engine/simd-module.js';
import type { Stage } from '../../engine/stage.js';
import type { ScratchAllocator } from '../../engine/tiles/scratch.js';

/**
 * Three plain arrays in the scratch memory, each by the address of its first sample. Those that are read have the
 * filter's reach around them, and are spoilt. All have room for the whole reach on each side.
 */
export interface Segment {
  signal: number;
  low: number;
  high: number;
  /** Samples from one tap to the next. */
  spacing: number;
  /** Samples to compute. */
  count: number;
}

export type SegmentFilter = (segment: Segment) => void;

/** How segments are laid out: as `rows` rows of `width` samples, with a tap on each row. */
export interface SegmentLayout {
  readonly rows: number;
  readonly width: number;
  /** Bytes from one segment to the next, where the filter takes one for each lane at once; otherwise 0. */
  readonly pitch: number;
}

/** One level of the undecimated transform along one axis, in one direction. It knows nothing of ends. */
export interface DilatedFilter extends Pick<Stage, 'constants' | 'recursive'> {
  /** The kernels that it runs, in whose memory its segments lie. */
  readonly module: SimdModule<{ memory: Memory }>;
  /** Whether it splits the signal, or merges the bands. */
  readonly splits: boolean;
  /** How far it reads around each sample, in taps. */
  readonly before: number;
  readonly after: number;
  /** Takes the scratch that it needs. A recursive filter runs only on whole segments of this layout. */
  prepare(scratch: ScratchAllocator, layout: SegmentLayout): SegmentFilter;
}
