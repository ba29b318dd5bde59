import { checkChoice, checkInteger } from '../../core/checks.js';
import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import type { Samples } from '../../core/signal.js';
import type { ByteSink } from '../byte-sink.js';
import { type Field, latin1, pack } from '../fields.js';
import { checkFitsFloat32 } from '../numpy/dtype.js';
import { checkFinite } from '../samples.js';
import type { AudioSource } from '../types.js';
import { encodeFrames, sampleBytes } from './codec.js';
import { EXTENSIBLE, FORMAT_TAGS, UNKNOWN_SIZE } from './parse.js';

const GUID_TAIL = '\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71';
const PIECE_BYTES = 1 << 18;
/** Leaves room for the header within a 32-bit size. */
const LARGEST_PLAIN_DATA = 2 ** 32 - 2 ** 17;

/** Audio in blocks, each an array per channel. */
export type Blocks = AsyncIterable<readonly Samples[]> | Iterable<readonly Samples[]>;

export interface WavFormat {
  /** The rate and the encoding. */
  source: AudioSource;
  /** How many channels there are. */
  channels: number;
  /** The length, if known: a pipe's header cannot be corrected afterwards. */
  frames?: number;
}

export function checkAudioSource(source: AudioSource): void {
  const { encoding, depth, containerBytes, channelMask = 0, tags = {} } = source;
  checkChoice('The encoding', encoding, Object.keys(FORMAT_TAGS));
  const [least, most] =
    encoding === 'pcm' ? [1, 64] : encoding !== 'float' ? [8, 8] : depth === 64 ? [64, 64] : [32, 32];
  const needed = Math.ceil(checkInteger(`The depth of ${encoding} samples`, depth, least, most) / 8);
  checkInteger('The bytes of a sample', containerBytes ?? needed, needed, encoding === 'pcm' ? 8 : needed);
  checkInteger('The channel mask', channelMask, 0, UNKNOWN_SIZE);
  if (typeof tags !== 'object' || tags === null || Object.values(tags).some((value) => typeof value !== 'string'))
    throw new DualtreeError("The tags must be text by name, such as { title: 'Take 2' }.");
}

function formatChunk(source: AudioSource, channels: number): Field[] {
  const size = sampleBytes(source);
  const tag = FORMAT_TAGS[source.encoding];
  // No two readers agree on a big-endian GUID, so such a file stays plain if it can.
  const extensible = source.containerBytes !== undefined || (source.channelMask !== undefined && !source.bigEndian);
  const extension: Field[] = [[2, 22], [2, source.depth], [4, source.channelMask ?? 0], [2, tag], GUID_TAIL];
  const fields: Field[] = [
    [2, extensible ? EXTENSIBLE : tag],
    [2, channels],
    [4, source.rate],
    [4, Math.min(source.rate * size * channels, UNKNOWN_SIZE)],
    [2, size * channels],
    [2, extensible ? 8 * size : source.depth],
  ];
  if (extensible) fields.push(...extension);
  else if (source.encoding !== 'pcm') fields.push([2, 0]);
  return ['fmt ', [4, pack(fields).length], ...fields];
}

/** With `roomy`, a JUNK chunk holds the place of RF64's ds64, so that the header's length never changes. */
export function wavHeader({ source, channels, frames }: WavFormat, roomy = false): Uint8Array {
  checkAudioSource(source);
  checkInteger("A WAV file's sample rate", source.rate, 1, UNKNOWN_SIZE);
  checkInteger("A WAV file's channel count", channels, 1, Math.floor(0xffff / sampleBytes(source)));
  const dataBytes = (frames ?? 0) * channels * sampleBytes(source);
  // RF64 has no big-endian form. There the sizes stay unknown, and readers go on to the end of the file.
  const rf64 = frames !== undefined && !source.bigEndian && (source.rf64 || dataBytes > LARGEST_PLAIN_DATA);
  const size = (value: number): Field => [
    4,
    frames === undefined || rf64 ? UNKNOWN_SIZE : Math.min(value, UNKNOWN_SIZE),
  ];
  const chunks = formatChunk(source, channels);
  if (source.encoding !== 'pcm') chunks.push('fact', [4, 4], size(frames ?? 0));
  chunks.push('data', size(dataBytes));
  const riffBytes = 4 + (rf64 || roomy ? 36 : 0) + pack(chunks).length + dataBytes + (dataBytes % 2);
  if (rf64) chunks.unshift('ds64', [4, 28], [8, riffBytes], [8, dataBytes], [8, frames], [4, 0]);
  else if (roomy) chunks.unshift('JUNK', [4, 28], new Uint8Array(28));
  return pack(
    [rf64 ? 'RF64' : source.bigEndian ? 'RIFX' : 'RIFF', size(riffBytes), 'WAVE', ...chunks],
    source.bigEndian,
  );
}

/** The bytes of a whole WAV file. */
export function encodeWav(channels: readonly Samples[], source: AudioSource): Uint8Array {
  const frames = channels[0].length;
  const header = wavHeader({ source, channels: channels.length, frames });
  const dataBytes = frames * channels.length * sampleBytes(source);
  const bytes = new Uint8Array(header.length + dataBytes + (dataBytes % 2));
  bytes.set(header);
  encodeFrames(source, channels, 0, bytes.subarray(header.length, header.length + dataBytes));
  return bytes;
}

/** Writes a WAV in constant memory, and returns warnings. A block may be reused once the next is asked for. */
export async function writeWavBlocks(output: ByteSink, format: WavFormat, blocks: Blocks): Promise<string[]> {
  const { channels } = format;
  // A copy, since a reader revises its source as it goes.
  const source = { ...format.source };
  const roomy = output.seekable && format.frames === undefined;
  const header = wavHeader(format, roomy);
  const frameBytes = channels * sampleBytes(source);
  const capacity = Math.ceil(PIECE_BYTES / frameBytes);
  const buffer = new Uint8Array(capacity * frameBytes);
  let frames = 0;
  let clamped = 0;
  for await (const block of blocks) {
    const length = block[0]?.length;
    if (block.length !== channels || block.some((data) => data.length !== length)) {
      throw new DualtreeError(`Each block must hold ${counted(channels, 'array')} of one length.`);
    }
    for (const [c, data] of block.entries()) checkFinite({ data, shape: [length] }, `Output channel ${c + 1}`, frames);
    if (source.encoding === 'float' && source.depth === 32) checkFitsFloat32(block, 'Write a .npy or a .csv file.');
    if (frames === 0 && length > 0) await output.write(header);
    for (let start = 0; start < length; start += capacity) {
      const piece = buffer.subarray(0, Math.min(capacity, length - start) * frameBytes);
      clamped += encodeFrames(source, block, start, piece);
      await output.write(piece);
    }
    frames += length;
  }
  if (frames === 0) throw new DualtreeError('There are no samples to write.');
  // In a stream of unknown length, a reader would take the pad byte for a sample.
  if ((frames * frameBytes) % 2 === 1 && (output.seekable || frames === format.frames))
    await output.write(new Uint8Array(1));
  if (output.seekable && frames !== format.frames) {
    const final = wavHeader({ source, channels, frames }, roomy || latin1(header, 0, 4) === 'RF64');
    if (final.length !== header.length) throw new DualtreeError('The audio outgrew its header. Leave frames out.');
    await output.write(final, 0);
  }
  return clamped > 0 ? [`${counted(clamped, 'sample')} passed full scale and had to be clipped.`] : [];
}
