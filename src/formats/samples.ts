/** Small tools that every format needs. */

import { DualtreeError } from '../core/errors.js';
import { firstNonFinite } from '../core/input.js';
import type { Precision, Samples, Signal } from '../core/signal.js';
import { allocate, indicesOf } from '../core/signal.js';
import { checkLimit, LIMITS } from './limits.js';

export function showShape(shape: readonly number[]): string {
  return shape.length === 0 ? 'a single number' : shape.join(' x ');
}

export function checkSampleCount(count: number): void {
  if (count === 0) throw new DualtreeError('it is empty: it holds no samples.');
  checkLimit(count, LIMITS.samples, 'sample', 'Split it into shorter files.');
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The position of a row-major offset, as NumPy would index it. */
export function showIndex(offset: number, shape: readonly number[]): string {
  if (shape.length < 2) return String(offset);
  return `[${indicesOf(offset, shape).join(', ')}]`;
}

/** Names the first NaN or infinity. `start` is the index of the first sample, for a block of a stream. */
export function checkFinite({ data, shape }: Signal, name: string, start = 0): void {
  const i = firstNonFinite(data);
  if (i < 0) return;
  const mayHaveOverflowed = data instanceof Float32Array && !Number.isNaN(data[i]);
  throw new DualtreeError(
    `${name} has ${data[i]} at index ${showIndex(start + i, shape)}. Every value must be a finite number` +
      (mayHaveOverflowed ? ', and in float32 at most 3.4e38.' : '.'),
  );
}

/** Channels side by side: the channel becomes the last axis. */
export function interleave(channels: readonly Signal[]): Signal {
  const [{ data: first, shape }] = channels;
  if (channels.length === 1) return channels[0];
  const data = allocate(first.length * channels.length, first instanceof Float32Array ? 'float32' : 'float64');
  channels.forEach((channel, c) => {
    for (let i = 0; i < first.length; i++) data[i * channels.length + c] = channel.data[i];
  });
  return { data, shape: [...shape, channels.length] };
}

/** The reverse of `interleave`: the last axis becomes the channels. */
export function deinterleave({ data, shape }: Signal): Signal[] {
  const count = shape[shape.length - 1];
  return Array.from({ length: count }, (_, c) => ({ data: pickChannel(data, c, count), shape: shape.slice(0, -1) }));
}

/** Every `stride`-th value from `offset` on. */
export function pickChannel(values: ArrayLike<number>, offset: number, stride: number, precision?: Precision): Samples {
  const data = allocate(values.length / stride, precision);
  for (let i = 0; i < data.length; i++) data[i] = values[i * stride + offset];
  return data;
}
