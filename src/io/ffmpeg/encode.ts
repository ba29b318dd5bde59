/** Compressed audio, as ffmpeg encodes it. Left to itself, it mixes, silences and resamples without a word. */
import { createReadStream } from 'node:fs';
import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { type ByteSink, writePieces } from '../../formats/byte-sink.js';
import type { CompressedFormat } from '../../formats/encode.js';
import type { AudioSource } from '../../formats/types.js';
import { type Blocks, type WavFormat, writeWavBlocks } from '../../formats/wav/encode.js';
import { writeAtomically } from '../output.js';
import { withScratch } from '../temporary.js';
import { formatTags, probe, startFfmpeg } from './run.js';

/** The bit of the subwoofer in a WAV's channel mask. Three bits lie below it. */
const SUBWOOFER = 8;
/** The loudspeakers that Ogg prescribes, by the number of channels. */
const OGG_MASKS: Readonly<Record<number, number>> = { 3: 0x7, 4: 0x33, 5: 0x37, 6: 0x3f, 7: 0x70f, 8: 0x63f };

interface Encoder {
  args(channels: number, mask: number): string[];
  demuxer: string;
  /** Whether it has room for so many channels, unmixed and in their order. */
  holds(channels: number, mask: number): boolean;
  /** Whether it takes one channel for a subwoofer, and keeps only the bass of that. */
  cuts?(channels: number, mask: number): boolean;
}

const ENCODERS: Readonly<Record<CompressedFormat, Encoder>> = {
  flac: { args: () => ['-f', 'flac'], demuxer: 'flac', holds: (channels) => channels <= 8 },
  mp3: { args: () => ['-q:a', '2', '-f', 'mp3'], demuxer: 'mp3', holds: (channels) => channels <= 2 },
  ogg: {
    args: () => ['-q:a', '6', '-f', 'ogg'],
    demuxer: 'ogg',
    holds: (channels) => channels <= 255,
    cuts: (channels) => channels === 6,
  },
  opus: {
    // Family 255 is that of channels with no loudspeakers.
    args: (channels, mask) => [
      ...(channels > 2 && mask !== OGG_MASKS[channels] ? ['-mapping_family', '255'] : []),
      ...['-f', 'opus'],
    ],
    demuxer: 'ogg',
    holds: (channels) => channels <= 255,
  },
  m4a: {
    args: () => ['-f', 'ipod'],
    demuxer: 'm4a',
    holds: (channels) => channels <= 8,
    // Without a mask, ffmpeg guesses 2.1, 5.1 and 7.1.
    cuts: (channels, mask) => (mask === 0 ? [3, 6, 8].includes(channels) : (mask & SUBWOOFER) > 0),
  },
};

/** Apple Lossless has one set of loudspeakers for each number of channels. ffmpeg remixes any other set to fit. */
const ALAC_MASKS: Readonly<Record<number, number>> = { 3: 0x7, 4: 0x107, 5: 0x37, 6: 0x3f, 7: 0x13f, 8: 0xff };
const ALAC: Encoder = { ...ENCODERS.m4a, args: () => ['-c:a', 'alac', '-f', 'ipod'], cuts: undefined };

/** An M4A that held integers was Apple Lossless. */
function encoderFor(format: CompressedFormat, source: AudioSource): Encoder {
  return format === 'm4a' && source.format === 'm4a' && source.encoding === 'pcm' ? ALAC : ENCODERS[format];
}

/** Refuses a format that would lose a channel, and returns a warning if it filters a real subwoofer's. */
export function checkChannels(format: CompressedFormat, source: AudioSource, channels: number): string[] {
  const encoder = encoderFor(format, source);
  const mask = source.channelMask ?? 0;
  const fix = `Write a .wav${channels <= 8 ? ', a .flac' : ''} or an .opus file.`;
  if (!encoder.holds(channels, mask))
    throw new DualtreeError(`A .${format} file cannot hold ${counted(channels, 'channel')}. ${fix}`);
  if (!encoder.cuts?.(channels, mask)) return [];
  const subwoofer = 1 + [1, 2, 4].filter((bit) => mask & bit).length;
  if (mask & SUBWOOFER && (format !== 'ogg' || subwoofer === 4))
    return [`channel ${subwoofer} is for the subwoofer, and a .${format} file keeps only its bass.`];
  throw new DualtreeError(
    `A .${format} file would take one of ${counted(channels, 'channel')} for a subwoofer, and silence it. ${fix}`,
  );
}

/** Writes compressed audio in constant memory, and returns warnings. */
export async function encodeCompressed(
  output: ByteSink,
  format: CompressedFormat,
  { source, channels }: WavFormat,
  blocks: Blocks,
): Promise<string[]> {
  const warnings = checkChannels(format, source, channels);
  const encoder = encoderFor(format, source);
  const { rate, encoding, tags = {} } = source;
  const depth = encoding !== 'float' && source.depth <= 16 ? 16 : 24;
  const channelMask = encoder === ALAC ? ALAC_MASKS[channels] : source.channelMask;
  const plain: AudioSource = { kind: 'audio', format: 'wav', rate, encoding: 'pcm', depth, channelMask };
  const withoutIt = `Writing ${format.toUpperCase()} needs ffmpeg, which is not on the PATH. Install it, or write a .wav file.`;
  // An encoder goes back to its header at the end, which a pipe does not allow.
  return withScratch(async (file) => {
    await writeAtomically(`${file}.tags`, formatTags(tags));
    const run = startFfmpeg(
      [
        ...['-f', 'wav', '-ignore_length', '1', '-i', 'pipe:0'],
        ...['-f', 'ffmetadata', '-i', `file:${file}.tags`, '-map_metadata', '1'],
        ...[...encoder.args(channels, channelMask ?? 0), `file:${file}`],
      ],
      withoutIt,
    );
    const write = async (bytes: Uint8Array): Promise<void> => {
      const failure = await new Promise((done) => run.stdin.write(bytes, done));
      if (failure) throw await run.ended.then(() => failure);
    };
    try {
      warnings.push(...(await writeWavBlocks({ seekable: false, write }, { source: plain, channels }, blocks)));
      run.stdin.end();
      const { complaint } = await run.ended;
      // On a full disk, some releases say so and yet end as if all were well.
      if (complaint?.match(/^Error (writing|closing)/))
        throw new DualtreeError(`ffmpeg could not convert it: ${complaint}`);
    } finally {
      await run.stop();
    }
    const written = await probe(file, encoder.demuxer, withoutIt);
    if (written.rate > 0 && written.rate !== rate)
      warnings.push(`a .${format} file cannot have a rate of ${rate} Hz, so it is resampled to ${written.rate} Hz.`);
    await writePieces(output, createReadStream(file));
    return warnings;
  });
}
