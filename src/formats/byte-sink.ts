/** Where bytes are written: a file, a pipe or memory. */
import { concat } from './fields.js';

export interface ByteSink {
  /** False for a pipe or a device, where what is written cannot be revised. */
  readonly seekable: boolean;
  /** Appends, or writes at `position` if seekable. The bytes may be reused once the promise settles. */
  write(bytes: Uint8Array, position?: number): Promise<void>;
}

export async function writePieces(
  sink: ByteSink,
  pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<void> {
  for await (const piece of pieces) await sink.write(piece);
}

/** All that `produce` writes, as a file would hold it. */
export async function toBytes(produce: (sink: ByteSink) => Promise<unknown>): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: { bytes: Uint8Array; position: number }[] = [];
  let appended = 0;
  let size = 0;
  await produce({
    seekable: true,
    async write(bytes, position) {
      pieces.push({ bytes: concat([bytes]), position: position ?? appended });
      size = Math.max(size, (position ?? appended) + bytes.length);
      if (position === undefined) appended += bytes.length;
    },
  });
  const whole = new Uint8Array(size);
  for (const { bytes, position } of pieces) whole.set(bytes, position);
  return whole;
}
