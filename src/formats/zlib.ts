/** Deflate. Where the runtime has Node's zlib, that does the work, at several times the speed of JavaScript. */
import type * as Zlib from 'node:zlib';

/** Deflate can swell a piece a thousandfold, and fflate returns all of it at once. */
const PORTABLE_PIECE = 1 << 13;

/** A stream that is not deflate. */
export class InflateError extends Error {}

/** Asked for and not imported, so that a bundler has nothing to resolve. Node offers it from 20.16 on. */
export function nativeZlib(): typeof Zlib | undefined {
  return globalThis.process?.getBuiltinModule?.('zlib');
}

export async function* inflatePortably(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { Inflate } = await import('fflate');
  const ready: Uint8Array[] = [];
  const inflater = new Inflate((piece) => ready.push(piece));
  for await (const piece of packed) {
    for (let at = 0; at < piece.length; at += PORTABLE_PIECE) {
      try {
        inflater.push(piece.subarray(at, at + PORTABLE_PIECE));
      } catch {
        throw new InflateError();
      }
      yield* ready.splice(0);
    }
  }
}

async function* inflateNatively(zlib: typeof Zlib, packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // Errors reach the reader through the iterator. One may also come after the reader has left, and must not crash.
  const inflater = zlib.createInflateRaw({ chunkSize: 1 << 17 }).on('error', () => {});
  const feed = async (): Promise<void> => {
    for await (const piece of packed) {
      if (inflater.destroyed) return;
      await new Promise((done) => inflater.write(piece, done));
    }
    inflater.end();
  };
  feed().catch((error) => inflater.destroy(error));
  try {
    yield* inflater;
  } catch (error) {
    throw String((error as { code?: string }).code).startsWith('Z_') ? new InflateError() : error;
  }
}

/** Unpacks a raw deflate stream, piece by piece. */
export function inflate(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const zlib = nativeZlib();
  return zlib ? inflateNatively(zlib, packed) : inflatePortably(packed);
}
