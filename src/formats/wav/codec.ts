/** WAV samples to and from full scale 1. The batch and streaming paths both go through here. */
import type { Samples } from '../../core/signal.js';
import { viewOf } from '../samples.js';
import type { AudioSource } from '../types.js';

type Get = (view: DataView, at: number, little: boolean) => number;
type Put = (view: DataView, at: number, value: number, little: boolean) => void;

export function sampleBytes({ depth, containerBytes }: AudioSource): number {
  return containerBytes ?? Math.ceil(depth / 8);
}

// ITU-T G.711: a sign, a segment of three bits and a step of four, with some bits inverted for the line.
function expandMuLaw(byte: number): number {
  const code = ~byte & 0xff;
  const magnitude = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
  return code & 0x80 ? 0 - magnitude : magnitude;
}

function compressMuLaw(value: number): number {
  const biased = Math.min(Math.abs(value) + 132, 32767);
  const segment = 24 - Math.clz32(biased);
  return ~((value < 0 ? 0x80 : 0) | (segment << 4) | ((biased >> (segment + 3)) & 15)) & 0xff;
}

function expandALaw(byte: number): number {
  const code = byte ^ 0x55;
  const segment = (code >> 4) & 7;
  const magnitude = segment === 0 ? ((code & 15) << 4) + 8 : (((code & 15) << 4) + 264) << (segment - 1);
  return code & 0x80 ? magnitude : -magnitude;
}

function compressALaw(value: number): number {
  const magnitude = Math.min(Math.abs(value), 32767);
  const segment = Math.max(0, 24 - Math.clz32(magnitude));
  return ((value < 0 ? 0 : 0x80) | (segment << 4) | ((magnitude >> (Math.max(segment, 1) + 3)) & 15)) ^ 0x55;
}

// The common size has functions that last, since V8 drops code that it compiled around a closure with that closure.
const getInt16: Get = (view, at, little) => view.getInt16(at, little);
const putInt16: Put = (view, at, value, little) => view.setInt16(at, value, little);

function integerGetter(size: number): Get {
  if (size === 1) return (view, at) => view.getUint8(at) - 128;
  if (size === 2) return getInt16;
  if (size === 4) return (view, at, little) => view.getInt32(at, little);
  return (view, at, little) => {
    let value = view.getInt8(little ? at + size - 1 : at);
    for (let k = 1; k < size; k++) value = value * 256 + view.getUint8(little ? at + size - 1 - k : at + k);
    return value;
  };
}

function integerPutter(size: number): Put {
  if (size === 1) return (view, at, value) => view.setUint8(at, value + 128);
  if (size === 2) return putInt16;
  if (size === 4) return (view, at, value, little) => view.setInt32(at, value, little);
  return (view, at, value, little) => {
    for (let k = 0, rest = value; k < size; k++, rest = Math.floor(rest / 256)) {
      view.setUint8(little ? at + k : at + size - 1 - k, rest & 0xff);
    }
  };
}

/** How a stored value is read and written, and the value that stands for full scale. */
function storage(source: AudioSource): { get: Get; put: Put; fullScale: number } {
  const size = sampleBytes(source);
  if (source.encoding === 'pcm') {
    return { get: integerGetter(size), put: integerPutter(size), fullScale: 2 ** (8 * size - 1) };
  }
  if (source.encoding === 'float') {
    return {
      get: size === 4 ? (view, at, little) => view.getFloat32(at, little) : (v, at, little) => v.getFloat64(at, little),
      put: size === 4 ? (v, at, x, little) => v.setFloat32(at, x, little) : (v, at, x, le) => v.setFloat64(at, x, le),
      fullScale: 1,
    };
  }
  const [expand, compress] = source.encoding === 'mulaw' ? [expandMuLaw, compressMuLaw] : [expandALaw, compressALaw];
  return {
    get: (view, at) => expand(view.getUint8(at)),
    put: (view, at, value) => view.setUint8(at, compress(value)),
    fullScale: 32768,
  };
}

/** Decodes whole frames into the start of each channel. */
export function decodeFrames(source: AudioSource, bytes: Uint8Array, channels: readonly Samples[]): void {
  const { get, fullScale } = storage(source);
  const size = sampleBytes(source);
  const stride = size * channels.length;
  const view = viewOf(bytes);
  const little = !source.bigEndian;
  const scale = 1 / fullScale;
  for (const [c, samples] of channels.entries())
    for (let i = 0, at = c * size; at < bytes.length; i++, at += stride) samples[i] = get(view, at, little) * scale;
}

/** Fills `bytes` with the frames from `start` on, and returns how many samples had to be clamped. */
export function encodeFrames(
  source: AudioSource,
  channels: readonly Samples[],
  start: number,
  bytes: Uint8Array,
): number {
  const { put, fullScale } = storage(source);
  const size = sampleBytes(source);
  const stride = size * channels.length;
  const view = viewOf(bytes);
  const little = !source.bigEndian;
  const isFloat = source.encoding === 'float';
  // A float64 holds 53 bits, so past that depth the largest step would round up to an overflow.
  const steps = source.encoding === 'pcm' ? 2 ** (source.depth - 1) : fullScale;
  const highest = steps - Math.max(1, steps * 2 ** -53);
  const shift = fullScale / steps;
  let clamped = 0;
  for (const [c, samples] of channels.entries()) {
    for (let i = start, at = c * size; at < bytes.length; i++, at += stride) {
      const value = samples[i];
      if (isFloat) put(view, at, value, little);
      else {
        // Math.round branches on the fraction, which no processor can predict in audio.
        const whole = Math.floor(value * steps);
        const step = whole + Number(value * steps - whole >= 0.5);
        put(view, at, Math.max(-steps, Math.min(highest, step)) * shift, little);
        if (Math.abs(value) > 1 + 0.5 / steps + 1e-12) clamped++;
      }
    }
  }
  return clamped;
}
