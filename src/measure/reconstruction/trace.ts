/** Where a signal's errors lie, gathered block by block in constant memory. All channels share one trace. */
import type { Signal } from '../../core/signal.js';
import { Envelope } from '../envelope.js';
import type { Watcher } from './comparison.js';

const MAP_SIDE = 256;

/** Along a signal, or through a volume in the order of its samples. */
export interface LineTrace {
  original: Envelope;
  errors: Envelope;
}

/** Over a picture. Each square of `cell` pixels keeps its largest error, so that one wrong pixel still shows. */
export interface MapTrace {
  map: Signal;
  cell: number;
}

export type ErrorTrace = (LineTrace | MapTrace) & { watch: Watcher };

function traceInOrder(): ErrorTrace {
  const [original, errors] = [new Envelope(), new Envelope()];
  const watch: Watcher = (block, error, start) => {
    original.add(block, start);
    errors.add(error, start);
  };
  return { original, errors, watch };
}

function traceOnMap([height, width]: readonly number[]): ErrorTrace {
  const cell = Math.ceil(Math.max(height, width) / MAP_SIDE);
  const shape = [Math.ceil(height / cell), Math.ceil(width / cell)];
  const data = new Float64Array(shape[0] * shape[1]);
  const watch: Watcher = (_, error, start) => {
    for (let i = 0; i < error.length; i++) {
      const at = Math.floor((start + i) / width / cell) * shape[1] + Math.floor(((start + i) % width) / cell);
      data[at] = Math.max(data[at], Math.abs(error[i]));
    }
  };
  return { map: { data, shape }, cell, watch };
}

/** A stream, whose length is not known, has no shape. */
export function traceErrors(shape?: readonly number[]): ErrorTrace {
  return shape?.length === 2 ? traceOnMap(shape) : traceInOrder();
}
