/** As much of ZIP as NumPy writes: stored or deflated members, and ZIP64. A member is read as a stream. */
import { DualtreeError, quote } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { ByteSource, fromPieces } from '../byte-source.js';
import { crc32, joinCrc32 } from '../crc32.js';
import { latin1, uintAt } from '../fields.js';
import { checkLimit, LIMITS } from '../limits.js';
import { InflateError, inflate } from '../zlib.js';
import { CENTRAL, END, END64, IN_ZIP64, LOCAL, LOCATOR64 } from './zip.js';

const PACKED_PIECE = 1 << 17;
const LONGEST_DIRECTORY = 1 << 24;
/** Deflate spends at least two bits on a run of 258 bytes. */
const BEST_RATIO = 1032;

export interface Member {
  /** Without `.npy`. */
  name: string;
  size: number;
  packedSize: number;
  deflated: boolean;
  crc: number;
  offset: number;
}

function damaged(what: string): DualtreeError {
  return new DualtreeError(`the archive is damaged or cut short: ${what}.`);
}

async function readAt(input: ByteSource, position: number, count: number, signature: string): Promise<Uint8Array> {
  const bytes = await input.slice(position).read(count);
  if (bytes.length < count || !latin1(bytes, 0, 4).startsWith(signature)) throw damaged('a header is missing');
  return bytes;
}

async function readDirectory(input: ByteSource): Promise<Uint8Array> {
  const tailStart = Math.max(0, (input.size ?? 0) - 0xffff - 42);
  const tail = await input.slice(tailStart).read(Infinity);
  const end = tail.length < 22 ? -1 : latin1(tail).lastIndexOf(END, tail.length - 22);
  if (end < 0) throw damaged('its directory is missing');
  let [size, offset] = [uintAt(tail, end + 12, 4), uintAt(tail, end + 16, 4)];
  if (end >= 20 && latin1(tail, end - 20, end - 16) === LOCATOR64) {
    const record = await readAt(input, uintAt(tail, end - 12, 8), 56, END64);
    [size, offset] = [uintAt(record, 40, 8), uintAt(record, 48, 8)];
  }
  if (size > LONGEST_DIRECTORY) throw damaged(`its directory claims ${counted(size, 'byte')}`);
  return readAt(input, offset, size, '');
}

/** Sizes and offsets that do not fit in 32 bits stand, in order, in an extra field. */
function widen(values: number[], extra: Uint8Array): number[] {
  let at = 0;
  while (at + 4 <= extra.length && uintAt(extra, at, 2) !== 1) at += 4 + uintAt(extra, at + 2, 2);
  at -= 4;
  return values.map((value) => {
    if (value !== IN_ZIP64) return value;
    at += 8;
    if (at + 8 > extra.length) throw damaged('a ZIP64 size is missing');
    return uintAt(extra, at, 8);
  });
}

