/** As much of ZIP as NumPy writes: stored or deflated members, and ZIP64. A member is read as a stream. */
import { pipeline, Readable } from 'node:stream';
import { createInflateRaw } from 'node:zlib';
import { DualtreeError, quote } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { ByteSource } from '../byte-source.js';
import { crc32 } from '../crc32.js';
import { checkLimit, LIMITS } from '../limits.js';
import { CENTRAL, END, END64, IN_ZIP64, LOCAL, LOCATOR64 } from './zip.js';

const PIECE = 1 << 20;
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

async function readAt(input: ByteSource, position: number, count: number, signature: string): Promise<Buffer> {
  await input.seek(position);
  const bytes = await input.read(count);
  if (bytes.length < count || !bytes.toString('latin1', 0, 4).startsWith(signature))
    throw damaged('a header is missing');
  return bytes;
}

async function readDirectory(input: ByteSource): Promise<Buffer> {
  const tailStart = Math.max(0, (input.size ?? 0) - 0xffff - 42);
  await input.seek(tailStart);
  const tail = await input.read(Infinity);
  const end = tail.length < 22 ? -1 : tail.lastIndexOf(END, tail.length - 22, 'latin1');
  if (end < 0) throw damaged('its directory is missing');
  let [size, offset] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (end >= 20 && tail.toString('latin1', end - 20, end - 16) === LOCATOR64) {
    const record = await readAt(input, Number(tail.readBigUInt64LE(end - 12)), 56, END64);
    [size, offset] = [Number(record.readBigUInt64LE(40)), Number(record.readBigUInt64LE(48))];
  }
  if (size > LONGEST_DIRECTORY) throw damaged(`its directory claims ${counted(size, 'byte')}`);
  return readAt(input, offset, size, '');
}

/** Sizes and offsets that do not fit in 32 bits stand, in order, in an extra field. */
function widen(values: number[], extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  at -= 4;
  return values.map((value) => {
    if (value !== IN_ZIP64) return value;
    at += 8;
    if (at + 8 > extra.length) throw damaged('a ZIP64 size is missing');
    return Number(extra.readBigUInt64LE(at));
  });
}

/** The arrays of an `.npz`, with sizes that the file can really hold. */
export async function listMembers(input: ByteSource): Promise<Map<string, Member>> {
  const directory = await readDirectory(input);
  const members = new Map<string, Member>();
  let [packed, unpacked] = [0, 0];
  for (let at = 0; at < directory.length; ) {
    const entry = directory.subarray(at);
    if (entry.length < 46 || entry.toString('latin1', 0, 4) !== CENTRAL) throw damaged('its directory is garbled');
    const nameEnd = 46 + entry.readUInt16LE(28);
    const extraEnd = nameEnd + entry.readUInt16LE(30);
    at += extraEnd + entry.readUInt16LE(32);
    const file = entry.toString('utf8', 46, nameEnd);
    if (file === '[Content_Types].xml' || file === 'mimetype') {
      throw new DualtreeError('it is a spreadsheet or another office document. Save it as CSV.');
    }
    if (!file.endsWith('.npy') || file.startsWith('__MACOSX/')) continue;
    const method = entry.readUInt16LE(10);
    if (entry[8] & 1 || (method !== 0 && method !== 8)) {
      throw new DualtreeError(`${quote(file)} is encrypted, or packed otherwise than by numpy.savez_compressed.`);
    }
    const narrow = [24, 20, 42].map((field) => entry.readUInt32LE(field));
    const [size, packedSize, offset] = widen(narrow, entry.subarray(nameEnd, extraEnd));
    packed += packedSize;
    unpacked += size;
    if (packed > (input.size ?? 0) || size > packedSize * (method === 8 ? BEST_RATIO : 1)) {
      throw damaged(`${quote(file)} claims ${counted(size, 'byte')}, more than the file can hold`);
    }
    const name = file.slice(0, -4);
    members.set(name, { name, size, packedSize, deflated: method === 8, crc: entry.readUInt32LE(16), offset });
  }
  checkLimit(unpacked, LIMITS.unpackedBytes, 'unpacked byte', 'Save the arrays in several files.');
  if (members.size === 0) throw new DualtreeError('it is a ZIP archive with no NumPy array in it. Unpack it first.');
  return members;
}

async function* packedPieces(input: ByteSource, member: Member): AsyncGenerator<Buffer> {
  const local = await readAt(input, member.offset, 30, LOCAL);
  const start = member.offset + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
  for (let done = 0; done < member.packedSize; done += PIECE) {
    yield await readAt(input, start + done, Math.min(PIECE, member.packedSize - done), '');
  }
}

function inflated(packed: AsyncIterable<Buffer>): AsyncIterator<Buffer> {
  // Errors reach the reader through the iterator. One may also come after the reader has left, and must not crash.
  const ignore = (): void => {};
  const inflater = createInflateRaw({ chunkSize: 1 << 18 }).on('error', ignore);
  return pipeline(Readable.from(packed, { highWaterMark: 1 }), inflater, ignore)[Symbol.asyncIterator]();
}

/** Lets `use` read one member in order. Its size and checksum are verified as its last byte is read. */
export async function withMember<T>(
  input: ByteSource,
  member: Member,
  use: (bytes: ByteSource) => Promise<T>,
): Promise<T> {
  const packed = packedPieces(input, member);
  const pieces: AsyncIterator<Buffer> = member.deflated ? inflated(packed) : packed;
  let piece: Buffer = Buffer.alloc(0);
  let [crc, total] = [0, 0];
  const pull = async (target: Uint8Array): Promise<number> => {
    if (piece.length === 0 && total < member.size) {
      const next = await pieces.next().catch((error) => {
        throw String(error.code).startsWith('Z_') ? damaged('it cannot be unpacked') : error;
      });
      if (next.done) throw damaged('it is shorter than the directory says');
      piece = next.value;
      total += piece.length;
      crc = crc32(piece, crc);
      if (total > member.size || (total === member.size && crc !== member.crc)) throw damaged('its checksum is wrong');
    }
    const count = piece.copy(target);
    piece = piece.subarray(count);
    return count;
  };
  try {
    const bytes = new ByteSource(pull, member.size);
    return await use(bytes);
  } catch (error) {
    throw error instanceof DualtreeError ? new DualtreeError(`${member.name}: ${error.message}`) : error;
  } finally {
    await pieces.return?.();
    // The inflater reads ahead. Its last read must end before the next member moves the file's position.
    await packed.return(undefined);
  }
}
