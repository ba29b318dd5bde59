/** The lossless codes of PNG and TIFF. No decoder gives more than `room` bytes, whatever the data says. */
import { unzlibSync, zlibSync } from 'fflate';
import { viewOf } from '../samples.js';
import { nativeZlib } from '../zlib.js';
import { damaged, isOutOfMemory } from './pixels.js';

/** The most bytes that one byte of deflate stands for. */
export const DEFLATE_RATIO = 1032;

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  // So many bytes keep both sums within 31 bits.
  for (let start = 0; start < bytes.length; start += 3800) {
    for (let i = start, end = Math.min(bytes.length, start + 3800); i < end; i++) {
      low = (low + bytes[i]) | 0;
      high = (high + low) | 0;
    }
    low %= 65521;
    high %= 65521;
  }
  return high * 65536 + low;
}

export function inflate(packed: Uint8Array, room: number): Uint8Array {
  const size = Math.min(room, DEFLATE_RATIO * packed.length);
  const zlib = nativeZlib();
  try {
    if (zlib) return zlib.inflateSync(packed, { maxOutputLength: size, chunkSize: size + 64 });
    const bytes = unzlibSync(packed, { out: new Uint8Array(size) });
    // fflate does not look at the checksum, which padding may follow.
    const [sum, view] = [adler32(bytes), viewOf(packed)];
    for (let at = packed.length - 4; at >= 2; at--) if (view.getUint32(at) === sum) return bytes;
  } catch (error) {
    if (isOutOfMemory(error)) throw error;
  }
  throw damaged('its compressed data cannot be unpacked');
}

/** Higher levels take several times as long on a photograph, and gain a few parts in a hundred. */
export function deflate(bytes: Uint8Array): Uint8Array {
  // The copy lets go of the slack in the compressor's buffer.
  return new Uint8Array((nativeZlib()?.deflateSync ?? zlibSync)(bytes, { level: 3 }));
}

/** TIFF 6.0, section 9. */
export function unpackBits(packed: Uint8Array, room: number): Uint8Array {
  const out = new Uint8Array(room);
  let length = 0;
  for (let at = 0; at < packed.length - 1 && length < room; ) {
    const count = packed[at++];
    if (count < 128) {
      const literal = packed.subarray(at, at + Math.min(count + 1, room - length));
      out.set(literal, length);
      length += literal.length;
      at += count + 1;
    } else if (count > 128) {
      out.fill(packed[at++], length, length + 257 - count);
      length += 257 - count;
    }
  }
  return out.subarray(0, length);
}

const [CLEAR, END, FIRST_STRING, CODES] = [256, 257, 258, 4096];

/** TIFF 6.0, section 13. A string of the table is a stretch of the output so far. */
export function unpackLzw(packed: Uint8Array, room: number): Uint8Array {
  const out = new Uint8Array(room);
  // Before TIFF 6.0, codes were packed from the lowest bit up, and grew one code later.
  const early = packed[0] === 0 && packed[1] & 1 ? 0 : 1;
  // The string of code k runs from starts[k] to starts[k + 1], inclusive.
  const starts = new Uint32Array(CODES + 1);
  let [length, next, width, held, count] = [0, FIRST_STRING, 9, 0, 0];
  for (let at = 0; length < room; ) {
    for (; count < width && at < packed.length; count += 8)
      held = early ? (held << 8) | packed[at++] : held | (packed[at++] << count);
    if (count < width) break;
    count -= width;
    const code = (early ? held >> count : held) & ((1 << width) - 1);
    if (!early) held >>= width;
    if (code === END) break;
    if (code === CLEAR) {
      next = FIRST_STRING;
      width = 9;
      continue;
    }
    if (code >= next) throw damaged('its compressed data cannot be unpacked');
    if (next <= CODES) starts[next++] = length;
    if (code < CLEAR) out[length++] = code;
    else for (let from = starts[code], last = starts[code + 1]; from <= last; ) out[length++] = out[from++];
    if (next + early > 1 << width && width < 12) width++;
  }
  return out.subarray(0, length);
}
