/** Writes a ZIP archive of stored members, as `numpy.savez` does, without holding a member in memory. */
import type { ByteSink } from '../byte-sink.js';
import { crc32, joinCrc32 } from '../crc32.js';
import { concat, type Field, pack } from '../fields.js';

export const LOCAL = 'PK\x03\x04';
export const CENTRAL = 'PK\x01\x02';
export const END = 'PK\x05\x06';
export const END64 = 'PK\x06\x06';
export const LOCATOR64 = 'PK\x06\x07';
export const IN_ZIP64 = 0xffffffff;
const DESCRIPTOR = 'PK\x07\x08';
const CHECKSUM_FOLLOWS = 8;
const VERSION_WITH_ZIP64: Field = [2, 45];
/** 1 January 1980. With a fixed date, the same coefficients give the same bytes. */
const DATE = 0x21;

export interface NewMember {
  name: string;
  size: number;
  pieces: Iterable<Uint8Array>;
}

/** A stretch of a member, which is written in order. */
export interface Part {
  readonly size: number;
  written: number;
  crc: number;
  write(bytes: Uint8Array): Promise<void>;
}

interface Entry {
  name: string;
  size: number;
  offset: number;
  /** Whether its sizes stand in a ZIP64 field. */
  wide: boolean;
  parts: Part[];
}

export class ZipWriter {
  private readonly entries: Entry[] = [];
  /** The end of all that is written or reserved. */
  private end = 0;

  /** `wideFrom` is the size or offset from which ZIP64 is used. */
  constructor(
    private readonly sink: ByteSink,
    private readonly wideFrom = IN_ZIP64,
  ) {}

  /** Makes room for a member. In a seekable sink, the parts of all members can then be written side by side. */
  reserve(name: string, sizes: readonly number[]): Part[] {
    const size = sizes.reduce((sum, part) => sum + part, 0);
    const entry: Entry = { name, size, offset: this.end, wide: Math.max(size, this.end) >= this.wideFrom, parts: [] };
    this.entries.push(entry);
    this.end += this.localHeader(entry).length;
    entry.parts = sizes.map((partSize) => this.nextPart(partSize));
    return entry.parts;
  }

  async add({ name, size, pieces }: NewMember): Promise<void> {
    const [part] = this.reserve(name, [size]);
    const entry = this.entries[this.entries.length - 1];
    if (!this.sink.seekable) await this.sink.write(this.localHeader(entry));
    for (const piece of pieces) await part.write(piece);
    const sizeField: Field = [entry.wide ? 8 : 4, size];
    if (!this.sink.seekable) await this.append(pack([DESCRIPTOR, [4, part.crc], sizeField, sizeField]));
  }

  /** Writes what had to wait for the checksums. */
  async finish(): Promise<void> {
    for (const entry of this.entries) {
      if (entry.parts.some(({ size, written }) => written !== size))
        throw new Error(`${entry.name} does not have the size that was reserved for it.`);
      if (this.sink.seekable) await this.sink.write(this.localHeader(entry), entry.offset);
    }
    const start = this.end;
    await this.append(concat(this.entries.map((entry) => this.centralHeader(entry))));
    const [count, size] = [this.entries.length, this.end - start];
    if (start >= this.wideFrom) {
      const versions = [VERSION_WITH_ZIP64, VERSION_WITH_ZIP64];
      const record: Field[] = [END64, [8, 44], ...versions, [8, 0], [8, count], [8, count], [8, size], [8, start]];
      await this.append(pack([...record, LOCATOR64, [4, 0], [8, this.end], [4, 1]]));
    }
    await this.append(pack([END, [4, 0], [2, count], [2, count], [4, size], [4, Math.min(start, IN_ZIP64)], [2, 0]]));
  }

  private nextPart(size: number): Part {
    const { sink, end: start } = this;
    this.end += size;
    return {
      size,
      written: 0,
      crc: 0,
      write(bytes) {
        const position = start + this.written;
        this.written += bytes.length;
        this.crc = crc32(bytes, this.crc);
        return sink.write(bytes, sink.seekable ? position : undefined);
      },
    };
  }

  private append(bytes: Uint8Array): Promise<void> {
    return this.nextPart(bytes.length).write(bytes);
  }

  /** What both headers say. `values` are those that the header's ZIP64 field would hold. */
  private describe({ name, size, wide, parts }: Entry, values: number[]): { fields: Field[]; extra: Uint8Array } {
    const extra = pack(wide ? [[2, 1], [2, 8 * values.length], ...values.map((value): Field => [8, value])] : []);
    const fields: Field[] = [
      VERSION_WITH_ZIP64,
      [2, this.sink.seekable ? 0 : CHECKSUM_FOLLOWS],
      new Uint8Array(4), // The method, "stored", and the time of day.
      [2, DATE],
      [4, joinCrc32(parts)],
      [4, wide ? IN_ZIP64 : size],
      [4, wide ? IN_ZIP64 : size],
      [2, name.length],
      [2, extra.length],
    ];
    return { fields, extra };
  }

  private localHeader(entry: Entry): Uint8Array {
    const { fields, extra } = this.describe(entry, [entry.size, entry.size]);
    return pack([LOCAL, ...fields, entry.name, extra]);
  }

  private centralHeader(entry: Entry): Uint8Array {
    const { name, size, offset, wide } = entry;
    const { fields, extra } = this.describe(entry, [size, size, offset]);
    // No comment, the first disk, and no attributes.
    const blanks = new Uint8Array(10);
    return pack([CENTRAL, VERSION_WITH_ZIP64, ...fields, blanks, [4, wide ? IN_ZIP64 : offset], name, extra]);
  }
}

export async function writeZip(sink: ByteSink, members: Iterable<NewMember>, wideFrom?: number): Promise<void> {
  const zip = new ZipWriter(sink, wideFrom);
  for (const member of members) await zip.add(member);
  await zip.finish();
}
