/** One field of a binary header: ASCII text, bytes, or an unsigned integer as [bytes, value]. */
export type Field = string | Uint8Array | readonly [size: 2 | 4 | 8, value: number];

export function pack(fields: readonly Field[], bigEndian = false): Buffer {
  return Buffer.concat(
    fields.map((field) => {
      if (typeof field === 'string') return Buffer.from(field, 'latin1');
      if (field instanceof Uint8Array) return field;
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(field[1]));
      return bigEndian ? bytes.subarray(0, field[0]).reverse() : bytes.subarray(0, field[0]);
    }),
  );
}
