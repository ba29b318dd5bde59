/** Compressed audio, as ffmpeg decodes it. */
import { realpathSync, statSync } from 'node:fs';
import { counted } from '../../core/format.js';
import type { Samples } from '../../core/signal.js';
import { type ByteSource, fromPieces } from '../../formats/byte-source.js';
import type { AudioSource } from '../../formats/types.js';
import { type AudioStream, type BlockOptions, decodeWav } from '../../formats/wav/decode.js';
import { openSpool } from '../input.js';
import { writeAtomically } from '../output.js';
import { inputOf, probe, startFfmpeg } from './run.js';

/** The WAV samples that hold each of the decoders' types exactly. Any other type goes as 64-bit floats. */
const CARRIERS: Readonly<Record<string, string>> = { u8: 's16le', s16: 's16le', s32: 's32le', flt: 'f32le' };

/** These state how many samples they hold. Any other may guess, or give the length of its video. */
const COUNTED_FORMATS = ['flac', 'aiff', 'caf', 'au', 'w64', 'wv', 'tta', 'nistsphere'];
/** ffmpeg gives a length in hundredths of a second. */
const LENGTH_STEP = 0.01;

export interface CompressedStream extends AudioStream {
  /** By the container's word. */
  expectedFrames: number | undefined;
  close(): Promise<void>;
}

function shellWord(path: string): string {
  return /^[\w./][\w./-]*$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/** The name by which another program finds the same file. `/dev/fd/7` means another file to each. */
function publicName({ path, size }: ByteSource): string | undefined {
  if (path === undefined) return undefined;
  try {
    const real = realpathSync.native(path);
    return !real.startsWith('/dev/fd/') && statSync(real).size === size ? real : undefined;
  } catch {
    return undefined;
  }
}

/** `format` names ffmpeg's demuxer, and `path` is the input as the user calls it. */
export async function decodeCompressed(
  path: string,
  input: ByteSource,
  format: string,
  options: BlockOptions,
): Promise<CompressedStream> {
  const withoutIt =
    `reading ${format === 'wav' ? 'compressed WAV' : format.toUpperCase()} needs ffmpeg, which is not on the PATH. ` +
    `Install it, or convert the file where it is installed: ffmpeg -i ${shellWord(path)} converted.wav`;
  const name = publicName(input);
  // M4A and others need seeking, which a pipe does not offer.
  const copy = name === undefined ? await openSpool((file) => writeAtomically(file, input.pieces())) : undefined;
  const file = copy?.path ?? (name as string);
  let stop: (() => Promise<void>) | undefined;
  const close = async (): Promise<void> => {
    await stop?.();
    await copy?.close();
  };
  try {
    const track = await probe(file, format, withoutIt);
    const codec = `pcm_${CARRIERS[track.sampleType] ?? 'f64le'}`;
    const run = startFfmpeg([...inputOf(file, format), '-c:a', codec, '-f', 'wav', 'pipe:1'], withoutIt);
    stop = run.stop;
    async function* output(): AsyncGenerator<Uint8Array> {
      yield* run.stdout;
      await run.ended;
    }
    const wav = await decodeWav(fromPieces(output()), options);
    const { rate, encoding, depth, channelMask } = wav.source;
    const source: AudioSource = { kind: 'audio', format, rate, encoding, depth };
    if (encoding === 'pcm' && track.bits) source.depth = track.bits;
    if (wav.names.length > 2) source.channelMask = channelMask;
    if (Object.keys(track.tags).length > 0) source.tags = track.tags;
    const warnings: string[] = [];
    if (format === 'wav') warnings.push('it is a compressed WAV, and is treated as the plain one that ffmpeg decoded.');
    if (track.count > 1)
      warnings.push(
        `it has ${counted(track.count, 'audio track')}, and only track ${track.index + 1} is read. For another: ` +
          `ffmpeg -i ${shellWord(path)} -map 0:a:${track.index === 0 ? 1 : 0} track.wav`,
      );
    async function* blocks(): AsyncGenerator<Samples[]> {
      let frames = 0;
      for await (const block of wav.blocks) {
        frames += block[0].length;
        yield block;
      }
      const { complaint, layouts } = await run.ended;
      if (complaint) warnings.push(`ffmpeg found a fault: ${complaint}`);
      // ffmpeg passes over a damaged stretch, or an early end, without a word.
      if (COUNTED_FORMATS.includes(format) && track.seconds && frames / rate < track.seconds - LENGTH_STEP)
        warnings.push(
          `it is damaged or cut short: its header promises ${track.seconds.toFixed(2)} s, and ${(frames / rate).toFixed(2)} s could be decoded.`,
        );
      if (layouts.size > 1)
        warnings.push(
          `its format changes midway, and ffmpeg converted all of it to ${counted(wav.names.length, 'channel')} at ${rate} Hz.`,
        );
    }
    const expectedFrames = track.seconds ? Math.ceil(track.seconds * rate) : undefined;
    return { source, names: wav.names, frames: undefined, expectedFrames, warnings, blocks: blocks(), close };
  } catch (error) {
    await close();
    throw error;
  }
}
