/** The fields of binary headers. */

/** ASCII text, bytes, or an unsigned integer as [bytes, value]. */
export type Field = string | Uint8Array | readonly [size: 2 | 4 | 8, value: number];

const MOST_ARGUMENTS = 4096;

export function concat(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** Bytes as text, one character for each. */
export function latin1(bytes: Uint8Array, start?: number, end?: number): string {
  let text = '';
  const part = bytes.subarray(start, end);
  for (let at = 0; at < part.length; at += MOST_ARGUMENTS)
    text += String.fromCharCode(...part.subarray(at, at + MOST_ARGUMENTS));
  return text;
}

/** A little-endian unsigned integer. */
export function uintAt(bytes: Uint8Array, at: number, size: number): number {
  return bytes.subarray(at, at + size).reduceRight((value, byte) => 256 * value + byte, 0);
}

export function pack(fields: readonly Field[], bigEndian = false): Uint8Array<ArrayBuffer> {
  return concat(
    fields.map((field) => {
      if (typeof field === 'string') return Uint8Array.from(field, (mark) => mark.charCodeAt(0));
      if (ArrayBuffer.isView(field)) return field;
      const bytes = Uint8Array.from({ length: field[0] }, (_, k) => Math.floor(field[1] / 256 ** k) % 256);
      return bigEndian ? bytes.reverse() : bytes;
    }),
  );
}
