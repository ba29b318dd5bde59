/** A row of samples as PNG and TIFF store it. What is no whole number of bytes is packed from the highest bit down. */
import { viewOf } from '../samples.js';
import type { SampleType } from './pixels.js';

export function rowBytes(samples: number, { bits }: SampleType): number {
  return Math.ceil((samples * bits) / 8);
}

function fromHalf(half: number): number {
  const [exponent, fraction] = [(half >> 10) & 31, half & 1023];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (half & 0x8000 ? -1 : 1) * (exponent < 31 ? finite : fraction ? Number.NaN : Infinity);
}

function toHalf(value: number): number {
  const size = Math.abs(value);
  const exponent = Math.max(-14, Math.floor(Math.log2(size)));
  // A fraction that rounds up to 2 carries into the exponent by itself.
  return (value < 0 ? 0x8000 : 0) | (((exponent + 14) << 10) + Math.round(size * 2 ** (10 - exponent)));
}

/** Fills `row` from the start of `bytes`. */
export function unpackRow(bytes: Uint8Array, { kind, bits }: SampleType, little: boolean, row: Float64Array): void {
  const view = viewOf(bytes);
  const { length } = row;
  if (kind === 'float') {
    if (bits === 16) for (let i = 0; i < length; i++) row[i] = fromHalf(view.getUint16(2 * i, little));
    else if (bits === 32) for (let i = 0; i < length; i++) row[i] = view.getFloat32(4 * i, little);
    else for (let i = 0; i < length; i++) row[i] = view.getFloat64(8 * i, little);
    return;
  }
  if (bits === 64) {
    for (let i = 0; i < length; i++)
      row[i] = Number(kind === 'int' ? view.getBigInt64(8 * i, little) : view.getBigUint64(8 * i, little));
    return;
  }
  if (bits === 8) row.set(bytes.subarray(0, length));
  else if (bits === 16) for (let i = 0; i < length; i++) row[i] = view.getUint16(2 * i, little);
  else if (bits === 32) for (let i = 0; i < length; i++) row[i] = view.getUint32(4 * i, little);
  else if (bits === 24 && little)
    for (let i = 0; i < length; i++) row[i] = view.getUint16(3 * i, true) + (bytes[3 * i + 2] << 16);
  else {
    for (let i = 0, at = 0, held = 0, count = 0; i < length; i++) {
      for (; count < bits; count += 8) held = held * 256 + bytes[at++];
      count -= bits;
      row[i] = Math.floor(held / (1 << count));
      held -= row[i] * (1 << count);
    }
  }
  const range = 2 ** bits;
  if (kind === 'int') for (let i = 0; i < length; i++) if (2 * row[i] >= range) row[i] -= range;
}

/** The reverse of `unpackRow`, little-endian. Integers must be whole, and are taken modulo their range. */
export function packRow(row: Float64Array, { kind, bits }: SampleType, bytes: Uint8Array): void {
  const view = viewOf(bytes);
  const { length } = row;
  if (kind === 'float') {
    if (bits === 16) for (let i = 0; i < length; i++) view.setUint16(2 * i, toHalf(row[i]), true);
    else if (bits === 32) for (let i = 0; i < length; i++) view.setFloat32(4 * i, row[i], true);
    else for (let i = 0; i < length; i++) view.setFloat64(8 * i, row[i], true);
  } else if (bits === 64) for (let i = 0; i < length; i++) view.setBigUint64(8 * i, BigInt(row[i]), true);
  else if (bits % 8 === 0) {
    for (let i = 0, at = 0; i < length; i++)
      for (let shift = 0; shift < bits; shift += 8) bytes[at++] = row[i] >> shift;
  } else {
    const range = 2 ** bits;
    let [at, held, count] = [0, 0, 0];
    for (let i = 0; i < length; i++) {
      held = held * range + (row[i] < 0 ? row[i] + range : row[i]);
      for (count += bits; count >= 8; held %= 2 ** count) {
        count -= 8;
        bytes[at++] = held / 2 ** count;
      }
    }
    if (count > 0) bytes[at] = held << (8 - count);
  }
}
