/**
 * The coefficients of a long recording, frame by frame. An array holds one channel after the other, and a frame has
 * a little of every channel and level, so each channel of each array is a part with a position of its own.
 */
import { firstNonFinite } from '../../core/input.js';
import { allocate, type Samples } from '../../core/signal.js';
import type { Frame } from '../../stream/types.js';
import type { Plan } from '../../transform/types.js';
import type { ByteSink } from '../byte-sink.js';
import type { ByteSource } from '../byte-source.js';
import { readNumbers } from '../numpy/npy.js';
import { inMember, openParts } from '../numpy/unzip.js';
import { type Part, ZipWriter } from '../numpy/zip.js';
import type { Source } from '../types.js';
import { type Archive, notFinite, type StoredStack } from './archive.js';
import { stacksOf, storageOf } from './layout.js';
import { metaMember, metaOf } from './meta.js';

/** Each channel of a deflated array is reached by unpacking all before it, so the work grows as their square. */
const MOST_DEFLATED_CHANNELS = 8;

/**
 * Writes a frame for each channel at a time into a seekable sink. `source` is stored last, when it is complete.
 * The bytes are those that `coefficientMembers` gives for the same coefficients.
 */
export async function writeFrames(
  sink: ByteSink,
  { plan, names, source }: { plan: Plan; names: readonly string[]; source: Source },
  frames: AsyncIterable<readonly Frame[]>,
): Promise<void> {
  const zip = new ZipWriter(sink);
  const arrays: Part[][] = [];
  for (const stack of stacksOf(plan, names.length)) {
    const { header, channelSize } = storageOf(stack, plan.precision);
    const [start, ...channels] = zip.reserve(`${stack.name}.npy`, [header.length, ...names.map(() => channelSize)]);
    await start.write(header);
    arrays.push(channels);
  }
  // One frame is written while the next is computed.
  let writing: Promise<PromiseSettledResult<void>[]> = Promise.resolve([]);
  const written = async (): Promise<void> => {
    for (const result of await writing) if (result.status === 'rejected') throw result.reason;
  };
  try {
    for await (const step of frames) {
      await written();
      writing = Promise.allSettled(
        step.flatMap(({ lowpass, highpasses }, c) =>
          [lowpass, ...highpasses].map((band, k) =>
            arrays[k][c].write(new Uint8Array(band.buffer, band.byteOffset, band.byteLength)),
          ),
        ),
      );
    }
  } finally {
    await written();
  }
  await zip.add(metaMember(metaOf(plan, names, source)));
  await zip.finish();
}

/** Whether the arrays lie so that `readFrames` can walk them. */
export function liesInOrder({ plan, names, stacks }: Archive): boolean {
  const tooDeep = names.length > MOST_DEFLATED_CHANNELS && stacks.some(({ member }) => member.deflated);
  return plan.shape.length === 1 && !tooDeep && !stacks.some(({ header }) => header.fortran);
}

/** Reads one channel of one array, up to the coefficient `end`. The next call overwrites what it returns. */
type BandReader = (end: number) => Promise<Samples>;

function bandReader(part: ByteSource, stack: StoredStack, channel: number, steps: number): BandReader {
  const [length] = stack.extent;
  const parts = stack.header.dtype.kind === 'c' ? 2 : 1;
  const capacity = Math.ceil(length / steps) + 1;
  const numbers = allocate(capacity * parts) as Float64Array;
  const pairs = stack.complex && parts === 1 ? allocate(2 * capacity) : undefined;
  let done = 0;
  return (end) =>
    inMember(stack.member, async () => {
      const values = numbers.subarray(0, (end - done) * parts);
      await readNumbers(part, stack.header.dtype, values);
      const bad = firstNonFinite(values);
      if (bad >= 0) throw notFinite(stack, values[bad], channel * length + done + Math.floor(bad / parts));
      done = end;
      if (!pairs) return values;
      for (let i = 0; i < values.length; i++) pairs[2 * i] = values[i];
      return pairs.subarray(0, 2 * values.length);
    });
}

/** A frame for each channel at a time, each of about `blockFrames` samples. The next overwrites them. */
export async function* readFrames(archive: Archive, blockFrames: number): AsyncGenerator<Frame[], void> {
  const { input, plan, names } = archive;
  const [length] = plan.shape;
  const steps = Math.ceil(length / blockFrames);
  const stacks = archive.stacks.slice(0, 1 + plan.levels);
  const opened: ByteSource[] = [];
  try {
    const readers: BandReader[][] = [];
    for (const stack of stacks) {
      const { member, header, headerSize, extent } = stack;
      const sizes = names.map(() => extent[0] * header.dtype.size);
      const spare = member.size - headerSize - names.length * sizes[0];
      await inMember(member, async () => {
        const parts = await openParts(input, member, [headerSize, ...sizes, spare]);
        opened.push(...parts);
        // The checksum covers these too.
        for (const end of [parts[0], parts[names.length + 1]]) for await (const _ of end.pieces());
        readers.push(names.map((_, c) => bandReader(parts[c + 1], stack, c, steps)));
      });
    }
    for (let step = 1; step <= steps; step++) {
      const frames: Frame[] = [];
      for (const c of names.keys()) {
        const [lowpass, ...highpasses] = await Promise.all(
          stacks.map(({ extent }, k) => readers[k][c](Math.floor(extent[0] * (step / steps)))),
        );
        frames.push({ lowpass, highpasses, length: step === steps ? length : undefined });
      }
      yield frames;
    }
  } finally {
    for (const part of opened) await part.close();
  }
}
