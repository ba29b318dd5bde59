import zlib from 'node:zlib';

let table: Uint32Array | undefined;

/** The checksum of ZIP and PNG, for Node before 20.15, whose zlib does not offer it. */
export function crc32ByTable(bytes: Uint8Array, previous = 0): number {
  table ??= Uint32Array.from({ length: 256 }, (_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
  let crc = ~previous;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ table[(crc ^ bytes[i]) & 0xff];
  return ~crc >>> 0;
}

export function crc32(bytes: Uint8Array, previous = 0): number {
  return bytes.length === 0 ? previous : (zlib.crc32 ?? crc32ByTable)(bytes, previous);
}
