/**
 * Time and memory of `forward` and `inverse` at a usual size and at ten times it, and refusals under a memory cap.
 * With --long: an hour of stereo instead, whose archive passes 4 GiB. That needs 8 GB of disk, ffmpeg and NumPy.
 * Usage: npm run build && tsx bench/files.ts [--long] [path to cli.js]
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { sizeOf } from '../src/core/signal.js';
import { formatTable } from '../src/core/text.js';
import { crc32 } from '../src/formats/crc32.js';
import { encodeSignals } from '../src/formats/index.js';
import { npyHeader } from '../src/formats/numpy/npy.js';
import { wavHeader } from '../src/formats/wav/encode.js';
import { type AudioSource, type Channel, type ImageSource, writeSignals, writeWav } from '../src/io/index.js';
import { noise } from '../test/support/numbers.js';
import { measuredRun } from './measured-run.js';

const LONG = process.argv.includes('--long');
const CLI = resolve(process.argv.slice(2).find((arg) => arg !== '--long') ?? 'dist/cli.js');
const STREAMED_MB = 250;
const CAP_MB = 400;
/** Ten times the input may cost this many times as much, and still count as linear. */
const LINEAR = 15;
const CD: AudioSource = { kind: 'audio', format: 'wav', rate: 44_100, encoding: 'pcm', depth: 16 };

const PNG: ImageSource = { kind: 'image', format: 'png', depth: 8 };

const folder = mkdtempSync(join(tmpdir(), 'dualtree-bench-'));
const path = (name: string): string => join(folder, name);

interface Run {
  status: number | null;
  message: string;
  seconds: number;
  megabytes: number;
}

function run(args: string[], capped = false): Run {
  const cap = capped ? `ulimit -d ${CAP_MB * 1024} && exec` : undefined;
  const { status, message, cpuSeconds, peakBytes } = measuredRun(CLI, args, folder, cap);
  return { status, message, seconds: cpuSeconds, megabytes: peakBytes / 2 ** 20 };
}

function channels(count: number, shape: number[], scale: (value: number) => number): Channel[] {
  return Array.from({ length: count }, (_, c) => ({ name: '', data: noise(sizeOf(shape), c).map(scale), shape }));
}

/** Each writes a file of `times` the usual size. */
const INPUTS: [label: string, name: string, write: (file: string, times: number) => unknown][] = [
  [
    'stereo WAV, 30 s',
    'a.wav',
    (file, times) => writeSignals(file, { channels: channels(2, [30 * 44_100 * times], (x) => x / 2), source: CD }),
  ],
  [
    'colour PNG, 1 megapixel',
    'a.png',
    (file, times) => {
      const side = Math.round(1000 * Math.sqrt(times));
      return writeSignals(file, { channels: channels(3, [side, side], (x) => 128 + 8 * x), source: PNG });
    },
  ],
  [
    'CSV, 100,000 rows of 3',
    'a.csv',
    (file, times) => {
      const rows = Array.from(
        noise(100_000 * times),
        (x, i) => `${(i / 500).toFixed(3)},${x.toFixed(4)},${(x * x).toFixed(4)}\n`,
      );
      writeFileSync(file, `time,a,b\n${rows.join('')}`);
    },
  ],
  [
    'NPY, 100 x 100 x 100',
    'a.npy',
    (file, times) =>
      writeSignals(file, {
        channels: channels(1, [100 * times, 100, 100], (x) => x),
        source: { kind: 'array', format: 'npy', dtype: '<f8' },
      }),
  ],
];

async function growth(): Promise<boolean> {
  const rows: string[][] = [];
  let linear = true;
  for (const [label, name, write] of INPUTS) {
    const runs: Run[][] = [];
    for (const times of [1, 10]) {
      await write(path(name), times);
      runs.push([run(['forward', name, '-o', 'c.npz']), run(['inverse', 'c.npz', '-o', `rebuilt-${name}`])]);
    }
    for (const [k, command] of ['forward', 'inverse'].entries()) {
      const [small, large] = [runs[0][k], runs[1][k]];
      if (small.status !== 0 || large.status !== 0) throw new Error(`${label}: ${small.message} ${large.message}`);
      linear &&= large.seconds < LINEAR * small.seconds && large.megabytes < LINEAR * small.megabytes;
      rows.push([
        label,
        command,
        ...[small, large].flatMap(({ seconds, megabytes }) => [seconds.toFixed(2), megabytes.toFixed(0)]),
      ]);
    }
  }
  console.log(formatTable(['usual input', 'command', 's', 'MB', 's at 10x', 'MB at 10x'], rows, 'll'));
  return linear;
}

async function pngClaiming(side: number): Promise<Buffer> {
  const bytes = Buffer.from(await encodeSignals({ channels: channels(3, [8, 8], () => 0), source: PNG }, 'png'));
  for (const at of [16, 20]) bytes.writeUInt32BE(side, at);
  bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  return bytes;
}

