/** Compressed audio, through the `ffmpeg` on the PATH. WAV passes between the two programs. */
import { spawn } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { DualtreeError } from '../core/errors.js';
import type { Precision, Samples } from '../core/signal.js';
import type { ByteSource } from '../formats/byte-source.js';
import { LIMITS } from '../formats/limits.js';
import type { AudioSource, ReadResult } from '../formats/types.js';
import { exceedsDepth, readWav } from '../formats/wav/read.js';
import { writeWav } from '../formats/wav/write.js';
import { withSource } from './input.js';
import { writeAtomically } from './output.js';
import { sweepOnExit, temporaryPath } from './temporary.js';

/** How ffmpeg writes each extension. */
export const ENCODERS: Readonly<Record<string, readonly string[]>> = {
  flac: ['-f', 'flac'],
  mp3: ['-q:a', '2', '-f', 'mp3'],
  ogg: ['-q:a', '6', '-f', 'ogg'],
  opus: ['-f', 'opus'],
  m4a: ['-f', 'ipod'],
};

function shellWord(path: string): string {
  return /^[\w./][\w./-]*$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/** Runs ffmpeg on files, and returns its complaints. `withoutIt` tells a user who lacks it what to do. */
function ffmpeg(args: readonly string[], withoutIt: string): Promise<string> {
  return new Promise((done, fail) => {
    const child = spawn('ffmpeg', ['-nostdin', '-v', 'error', '-y', '-protocol_whitelist', 'file', ...args], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let log = '';
    child.stderr.on('data', (text) => {
      if (log.length < 4096) log += text;
    });
    child.on('error', () => fail(new DualtreeError(withoutIt)));
    child.on('close', (status) => {
      const complaint = log
        .trim()
        .split('\n')[0]
        .replace(/^\[.*?\] */, '');
      if (status === 0) done(complaint);
      else fail(new DualtreeError(`ffmpeg could not convert it: ${complaint || 'it was stopped'}`));
    });
  });
}

/** A private folder, removed afterwards. M4A and others need seeking, which a pipe does not offer. */
async function withScratch<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const release = sweepOnExit(tmpdir());
  try {
    const folder = await mkdtemp(temporaryPath(tmpdir()));
    return await use(folder).finally(() => rm(folder, { recursive: true, force: true }));
  } finally {
    release();
  }
}

/** FLAC states its depth. For the rest, the samples show whether they were ever integers. */
function storedDepth(head: Buffer, channels: readonly Samples[]): number | undefined {
  if (head.toString('latin1', 0, 4) === 'fLaC' && head.length >= 22) return ((head.readUInt16BE(20) >> 4) & 31) + 1;
  return [16, 24].find((depth) => !exceedsDepth(channels, depth));
}

/** `format` is a name of ffmpeg's demuxer. Naming it keeps ffmpeg from following a playlist in disguise. */
export function readCompressed(
  path: string,
  input: ByteSource,
  format: string,
  precision?: Precision,
): Promise<ReadResult> {
  return withScratch(async (folder) => {
    await input.seek(0);
    const head = await input.peek(22);
    const file = input.path === undefined ? join(folder, 'input') : resolve(input.path);
    if (input.path === undefined) await writeAtomically(file, await input.read(Infinity));
    const wav = join(folder, 'decoded.wav');
    // A little past the limit, so that the WAV reader refuses a longer file and never gets a silent part of it.
    const cap = String(8 * LIMITS.samples + 2 ** 20);
    const complaint = await ffmpeg(
      ['-f', format, '-i', `file:${file}`, '-vn', '-c:a', 'pcm_f64le', '-rf64', 'auto', '-fs', cap, `file:${wav}`],
      `reading ${format === 'wav' ? 'compressed WAV' : format.toUpperCase()} needs ffmpeg, which is not on the PATH. ` +
        `Install it, or convert the file where it is installed: ffmpeg -i ${shellWord(path)} converted.wav`,
    );
    const { channels, source } = await withSource(wav, (decoded) => readWav(decoded, precision));
    const depth = storedDepth(
      head,
      channels.map(({ data }) => data),
    );
    const stored: AudioSource = {
      kind: 'audio',
      format,
      rate: source.rate,
      encoding: depth ? 'pcm' : 'float',
      depth: depth ?? 32,
    };
    if (channels.length > 2) stored.channelMask = source.channelMask;
    const warnings = complaint ? [`ffmpeg found a fault: ${complaint}`] : [];
    if (format === 'wav') warnings.push('it is a compressed WAV, and is treated as the plain one that ffmpeg decoded.');
    return { channels, source: stored, warnings };
  });
}

export function writeCompressed(
  path: string,
  format: string,
  channels: readonly Samples[],
  source: AudioSource,
): Promise<string[]> {
  return withScratch(async (folder) => {
    const [wav, encoded] = [join(folder, 'input.wav'), join(folder, 'encoded')];
    const { rate, encoding, channelMask } = source;
    const depth = encoding !== 'float' && source.depth <= 16 ? 16 : 24;
    const plain: AudioSource = { kind: 'audio', format: 'wav', rate, encoding: 'pcm', depth, channelMask };
    const warnings = await writeWav(wav, { source: plain, channels: channels.length }, [channels]);
    // An M4A that held integers was Apple Lossless.
    const codec = format === 'm4a' && source.format === 'm4a' && encoding === 'pcm' ? ['-c:a', 'alac'] : [];
    await ffmpeg(
      ['-i', `file:${wav}`, ...codec, ...ENCODERS[format], `file:${encoded}`],
      `Writing ${format.toUpperCase()} needs ffmpeg, which is not on the PATH. Install it, or write a .wav file.`,
    );
    await writeAtomically(path, createReadStream(encoded));
    return warnings;
  });
}
