import type { Source } from '../formats/types.js';
import type { Setup } from './setups.js';
import type { ShiftInvariance } from './shift/measure.js';

/** The part of a file that is measured: the channel that varies most. */
export interface ShiftedFile {
  input: string;
  source: Source;
  names: readonly string[];
  /** Of the whole input. */
  shape: readonly number[];
  channel: number;
}

/** Several transforms under the same shifts. */
export interface ShiftComparison {
  /** Absent for the impulse. */
  file?: ShiftedFile;
  /** An excerpt counts from the start of the file. */
  measurements: (Pick<Setup, 'options' | 'title'> & { result: ShiftInvariance })[];
  /** The figure of a level that has no aliasing. */
  floorDb: number;
  warnings: string[];
}