async function refusals(): Promise<boolean> {
  const archive = readFileSync(new URL('../test/fixtures/numpy/types.npz', import.meta.url));
  archive.writeUInt32LE(4e9, archive.indexOf('PK\x01\x02') + 24);
  // A size makes the file that long, with a hole that takes no room on disk.
  const files: [label: string, content: Uint8Array | string, size?: number][] = [
    ['PNG past the pixel limit', await pngClaiming(50_000)],
    ['PNG that claims 16000 x 16000', await pngClaiming(16_000)],
    ['WAV of 8 GiB', wavHeader({ source: CD, channels: 1, frames: 2 ** 32 }), 80 + 2 ** 33],
    ['WAV that claims 4 GB', wavHeader({ source: CD, channels: 1, frames: 2e9 })],
    ['NPY that claims 8 GB', npyHeader('<f8', [1000, 1000, 1000])],
    ['NPY of 2^31 samples', npyHeader('|u1', [2 ** 31]), 128 + 2 ** 31],
    ['NPZ that claims 4 GB', archive],
    ['table of 1 GiB', '1\n'.repeat(4096), 2 ** 30],
    ['table of 100,000 columns', `${'0.5,'.repeat(100_000)}\n`.repeat(3)],
  ];
  let refused = true;
  const rows = files.map(([label, content, size]) => {
    writeFileSync(path('file'), content);
    if (size) truncateSync(path('file'), size);
    // A periodic boundary needs the whole signal, where the default would stream a WAV of any length.
    const { status, message, seconds, megabytes } = run(
      ['forward', 'file', '-o', 'never.npz', '--boundary', 'periodic'],
      true,
    );
    refused &&= status === 2 && message.startsWith('error: file: ') && !/memory|allocat/.test(message);
    return [
      label,
      String(status),
      seconds.toFixed(2),
      megabytes.toFixed(0),
      message.replace('error: file: ', '').slice(0, 70),
    ];
  });
  console.log(`\nUnder a cap of ${CAP_MB} MB:\n${formatTable(['input', 'exit', 's', 'MB', 'message'], rows, 'lrrrl')}`);
  return refused;
}

/** Prints the energy of each array, which NumPy reads in full and checks against its checksum. */
const NUMPY_ENERGIES = `
import json, sys, numpy as np
with np.load(sys.argv[1]) as arrays:
    levels = json.loads(str(arrays["meta"]))["levels"]
    energy = lambda a: np.vdot(a, a).real
    print(json.dumps([energy(arrays[f"highpass{j + 1}"]) for j in range(levels)]))`;

function numpyAgrees(): boolean {
  const output = (program: string, ...args: string[]): string => {
    const { status, stdout, stderr, error } = spawnSync(program, args, { cwd: folder, encoding: 'utf8' });
    if (status !== 0) throw new Error(`${program}: ${error?.message ?? stderr}`);
    return stdout;
  };
  const loaded: number[] = JSON.parse(output(process.env.PYTHON ?? 'python3', '-c', NUMPY_ENERGIES, 'c.npz'));
  const { highpasses } = JSON.parse(output(process.execPath, CLI, 'forward', 'a.wav', '--json'));
  return highpasses.every(({ energy }: { energy: number }, j: number) => Math.abs(loaded[j] / energy - 1) < 1e-9);
}

async function anHour(): Promise<[what: string, holds: boolean][]> {
  const source = { ...CD, rate: 48_000 };
  const frames = 3600 * source.rate;
  function* seconds(): Generator<Float64Array[]> {
    for (let s = 0; s < 3600; s++) yield [0, 1].map((c) => noise(source.rate, 1 + 2 * s + c).map((x) => x / 2));
  }
  await writeWav(path('a.wav'), { source, channels: 2, frames }, seconds());
  const rows: string[][] = [];
  let peak = 0;
  const measure = (command: string): void => {
    const { status, message, seconds, megabytes } = run(command.split(' '));
    if (status !== 0) throw new Error(`${command}: exit ${status}. ${message}`);
    peak = Math.max(peak, megabytes);
    rows.push([command, seconds.toFixed(1), ((seconds * 1e9) / (2 * frames)).toFixed(0), megabytes.toFixed(0)]);
  };
  const rebuilds = (): boolean => {
    measure('inverse c.npz -o b.wav');
    return readFileSync(path('a.wav')).equals(readFileSync(path('b.wav')));
  };
  measure('forward a.wav -o c.npz');
  const { size } = statSync(path('c.npz'));
  const [loads, inverts] = [numpyAgrees(), rebuilds()];
  measure('inverse c.npz -o a.flac');
  rmSync(path('c.npz'));
  measure('forward a.flac -o c.npz');
  const throughFlac = rebuilds();
  measure('verify a.flac c.npz');
  console.log(`An hour of stereo at 48 kHz, without ffmpeg's own process:\n`);
  console.log(formatTable(['command', 's', 'ns a sample', 'MB'], rows));
  return [
    [`the archive of ${(size / 2 ** 30).toFixed(2)} GiB passes 4 GiB`, size > 2 ** 32],
    ['NumPy loads it, and finds the same energies', loads],
    ['it inverts to the same bytes', inverts],
    ['so it does by way of FLAC', throughFlac],
    [`every command stays under ${STREAMED_MB} MB`, peak < STREAMED_MB],
  ];
}

async function usualSizes(): Promise<[what: string, holds: boolean][]> {
  return [
    ['time and memory grow no faster than the input', await growth()],
    ['each file is refused cleanly', process.platform === 'win32' || (await refusals())],
  ];
}

try {
  console.log(
    `Node ${process.version}, ${cpus()[0].model}. Whole commands, start-up included: processor seconds and peak memory.\n`,
  );
  const checks = await (LONG ? anHour() : usualSizes());
  console.log(`\n${checks.map(([what, holds]) => `${holds ? 'ok' : 'FAIL'}: ${what}`).join('\n')}`);
  process.exitCode = checks.every(([, holds]) => holds) ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
