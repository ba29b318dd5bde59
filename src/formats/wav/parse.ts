/** The chunks of a WAV file, up to its first sample. */
import { DualtreeError, quote } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import type { ByteSource } from '../byte-source.js';
import { latin1 } from '../fields.js';
import { viewOf } from '../samples.js';
import type { AudioSource } from '../types.js';

export const FORMAT_TAGS = { pcm: 1, float: 3, alaw: 6, mulaw: 7 } as const;
export const EXTENSIBLE = 0xfffe;
export const UNKNOWN_SIZE = 0xffffffff;
const MOST_CHUNKS = 10_000;
/** Up to so many bytes after the samples are padding, or a tag of no known kind. */
const MOST_PADDING = 1024;

/** A WAV that holds ADPCM, MP3 or the like, which only `ffmpeg` reads. */
export class CompressedWavError extends DualtreeError {}

interface Format {
  source: AudioSource;
  channels: number;
  frameBytes: number;
  /** A plain header gives its samples more bytes than they need, and cannot say in which of them they lie. */
  padded: boolean;
}

export interface WavHeader extends Format {
  /** The bytes of samples that the header promises. Undefined where the writer could not know. */
  dataBytes: number | undefined;
}

/** Moves past the ID3 tags that taggers put before audio of any format. Returns whether there were any. */
export async function skipTags(input: ByteSource): Promise<boolean> {
  const start = input.position;
  for (let count = 0; count < MOST_CHUNKS; count++) {
    const head = await input.peek(10);
    if (head.length < 10 || latin1(head, 0, 3) !== 'ID3' || head[3] < 2 || head[3] > 4) break;
    // The size has seven bits a byte, and leaves out the header and a footer.
    const size = head.subarray(6).reduce((sum, byte) => 128 * sum + (byte & 127), 0);
    await input.seek(input.position + 10 + size + (head[5] & 0x10 ? 10 : 0));
  }
  return input.position > start;
}

export function looksLikeWav(head: Uint8Array): boolean {
  return /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(latin1(head, 0, 12));
}

function parseFormat(body: Uint8Array, little: boolean): Format {
  if (body.length < 16) throw new DualtreeError(`the fmt chunk is cut short: it has ${body.length} of 16 bytes.`);
  const view = viewOf(body);
  const field = (at: number): number => view.getUint16(at, little);
  const [channels, rate, frameBytes, bits] = [field(2), view.getUint32(4, little), field(12), field(14)];
  const extensible = field(0) === EXTENSIBLE;
  if (extensible && body.length < 40) {
    throw new DualtreeError(`the extensible fmt chunk is cut short: it has ${body.length} of 40 bytes.`);
  }
  // Big-endian writers disagree on which half of the GUID's first field holds the tag.
  const tag = extensible ? field(24) || field(26) : field(0);
  const encoding = (Object.keys(FORMAT_TAGS) as AudioSource['encoding'][]).find((name) => FORMAT_TAGS[name] === tag);
  if (!encoding) {
    throw new CompressedWavError(
      `its samples are compressed (format tag 0x${tag.toString(16)}). Convert it: ffmpeg -i INPUT converted.wav`,
    );
  }
  if (channels === 0) throw new DualtreeError('the header gives 0 channels.');
  if (rate === 0) throw new DualtreeError('the header gives a sample rate of 0.');
  const allowed =
    encoding === 'pcm' ? bits >= 1 && bits <= 64 : encoding === 'float' ? bits === 32 || bits === 64 : bits === 8;
  if (!allowed) throw new DualtreeError(`the header gives ${bits} bits a sample, which ${encoding} cannot have.`);
  const size = frameBytes / channels;
  const needed = Math.ceil(bits / 8);
  if (!Number.isInteger(size) || size < needed || size > (encoding === 'pcm' ? 8 : needed)) {
    throw new DualtreeError(
      `the header is inconsistent: ${counted(channels, 'channel')} of ${bits} bits need ${channels * needed} bytes ` +
        `a frame, but its block align is ${frameBytes}.`,
    );
  }
  const depth = extensible && encoding === 'pcm' && field(18) > 0 ? Math.min(field(18), bits) : bits;
  const source: AudioSource = { kind: 'audio', format: 'wav', rate, encoding, depth };
  if (size > Math.ceil(depth / 8)) source.containerBytes = size;
  if (extensible) source.channelMask = view.getUint32(20, little);
  if (!little) source.bigEndian = true;
  return { source, channels, frameBytes, padded: size > needed && !extensible };
}

/** Whether a chunk, or an ID3 tag, starts here. Samples seldom pass for a name and a size that fits. Another file is none. */
async function atChunk(input: ByteSource, little: boolean): Promise<boolean> {
  const next = await input.peek(12);
  if (looksLikeWav(next)) return false;
  const name = latin1(next, 0, 4);
  if (/^(ID3|TAG|APET)/.test(name)) return true;
  if (next.length < 8 || !/^[A-Za-z_][\w ]{3}$/.test(name)) return false;
  return viewOf(next).getUint32(4, little) <= (input.size === undefined ? 1 << 24 : input.size - input.position);
}

