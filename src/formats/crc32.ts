/** The checksum of ZIP and PNG: a remainder of polynomials over GF(2), whose highest bit stands for x^0. */
import { nativeZlib } from './zlib.js';

const POLYNOMIAL = 0xedb88320;
const ONE = 0x80000000;

/** `table[256 k + b]` is the remainder of the byte b, followed by k zero bytes. */
let table: Int32Array | undefined;

function timesX(value: number): number {
  return (value >>> 1) ^ (value & 1 ? POLYNOMIAL : 0);
}

function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = ONE, term = b; bit > 0; bit >>>= 1, term = timesX(term)) if (a & bit) product ^= term;
  return product;
}

function makeTable(): Int32Array {
  const remainders = new Int32Array(4 * 256);
  for (let i = 0; i < remainders.length; i++) {
    remainders[i] = i < 256 ? i : remainders[i - 256];
    for (let bit = 0; bit < 8; bit++) remainders[i] = timesX(remainders[i]);
  }
  return remainders;
}

/** Four bytes a step, where there is no zlib. */
export function crc32ByTable(bytes: Uint8Array, previous = 0): number {
  table ??= makeTable();
  const t = table;
  let crc = ~previous;
  let i = 0;
  for (; i + 4 <= bytes.length; i += 4) {
    crc ^= bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24);
    crc = t[768 + (crc & 255)] ^ t[512 + ((crc >>> 8) & 255)] ^ t[256 + ((crc >>> 16) & 255)] ^ t[crc >>> 24];
  }
  for (; i < bytes.length; i++) crc = (crc >>> 8) ^ t[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}

export function crc32(bytes: Uint8Array, previous = 0): number {
  return bytes.length === 0 ? previous : (nativeZlib()?.crc32 ?? crc32ByTable)(bytes, previous);
}

/** The checksum of parts that follow each other: each part of n bytes multiplies what came before by x^(8 n). */
export function joinCrc32(parts: readonly { crc: number; size: number }[]): number {
  let joined = 0;
  for (const { crc, size } of parts) {
    for (let n = size, power = ONE >>> 8; n > 0; n = Math.floor(n / 2), power = multiply(power, power))
      if (n % 2 === 1) joined = multiply(joined, power);
    joined ^= crc;
  }
  return joined >>> 0;
}
