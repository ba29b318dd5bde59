/** Bytes from memory, a file or a pipe, read in order into the caller's buffers. */
import { DualtreeError } from '../core/errors.js';
import { counted } from '../core/format.js';
import { checkLimit, LIMITS } from './limits.js';

/** Fills the start of `target` from `position`, and returns how many bytes came: 0 at the end. */
export type Pull = (target: Uint8Array, position: number) => Promise<number>;

const LARGEST_READ = 1 << 26;
const PIECE = 1 << 20;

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
    /** Where another program can open the same bytes, if it can. */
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

  /** @internal Up to `count` bytes. Memory follows what is really there, whatever a header claimed. */
  async read(count: number): Promise<Buffer> {
    const known = this.size === undefined ? PIECE : Math.max(0, this.size - this.position);
    const pieces: Buffer[] = [];
    for (let left = count; ; ) {
      const piece = Buffer.allocUnsafe(Math.min(left, known));
      const got = await this.readInto(piece);
      pieces.push(piece.subarray(0, got));
      left -= got;
      if (left === 0 || got < piece.length || this.size !== undefined) break;
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }

  /** @internal Up to `count` bytes, which stay to be read. */
  async peek(count: number): Promise<Buffer> {
    const bytes = await this.read(count);
    this.ahead = Buffer.concat([bytes, this.ahead]);
    this.position -= bytes.length;
    return bytes;
  }

  /** Moves to a position: any in a file, and a later one in a pipe. */
  async seek(position: number): Promise<void> {
    if (this.size !== undefined) {
      this.ahead = new Uint8Array(0);
      this.position = Math.min(position, this.size);
      return;
    }
    const scrap = Buffer.allocUnsafe(Math.min(PIECE, Math.max(0, position - this.position)));
    while (this.position < position && (await this.readInto(scrap.subarray(0, position - this.position))) > 0);
  }
}

export function fromBytes(bytes: Uint8Array): ByteSource {
  return new ByteSource(async (target, position) => {
    const piece = bytes.subarray(position, position + target.length);
    target.set(piece);
    return piece.length;
  }, bytes.length);
}

/** @internal All of an input that has to be parsed whole. */
export async function readAll(source: ByteSource, limit: number, fix: string): Promise<Buffer> {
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
