/** Bytes from memory, a file or a pipe, read in order into the caller's buffers. */
import { DualtreeError, quote } from '../core/errors.js';
import { counted } from '../core/format.js';
import { concat } from './fields.js';
import { checkLimit, LIMITS } from './limits.js';

/** Fills the start of `target` from `position`, and returns how many bytes came: 0 at the end. */
export type Pull = (target: Uint8Array, position: number) => Promise<number>;

const LARGEST_READ = 1 << 26;
const PIECE = 1 << 20;
/** What is looked at in a pipe has to be held until it is read. */
const LONGEST_PREVIEW = 1 << 22;

export class ByteSource {
  /** How many bytes have been consumed. */
  position = 0;
  /** Bytes after `position` that `peek` has already pulled. */
  private ahead: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly pull: Pull,
    /** Undefined for a pipe, which can only be read in order. */
    readonly size: number | undefined,
    readonly close: () => Promise<void> = async () => {},
    /** The name under which a file was opened. */
    readonly path?: string,
  ) {}

  /** Fills `target`, and returns the count, which falls short only at the end. With `least`, it waits for no more. */
  async readInto(target: Uint8Array, least = target.length): Promise<number> {
    let done = Math.min(this.ahead.length, target.length);
    target.set(this.ahead.subarray(0, done));
    this.ahead = this.ahead.subarray(done);
    while (done < least) {
      const count = await this.pull(target.subarray(done, done + LARGEST_READ), this.position + done);
      if (count === 0) break;
      done += count;
    }
    this.position += done;
    return done;
  }

  /** Up to `count` bytes. Memory follows what is really there, whatever a header claimed. */
  async read(count: number): Promise<Uint8Array> {
    const known = this.size === undefined ? PIECE : Math.max(0, this.size - this.position);
    const pieces: Uint8Array[] = [];
    for (let left = count; ; ) {
      const piece = new Uint8Array(Math.min(left, known));
      const got = await this.readInto(piece);
      pieces.push(piece.subarray(0, got));
      left -= got;
      if (left === 0 || got < piece.length || this.size !== undefined) break;
    }
    return pieces.length === 1 ? pieces[0] : concat(pieces);
  }

  /** Up to `count` bytes, which stay to be read. */
  async peek(count: number): Promise<Uint8Array> {
    if (count > this.ahead.length) {
      this.ahead = await this.read(count);
      this.position -= this.ahead.length;
    }
    return this.ahead.subarray(0, count);
  }

  /** The rest, in new arrays. */
  async *pieces(size = PIECE): AsyncGenerator<Uint8Array> {
    for (let piece = await this.read(size); piece.length > 0; piece = await this.read(size)) yield piece;
  }

  /** A stretch of a file, with a position of its own. */
  slice(start: number, end = Infinity): ByteSource {
    const size = Math.max(0, Math.min(end, this.size ?? 0) - start);
    const pull: Pull = async (target, at) => (at < size ? this.pull(target.subarray(0, size - at), start + at) : 0);
    return new ByteSource(pull, size);
  }

  /** The bytes from here on, which stay to be read. Of a pipe, it shows the first few megabytes. */
  preview(): ByteSource {
    if (this.size !== undefined) return this.slice(this.position);
    return new ByteSource(async (target, at) => {
      const piece = (await this.peek(Math.min(at + target.length, LONGEST_PREVIEW))).subarray(at);
      target.set(piece);
      return piece.length;
    }, undefined);
  }

  /** Moves to a position: any in a file, and a later one in a pipe. */
  async seek(position: number): Promise<void> {
    if (this.size !== undefined) {
      this.ahead = new Uint8Array(0);
      this.position = Math.min(position, this.size);
      return;
    }
    const scrap = new Uint8Array(Math.min(PIECE, Math.max(0, position - this.position)));
    while (this.position < position && (await this.readInto(scrap.subarray(0, position - this.position))) > 0);
  }
}

/** The whole of a file, as `fetch`, a `File` or `readFile` gives it. */
export type Bytes = Uint8Array | ArrayBuffer;

export function fromBytes(given: Bytes): ByteSource {
  // By their tags, since an array from another realm fails `instanceof`.
  const tag = given?.[Symbol.toStringTag];
  if (tag !== 'Uint8Array' && tag !== 'ArrayBuffer')
    throw new DualtreeError(
      `Expected the bytes of a file as a Uint8Array or an ArrayBuffer, not ${quote(given)}. ` +
        'Of a File or a Response, give await file.arrayBuffer().',
    );
  const bytes = ArrayBuffer.isView(given) ? given : new Uint8Array(given);
  return new ByteSource(async (target, position) => {
    const piece = bytes.subarray(position, position + target.length);
    target.set(piece);
    return piece.length;
  }, bytes.length);
}

/** A pipe of these pieces. */
export function fromPieces(pieces: AsyncIterator<Uint8Array>): ByteSource {
  let piece: Uint8Array = new Uint8Array(0);
  const pull: Pull = async (target) => {
    while (piece.length === 0) {
      const { done, value } = await pieces.next();
      if (done) return 0;
      piece = value;
    }
    const count = Math.min(piece.length, target.length);
    target.set(piece.subarray(0, count));
    piece = piece.subarray(count);
    return count;
  };
  return new ByteSource(pull, undefined, async () => void (await pieces.return?.()));
}

/** All of an input that has to be parsed whole. */
export async function readAll(source: ByteSource, limit: number, fix: string): Promise<Uint8Array> {
  checkLimit(source.size ?? 0, limit, 'byte', fix);
  const bytes = await source.read(limit + 1);
  if (bytes.length > limit) throw new DualtreeError(`it is longer than the limit of ${counted(limit, 'byte')}. ${fix}`);
  return bytes;
}

/** The input itself if it is a file, or else all of the pipe in memory, for formats that need their size or seeking. */
export async function seekable(source: ByteSource): Promise<ByteSource> {
  if (source.size !== undefined) return source;
  return fromBytes(await readAll(source, LIMITS.wholeFileBytes, 'Give it as a file, not through a pipe.'));
}
