import { checkInteger } from '../../core/checks.js';
import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import type { Precision, Samples } from '../../core/signal.js';
import { allocate } from '../../core/signal.js';
import { openInput, peekInput } from '../../io/input.js';
import { nameOf, reading } from '../../io/system-errors.js';
import { type ByteSource, fromBytes } from '../byte-source.js';
import { checkFinite, checkSampleCount } from '../samples.js';
import type { AudioSource, ReadResult } from '../types.js';
import { decodeFrames, sampleBytes } from './codec.js';
import { CompressedWavError, looksLikeWav, parseWavHeader, type WavHeader } from './parse.js';

const BLOCK_SAMPLES = 1 << 16;

export interface WavReaderOptions {
  /** The default is `float64`. */
  precision?: Precision;
  /** The most frames in a block. A pipe gives what has arrived, which may be fewer. */
  blockFrames?: number;
  /** Replaces the header's sample rate. */
  rate?: number;
}

/** A WAV that is read once, block by block. A block has an array per channel, which the next block overwrites. */
export interface WavReader extends AsyncIterable<Samples[]> {
  readonly source: AudioSource;
  /** A name per channel. */
  readonly names: readonly string[];
  /** Undefined for a pipe whose writer did not know. */
  readonly frames: number | undefined;
  /** Complete once the last block has been read. */
  readonly warnings: readonly string[];
  /** Needed only if the blocks are never iterated. */
  close(): Promise<void>;
}

export function audioNames(count: number): string[] {
  if (count <= 2) return count === 1 ? ['mono'] : ['left', 'right'];
  return Array.from({ length: count }, (_, c) => `channel ${c + 1}`);
}

/** A file's own size overrules a header that claims more. */
function countFrames({ dataBytes, frameBytes }: WavHeader, input: ByteSource): number | undefined {
  const bytes = Math.min(dataBytes ?? Infinity, (input.size ?? Infinity) - input.position);
  return bytes === Infinity ? undefined : Math.floor(bytes / frameBytes);
}

function noFrames({ dataBytes }: WavHeader): DualtreeError {
  return new DualtreeError(`it is ${dataBytes ? 'cut short after its header' : 'empty'}: it holds no frames.`);
}

async function* decodeBlocks(
  input: ByteSource,
  header: WavHeader,
  options: WavReaderOptions,
  warnings: string[],
): AsyncGenerator<Samples[]> {
  const { source, frameBytes, dataBytes } = header;
  const names = audioNames(header.channels);
  const total = countFrames(header, input) ?? Infinity;
  const capacity = Math.min(total, options.blockFrames ?? Math.ceil(BLOCK_SAMPLES / names.length));
  const bytes = new Uint8Array(capacity * frameBytes);
  const buffers = names.map(() => allocate(capacity, options.precision));
  let done = 0;
  while (done < total) {
    let got = await input.readInto(bytes.subarray(0, Math.min(capacity, total - done) * frameBytes), frameBytes);
    if (got % frameBytes > 0) got += await input.readInto(bytes.subarray(got, got + frameBytes - (got % frameBytes)));
    const frames = Math.floor(got / frameBytes);
    if (frames === 0) break;
    decodeFrames(source, bytes.subarray(0, frames * frameBytes), buffers);
    const block = buffers.map((buffer) => buffer.subarray(0, frames));
    if (source.encoding === 'float') {
      for (const [c, data] of block.entries()) checkFinite({ data, shape: [frames] }, `channel ${c + 1}`, done);
    }
    done += frames;
    yield block;
  }
  if (done === 0) throw noFrames(header);
  const promised = Math.floor((dataBytes ?? 0) / frameBytes);
  if (done < promised) {
    warnings.push(`it is cut short: the header promises ${counted(promised, 'frame')}, and ${done} are there.`);
  }
}

/** Opens a WAV file, or standard input for `-`, to read in constant memory. */
export function openWav(path: string, options: WavReaderOptions = {}): Promise<WavReader> {
  return reading(path, async () => {
    if (options.blockFrames !== undefined) checkInteger('blockFrames', options.blockFrames, 1, 1 << 24);
    const input = await openInput(path);
    try {
      const warnings: string[] = [];
      const header = await parseWavHeader(input, warnings);
      const frames = countFrames(header, input);
      if (frames === 0) throw noFrames(header);
      const blocks = decodeBlocks(input, header, options, warnings);
      return {
        source: { ...header.source, rate: options.rate ?? header.source.rate },
        names: audioNames(header.channels),
        frames,
        get warnings() {
          return warnings.map((text) => `${nameOf(path)}: ${text}`);
        },
        close: input.close,
        async *[Symbol.asyncIterator]() {
          try {
            for (;;) {
              const { done, value } = await reading(path, () => blocks.next());
              if (done) return;
              yield value;
            }
          } finally {
            await blocks.return(undefined);
            await input.close();
          }
        },
      };
    } catch (error) {
      await input.close();
      throw error;
    }
  });
}

/** Whether `openWav` is the reader for an input. It takes nothing away from a pipe. */
export function isWav(path: string): Promise<boolean> {
  return reading(path, async () => {
    if (!looksLikeWav(await peekInput(path, 12))) return false;
    const failure = await parseWavHeader(fromBytes(await peekInput(path, 256)), []).catch((error) => error);
    return !(failure instanceof CompressedWavError);
  });
}

/** Whether any sample lies between the steps of a PCM depth. */
export function exceedsDepth(channels: readonly Samples[], depth: number): boolean {
  const steps = 2 ** (depth - 1);
  return channels.some((data) => data.some((value) => !Number.isInteger(value * steps)));
}

/** Reads all of a WAV whose size is known. */
export async function readWav(input: ByteSource, precision?: Precision): Promise<ReadResult & { source: AudioSource }> {
  const warnings: string[] = [];
  const header = await parseWavHeader(input, warnings);
  const { source } = header;
  const frames = countFrames(header, input) ?? 0;
  if (frames > 0) checkSampleCount(frames * header.channels);
  const samples = Array.from({ length: header.channels }, () => allocate(frames, precision));
  let done = 0;
  for await (const block of decodeBlocks(input, header, { precision }, warnings)) {
    for (const [c, data] of block.entries()) samples[c].set(data, done);
    done += block[0].length;
  }
  // Some writers use the bits below the depth that they state. Those must not be rounded away on the way back.
  if (source.depth < 8 * sampleBytes(source) && exceedsDepth(samples, source.depth)) {
    source.depth = 8 * sampleBytes(source);
    delete source.containerBytes;
  }
  const channels = audioNames(samples.length).map((name, c) => ({ name, data: samples[c], shape: [frames] }));
  return { channels, source, warnings };
}
