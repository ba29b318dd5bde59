/** The samples of a WAV, block by block or whole. */
import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { allocate, type Precision, type Samples } from '../../core/signal.js';
import type { ByteSource } from '../byte-source.js';
import { checkFinite, checkSampleCount } from '../samples.js';
import type { AudioSource, ReadResult } from '../types.js';
import { decodeFrames, sampleBytes } from './codec.js';
import { checkRest, parseWavHeader, type WavHeader } from './parse.js';

const BLOCK_SAMPLES = 1 << 16;
const SHORTEST_BLOCK = 1 << 12;
const LARGEST_BLOCK = 1 << 22;
/** Enough to see where padded samples lie, and few enough for a live pipe. */
const PADDING_FRAMES = 1 << 10;

export interface BlockOptions {
  /** The default is `float64`. */
  precision?: Precision;
  /** The most frames in a block. A pipe gives what has arrived, which may be fewer. */
  blockFrames?: number;
}

/** Audio whose header is read. The source and the warnings are complete once the last block has come. */
export interface AudioStream {
  source: AudioSource;
  names: string[];
  /** Undefined where the length is not known beforehand. */
  frames: number | undefined;
  warnings: string[];
  /** An array per channel, which the next block overwrites. */
  blocks: AsyncGenerator<Samples[]>;
}

/** Whoever takes a block has some work for each channel, so it stays long while its memory is modest. */
export function blockFramesFor(channels: number): number {
  return Math.ceil(Math.max(BLOCK_SAMPLES / channels, Math.min(SHORTEST_BLOCK, LARGEST_BLOCK / channels)));
}

function audioNames(count: number): string[] {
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

/** Whether any sample lies between the steps of a PCM depth. */
function exceedsDepth(channels: readonly Samples[], depth: number): boolean {
  const steps = 2 ** (depth - 1);
  return channels.some((data) => data.some((value) => !Number.isInteger(value * steps)));
}

/** The samples as the header describes them. */
async function* storedBlocks(input: ByteSource, header: WavHeader, options: BlockOptions): AsyncGenerator<Samples[]> {
  const { source, channels, frameBytes } = header;
  const total = countFrames(header, input) ?? Infinity;
  const capacity = Math.min(total, options.blockFrames ?? blockFramesFor(channels));
  const bytes = new Uint8Array(capacity * frameBytes);
  const buffers = Array.from({ length: channels }, () => allocate(capacity, options.precision));
  for (let done = 0; done < total; ) {
    let got = await input.readInto(bytes.subarray(0, Math.min(capacity, total - done) * frameBytes), frameBytes);
    if (got % frameBytes > 0) got += await input.readInto(bytes.subarray(got, got + frameBytes - (got % frameBytes)));
    const frames = Math.floor(got / frameBytes);
    if (frames === 0) break;
    decodeFrames(source, bytes.subarray(0, frames * frameBytes), buffers);
    done += frames;
    yield buffers.map((buffer) => buffer.subarray(0, frames));
  }
}

/**
 * WAV puts padded samples in the top bits, and arecord in the bottom ones, under the same header. The first sound
 * tells which: there the lowest bits are in use, and the highest hold only zeros or the sign.
 */
async function fillsBottomBits(input: ByteSource, header: WavHeader): Promise<boolean> {
  const { depth } = header.source;
  const reach = 2 ** (depth + 1 - 8 * sampleBytes(header.source));
  const blockFrames = Math.min(PADDING_FRAMES, Math.ceil(BLOCK_SAMPLES / header.channels));
  for await (const block of storedBlocks(input.preview(), header, { blockFrames })) {
    if (block.some((data) => data.some((value) => Math.abs(value) >= reach))) return false;
    if (exceedsDepth(block, depth)) return true;
  }
  return false;
}

/** Moves the bottom bits of the samples to the top. What stood above them drops out, as a multiple of 2. */
function raise(block: readonly Samples[], bits: number): void {
  const scale = 2 ** bits;
  for (const data of block)
    for (let i = 0; i < data.length; i++) data[i] = data[i] * scale - 2 * Math.round((data[i] * scale) / 2);
}

export async function decodeWav(input: ByteSource, options: BlockOptions): Promise<AudioStream> {
  const warnings: string[] = [];
  const header = await parseWavHeader(input, warnings);
  const frames = countFrames(header, input);
  if (frames === 0) throw noFrames(header);
  const source = { ...header.source };
  const size = sampleBytes(source);
  const atBottom = header.padded && (await fillsBottomBits(input, header));
  if (header.padded) {
    const place = atBottom ? 'bottom bits, where arecord puts them' : 'top bits, as WAV prescribes';
    warnings.push(`its ${source.depth}-bit samples take ${size} bytes each. They are read from the ${place}.`);
  }

  async function* blocks(): AsyncGenerator<Samples[]> {
    let done = 0;
    for await (const block of storedBlocks(input, header, options)) {
      if (atBottom) raise(block, 8 * size - source.depth);
      if (source.encoding === 'float')
        for (const [c, data] of block.entries()) checkFinite({ data, shape: [data.length] }, `channel ${c + 1}`, done);
      // Some writers use the bits below the depth that they state. Those must not be rounded away on the way back.
      if (source.depth < 8 * size && exceedsDepth(block, source.depth)) {
        source.depth = 8 * size;
        delete source.containerBytes;
      }
      done += block[0].length;
      yield block;
    }
    if (done === 0) throw noFrames(header);
    const promised = Math.floor((header.dataBytes ?? 0) / header.frameBytes);
    if (done < promised)
      warnings.push(`it is cut short: the header promises ${counted(promised, 'frame')}, and ${done} are there.`);
    await checkRest(input, header, warnings);
  }
  return { source, names: audioNames(header.channels), frames, warnings, blocks: blocks() };
}

/** Each channel of these blocks in one array, of `frames` samples in all. */
export async function joinBlocks(
  blocks: AsyncIterable<Samples[]> | Iterable<Samples[]>,
  frames: number,
  precision?: Precision,
): Promise<Samples[]> {
  let channels: Samples[] | undefined;
  let done = 0;
  for await (const block of blocks) {
    channels ??= block.map(() => allocate(frames, precision));
    for (const [c, data] of block.entries()) channels[c].set(data, done);
    done += block[0].length;
  }
  return channels ?? [];
}

/** All of a stream, in memory. */
export async function readWhole(stream: AudioStream, precision?: Precision): Promise<ReadResult> {
  const { source, names, warnings } = stream;
  let frames = stream.frames ?? 0;
  const held: Samples[][] = [];
  if (stream.frames === undefined) {
    for await (const block of stream.blocks) {
      frames += block[0].length;
      checkSampleCount(frames * names.length);
      held.push(block.map((data) => data.slice()));
    }
  }
  checkSampleCount(frames * names.length);
  const samples = await joinBlocks(held.length > 0 ? held : stream.blocks, frames, precision);
  return { channels: names.map((name, c) => ({ name, data: samples[c], shape: [frames] })), source, warnings };
}

/** Reads all of a WAV. */
export async function readWav(input: ByteSource, precision?: Precision): Promise<ReadResult> {
  return readWhole(await decodeWav(input, { precision }), precision);
}