/** What ffmpeg, sox (rounded down to whole frames), arecord and others write when they cannot come back to it. */
function isPlaceholder(size: number, frameBytes: number): boolean {
  return [UNKNOWN_SIZE, 0x7ffff000, 0x7fff0000, 0x80000000].some((mark) => size <= mark && size >= mark - frameBytes);
}

function leftOut(amount: string): string {
  return (
    `${amount} follow the samples that the header counts, and are left out. If the recorder ` +
    'was cut off, or files were joined, recover them: ffmpeg -ignore_length 1 -i INPUT whole.wav'
  );
}

/** Settles how many bytes of samples there are. `input` stands at the first. */
async function dataLength(
  input: ByteSource,
  size: number,
  format: Format,
  warnings: string[],
): Promise<number | undefined> {
  const { source, frameBytes } = format;
  const little = !source.bigEndian;
  if (size === 0) return (await atChunk(input, little)) ? 0 : undefined;
  const start = input.position;
  const spare = input.size === undefined ? -1 : input.size - start - size;
  if (spare < 0) return isPlaceholder(size, frameBytes) ? undefined : size;
  if (spare < 8) return size;
  let followed = false;
  for (const pad of new Set([size % 2, 0])) {
    await input.seek(start + size + pad);
    followed ||= await atChunk(input, little);
  }
  await input.seek(start);
  if (followed) return size;
  if (isPlaceholder(size, frameBytes)) return undefined;
  // Some writers let the 32-bit size wrap round.
  if (spare >= 2 ** 32) return size + spare - (spare % 2 ** 32);
  if (spare > MOST_PADDING) warnings.push(leftOut(counted(spare, 'byte')));
  return size;
}

/** A pipe shows only after its last sample whether the header counted them all. `input` stands there. */
export async function checkRest(
  input: ByteSource,
  { source, dataBytes }: WavHeader,
  warnings: string[],
): Promise<void> {
  if (input.size !== undefined || dataBytes === undefined) return;
  if ((await input.peek(MOST_PADDING + 1)).length <= MOST_PADDING) return;
  for (let pad = 0; pad <= dataBytes % 2; pad++) {
    if (await atChunk(input, !source.bigEndian)) return;
    await input.read(1);
  }
  warnings.push(leftOut('more bytes'));
}

/** Reads up to the first sample, and leaves `input` there. */
export async function parseWavHeader(input: ByteSource, warnings: string[]): Promise<WavHeader> {
  await skipTags(input);
  const head = await input.read(12);
  if (head.length === 0) throw new DualtreeError('it is empty.');
  if (!looksLikeWav(head)) throw new DualtreeError('it is not a WAV file: it does not start with RIFF and WAVE.');
  const little = latin1(head, 0, 4) !== 'RIFX';
  let format: Format | undefined;
  let size64: number | undefined;
  let data: { start: number; size: number } | undefined;
  for (let count = 0; !(format && data); count++) {
    if (count === MOST_CHUNKS) throw new DualtreeError(`it has no samples in its first ${counted(count, 'chunk')}.`);
    const chunk = await input.read(8);
    if (chunk.length < 8) {
      const where = chunk.length > 0 ? 'in the middle of a chunk header, ' : '';
      throw new DualtreeError(`it is cut short: it ends ${where}before its ${format ? 'data' : 'fmt'} chunk.`);
    }
    const name = latin1(chunk, 0, 4);
    let size = viewOf(chunk).getUint32(4, little);
    const start = input.position;
    if (name === 'fmt ') format = parseFormat(await input.read(Math.min(size, 40)), little);
    else if (name === 'ds64') {
      const body = await input.read(Math.min(size, 16));
      if (body.length < 16) throw new DualtreeError('the ds64 chunk, which holds the length, is cut short.');
      const claimed = viewOf(body).getBigInt64(8, true);
      size64 = claimed < 0n ? 0 : Number(claimed);
    } else if (name === 'data') {
      if (size64 !== undefined && (size === UNKNOWN_SIZE || size === 0)) size = size64;
      data = { start, size };
      if (format) break;
      if (input.size === undefined)
        throw new DualtreeError('its samples come before their fmt chunk: give it as a file.');
    }
    await input.seek(start + size);
    if (input.position < start + size)
      throw new DualtreeError(`it is cut short: it ends inside its ${quote(name)} chunk.`);
    // An odd chunk is padded with a byte, which some writers forget.
    if (size % 2 === 1 && !(await atChunk(input, little))) await input.read(1);
  }
  if (size64 !== undefined) format.source.rf64 = true;
  await input.seek(data.start);
  return { ...format, dataBytes: await dataLength(input, data.size, format, warnings) };
}