/** The arrays of an `.npz`, with sizes that the file can really hold. */
export async function listMembers(input: ByteSource): Promise<Map<string, Member>> {
  const directory = await readDirectory(input);
  const members = new Map<string, Member>();
  let [packed, unpacked] = [0, 0];
  for (let at = 0; at < directory.length; ) {
    const entry = directory.subarray(at);
    if (entry.length < 46 || latin1(entry, 0, 4) !== CENTRAL) throw damaged('its directory is garbled');
    const nameEnd = 46 + uintAt(entry, 28, 2);
    const extraEnd = nameEnd + uintAt(entry, 30, 2);
    at += extraEnd + uintAt(entry, 32, 2);
    const file = new TextDecoder().decode(entry.subarray(46, nameEnd));
    if (file === '[Content_Types].xml' || file === 'mimetype') {
      throw new DualtreeError('it is a spreadsheet or another office document. Save it as CSV.');
    }
    if (!file.endsWith('.npy') || file.startsWith('__MACOSX/')) continue;
    const method = uintAt(entry, 10, 2);
    if (entry[8] & 1 || (method !== 0 && method !== 8)) {
      throw new DualtreeError(`${quote(file)} is encrypted, or packed otherwise than by numpy.savez_compressed.`);
    }
    const narrow = [24, 20, 42].map((field) => uintAt(entry, field, 4));
    const [size, packedSize, offset] = widen(narrow, entry.subarray(nameEnd, extraEnd));
    packed += packedSize;
    // The file's own size bounds what is stored.
    if (method === 8) unpacked += size;
    if (packed > (input.size ?? 0) || size > packedSize * (method === 8 ? BEST_RATIO : 1)) {
      throw damaged(`${quote(file)} claims ${counted(size, 'byte')}, more than the file can hold`);
    }
    const name = file.slice(0, -4);
    members.set(name, { name, size, packedSize, deflated: method === 8, crc: uintAt(entry, 16, 4), offset });
  }
  checkLimit(unpacked, LIMITS.unpackedBytes, 'unpacked byte', 'Save the arrays in several files.');
  if (members.size === 0) throw new DualtreeError('it is a ZIP archive with no NumPy array in it. Unpack it first.');
  return members;
}

async function* unpack(packed: ByteSource): AsyncGenerator<Uint8Array> {
  try {
    yield* inflate(packed.pieces(PACKED_PIECE));
  } catch (error) {
    throw error instanceof InflateError ? damaged('it cannot be unpacked') : error;
  }
}

/**
 * A member as parts of these sizes, which can be read side by side, each in order. The checksum is verified as the
 * last byte of them all is read.
 */
export async function openParts(input: ByteSource, member: Member, sizes: readonly number[]): Promise<ByteSource[]> {
  const local = await readAt(input, member.offset, 30, LOCAL);
  const first = member.offset + 30 + uintAt(local, 26, 2) + uintAt(local, 28, 2);
  const packed = input.slice(first, first + member.packedSize);
  const parts = sizes.map((size) => ({ size, crc: 0 }));
  let unread = member.size;
  let end = 0;
  return parts.map((part) => {
    const content = member.deflated ? fromPieces(unpack(packed.slice(0))) : packed.slice(0);
    const start = end;
    end += part.size;
    const pull = async (target: Uint8Array, position: number): Promise<number> => {
      if (position >= part.size) return 0;
      // Deflate has no way into the middle of a stream, so there a seek unpacks all that lies before.
      await content.seek(start + position);
      const count = await content.readInto(target.subarray(0, part.size - position));
      if (count === 0) throw damaged('it is shorter than the directory says');
      part.crc = crc32(target.subarray(0, count), part.crc);
      unread -= count;
      if (unread === 0 && joinCrc32(parts) !== member.crc) throw damaged('its checksum is wrong');
      return count;
    };
    return new ByteSource(pull, part.size, content.close);
  });
}

/** Runs a step of reading a member, so that whatever is wrong with it is told under its name. */
export function inMember<T>({ name }: Member, step: () => Promise<T>): Promise<T> {
  return step().catch((error) => {
    throw error instanceof DualtreeError ? new DualtreeError(`${name}: ${error.message}`) : error;
  });
}

/** Lets `use` read the start of a member, which no checksum vouches for. */
export function peekMember<T>(input: ByteSource, member: Member, use: (bytes: ByteSource) => Promise<T>): Promise<T> {
  return inMember(member, async () => {
    const [bytes] = await openParts(input, member, [member.size]);
    return use(bytes).finally(bytes.close);
  });
}

/** Lets `use` read one member in order, and verifies its size and checksum. */
export function withMember<T>(input: ByteSource, member: Member, use: (bytes: ByteSource) => Promise<T>): Promise<T> {
  return peekMember(input, member, async (bytes) => {
    const result = await use(bytes);
    for await (const _ of bytes.pieces());
    return result;
  });
}
