/** Writes a ZIP archive of stored members, as `numpy.savez` does, without holding a member in memory. */

import type { Output } from '../../io/output.js';
import { crc32 } from '../crc32.js';
import { type Field, pack } from '../fields.js';

export const LOCAL = 'PK\x03\x04';
export const CENTRAL = 'PK\x01\x02';
export const END = 'PK\x05\x06';
export const END64 = 'PK\x06\x06';
export const LOCATOR64 = 'PK\x06\x07';
export const IN_ZIP64 = 0xffffffff;
const DESCRIPTOR = 'PK\x07\x08';
const CHECKSUM_FOLLOWS = 8;
const VERSION_WITH_ZIP64 = 45;
/** 1 January 1980. With a fixed date, the same coefficients give the same bytes. */
const DATE = 0x21;

export interface NewMember {
  name: string;
  size: number;
  pieces: Iterable<Uint8Array>;
}

/** `wideFrom` is the size or offset from which ZIP64 is used. */
export async function writeZip(output: Output, members: Iterable<NewMember>, wideFrom = IN_ZIP64): Promise<void> {
  const directory: Buffer[] = [];
  let position = 0;
  const append = (bytes: Uint8Array): Promise<void> => {
    position += bytes.length;
    return output.write(bytes);
  };
  for (const { name, size, pieces } of members) {
    const offset = position;
    const wide = Math.max(size, offset) >= wideFrom;
    const narrow = (value: number): Field => [4, wide ? IN_ZIP64 : value];
    const extra = (...values: number[]): Buffer =>
      pack(wide ? [[2, 1], [2, 8 * values.length], ...values.map((value): Field => [8, value])] : []);
    const description = (crc: number, extraField: Buffer): Field[] => [
      [2, VERSION_WITH_ZIP64],
      [2, output.seekable ? 0 : CHECKSUM_FOLLOWS],
      new Uint8Array(4), // The method, "stored", and the time of day.
      [2, DATE],
      [4, crc],
      narrow(size),
      narrow(size),
      [2, name.length],
      [2, extraField.length],
    ];
    const local = (crc: number): Buffer =>
      pack([LOCAL, ...description(crc, extra(size, size)), name, extra(size, size)]);
    await append(local(0));
    let crc = 0;
    for (const piece of pieces) {
      crc = crc32(piece, crc);
      await append(piece);
    }
    if (output.seekable) await output.write(local(crc), offset);
    else await append(pack([DESCRIPTOR, [4, crc], [wide ? 8 : 4, size], [wide ? 8 : 4, size]]));
    const places = extra(size, size, offset);
    // No comment, the first disk, and no attributes.
    const blanks = new Uint8Array(10);
    directory.push(
      pack([CENTRAL, [2, VERSION_WITH_ZIP64], ...description(crc, places), blanks, narrow(offset), name, places]),
    );
  }
  const start = position;
  await append(Buffer.concat(directory));
  const [count, size] = [directory.length, position - start];
  if (start >= wideFrom) {
    const versions: Field[] = [
      [2, VERSION_WITH_ZIP64],
      [2, VERSION_WITH_ZIP64],
    ];
    const record: Field[] = [END64, [8, 44], ...versions, [8, 0], [8, count], [8, count], [8, size], [8, start]];
    await append(pack([...record, LOCATOR64, [4, 0], [8, position], [4, 1]]));
  }
  await append(pack([END, [4, 0], [2, count], [2, count], [4, size], [4, Math.min(start, IN_ZIP64)], [2, 0]]));
}
