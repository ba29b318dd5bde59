/** Clean clips of speech and music, and their mixtures with seven kinds of noise. It needs FFmpeg. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { meanOf } from '../../src/denoise/signal/statistics.js';
import { join as concatenate } from '../../src/denoise/signal/step.js';
import { hum, mixed, standardised, tilted, white } from './noises.js';

export const KINDS = ['white', 'pink', 'brown', 'hum', 'MP3', 'changing', 'recorded'] as const;
export type Kind = (typeof KINDS)[number];

export const [SPEECH_RATE, MUSIC_RATE] = [16_000, 44_100];
const MUSIC_SECONDS = 6;
/** -26 dB of full scale. */
const LOUDNESS = 0.05;

export interface Clip {
  readonly clean: Float64Array;
  readonly rate: number;
}

function ffmpeg(args: readonly (string | number)[], input?: Float64Array): Float64Array {
  const bytes = execFileSync('ffmpeg', ['-v', 'error', ...args.map(String)], { input, maxBuffer: 2 ** 28 });
  return new Float64Array(new Uint8Array(bytes).buffer);
}

/** The first channel. A file with no header has 16 bits at 16 kHz. */
function read(path: string, rate: number): Float64Array {
  const format = path.endsWith('.raw') ? ['-f', 's16le', '-ar', SPEECH_RATE] : [];
  return ffmpeg([...format, '-i', path, '-af', 'pan=mono|c0=c0', '-ar', rate, '-f', 'f64le', '-']);
}

/** The files one after the other. Music is cut to 6 s. */
export function clipOf(paths: readonly string[], rate: number): Clip {
  const parts = paths.map((path) => {
    const part = read(path, rate);
    const mean = meanOf(part);
    return part.map((value) => value - mean);
  });
  const all = concatenate(parts).subarray(0, rate === MUSIC_RATE ? MUSIC_SECONDS * rate : undefined);
  return { clean: standardised(all).map((value) => LOUDNESS * value), rate };
}

/** At 64 kbit/s, with nothing above 0.36 of the rate. By way of a file, whose header says what the encoder's delay is. */
function throughMp3(samples: Float64Array, rate: number): Float64Array {
  const folder = mkdtempSync(join(tmpdir(), 'dualtree-mp3-'));
  try {
    const path = join(folder, 'mixture.mp3');
    ffmpeg(['-f', 'f64le', '-ar', rate, '-i', '-', '-b:a', '64k', '-cutoff', 0.36 * rate, path], samples);
    const decoded = read(path, rate);
    // LAME scales by 0.95.
    return samples.map((_, i) => decoded[i] / 0.95);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function noiseOf(kind: Kind, length: number, rate: number, seed: number, recording: string): Float64Array {
  const pink = (): Float64Array => tilted(white(length, seed), rate, 1);
  switch (kind) {
    case 'white':
    case 'MP3':
      return white(length, seed);
    case 'pink':
      return pink();
    case 'brown':
      return tilted(white(length, seed), rate, 2);
    case 'hum': {
      const tones = hum(length, rate, 12, seed);
      return pink().map((value, i) => tones[i] + 0.1 * value);
    }
    case 'changing':
      // 10 dB up at 40% of the time, and fading back from 70%.
      return pink().map((value, i) => value * 10 ** (i < 0.4 * length ? 0 : Math.min(1, (1 - i / length) / 0.3) / 2));
    case 'recorded': {
      const once = read(recording, rate);
      const loop = concatenate([once, once.toReversed()]);
      const long = new Float64Array(length).map((_, i) => loop[i % loop.length]);
      return tilted(long, rate, 0);
    }
  }
}

/** One second of noise alone, and then the clip with the noise `db` below it. */
export function mixtureOf(
  { clean, rate }: Clip,
  kind: Kind,
  db: number,
  seed: number,
  recording: string,
): Float64Array {
  const noisy = mixed(clean, noiseOf(kind, clean.length + rate, rate, seed, recording), db);
  return kind === 'MP3' ? throughMp3(noisy, rate) : noisy;
}
