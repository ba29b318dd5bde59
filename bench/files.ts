/**
 * Time and memory of `forward` and `inverse` at a usual size and at ten times it, and refusals under a memory cap.
 * Usage: npm run build && tsx bench/files.ts [--long [--minutes N]] [--against OTHER/cli.js]
 *
 * --long measures an hour of stereo instead, whose archive passes 4 GiB. That needs 9 GB of disk, ffmpeg and NumPy.
 * --against compares the time for each sample with that of another build.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { sizeOf } from '../src/core/signal.js';
import { crc32 } from '../src/formats/crc32.js';
import { encodeSignals } from '../src/formats/index.js';
import { npyHeader } from '../src/formats/numpy/npy.js';
import { wavHeader } from '../src/formats/wav/encode.js';
import { type AudioSource, type Channel, type ImageSource, writeSignals, writeWav } from '../src/io/index.js';
import { noise } from '../test/support/numbers.js';
import { measuredRun } from './common/measured-run.js';
import { findPython } from './common/python.js';
import { figure, printTable, ratio } from './common/timing.js';

const { values: flags } = parseArgs({
  options: { long: { type: 'boolean' }, minutes: { type: 'string' }, against: { type: 'string' } },
});
const MINUTES = Number(flags.minutes ?? 60);
/** A build that holds a whole recording needs 0.7 GB for this much. */
const COMPARED_MINUTES = Math.min(5, MINUTES);
const COMPARED_RUNS = 5;
const CLI = resolve('dist/cli.js');
const STREAMED_MB = 250;
const CAP_MB = 400;
/** Ten times the input may cost this many times as much, and still count as linear. */
const LINEAR = 15;
const CD: AudioSource = { kind: 'audio', format: 'wav', rate: 44_100, encoding: 'pcm', depth: 16 };
const STUDIO: AudioSource = { ...CD, rate: 48_000 };
const PNG: ImageSource = { kind: 'image', format: 'png', depth: 8 };

const folder = mkdtempSync(join(tmpdir(), 'dualtree-bench-'));
const path = (name: string): string => join(folder, name);

interface Run {
  status: number | null;
  message: string;
  seconds: number;
  megabytes: number;
}

type Check = [what: string, holds: boolean];

function run(args: string[], { capped = false, cli = CLI } = {}): Run {
  const cap = capped ? `ulimit -d ${CAP_MB * 1024} && exec` : undefined;
  const { status, message, cpuSeconds, peakBytes } = measuredRun(cli, args, folder, cap);
  return { status, message, seconds: cpuSeconds, megabytes: peakBytes / 1e6 };
}

function succeed(command: string, cli = CLI): Run {
  const result = run(command.split(' '), { cli });
  if (result.status !== 0) throw new Error(`${command}: exit ${result.status}. ${result.message}`);
  return result;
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
      runs.push([succeed(`forward ${name} -o c.npz`), succeed(`inverse c.npz -o rebuilt-${name}`)]);
    }
    for (const [k, command] of ['forward', 'inverse'].entries()) {
      const [small, large] = [runs[0][k], runs[1][k]];
      linear &&= large.seconds < LINEAR * small.seconds && large.megabytes < LINEAR * small.megabytes;
      rows.push([
        label,
        command,
        ...[small, large].flatMap(({ seconds, megabytes }) => [seconds.toFixed(2), megabytes.toFixed(0)]),
      ]);
    }
  }
  printTable('Usual sizes, and ten times them', ['usual input', 'command', 's', 'MB', 's at 10x', 'MB at 10x'], rows);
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
      { capped: true },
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
  printTable(`Under a cap of ${CAP_MB} MB`, ['input', 'exit', 's', 'MB', 'message'], rows);
  return refused;
}

/** Prints the energy of each array, which NumPy reads in full and checks against its checksum. */
const NUMPY_ENERGIES = `
import json, sys, numpy as np
with np.load(sys.argv[1]) as arrays:
    levels = json.loads(str(arrays["meta"]))["levels"]
    energy = lambda a: np.vdot(a, a).real
    print(json.dumps([energy(arrays[f"highpass{j + 1}"]) for j in range(levels)]))`;

function numpyAgrees(python: string): boolean {
  const output = (program: string, ...args: string[]): string => {
    const { status, stdout, stderr, error } = spawnSync(program, args, { cwd: folder, encoding: 'utf8' });
    if (status !== 0) throw new Error(`${program}: ${error?.message ?? stderr}`);
    return stdout;
  };
  const loaded: number[] = JSON.parse(output(python, '-c', NUMPY_ENERGIES, 'c.npz'));
  const { highpasses } = JSON.parse(output(process.execPath, CLI, 'forward', 'a.wav', '--json'));
  return highpasses.every(({ energy }: { energy: number }, j: number) => Math.abs(loaded[j] / energy - 1) < 1e-9);
}

/** Writes stereo noise to a.wav, and returns its samples over both channels. */
async function record(minutes: number): Promise<number> {
  const seconds = Math.round(60 * minutes);
  function* blocks(): Generator<Float64Array[]> {
    for (let s = 0; s < seconds; s++) yield [0, 1].map((c) => noise(STUDIO.rate, 1 + 2 * s + c).map((x) => x / 2));
  }
  await writeWav(path('a.wav'), { source: STUDIO, channels: 2, frames: seconds * STUDIO.rate }, blocks());
  return 2 * seconds * STUDIO.rate;
}

async function longRecording(): Promise<Check[]> {
  const python = findPython('numpy');
  if (!python) throw new Error('--long needs NumPy. Install it, or set PYTHON.');
  const samples = await record(MINUTES);
  const rows: string[][] = [];
  let peak = 0;
  const measure = (command: string): void => {
    const { seconds, megabytes } = succeed(command);
    peak = Math.max(peak, megabytes);
    rows.push([`\`${command}\``, seconds.toFixed(1), ((seconds * 1e9) / samples).toFixed(0), megabytes.toFixed(0)]);
  };
  const rebuilds = (): boolean => {
    measure('inverse c.npz -o b.wav');
    return readFileSync(path('a.wav')).equals(readFileSync(path('b.wav')));
  };
  measure('forward a.wav -o c.npz');
  const { size } = statSync(path('c.npz'));
  const [loads, inverts] = [numpyAgrees(python), rebuilds()];
  measure('inverse c.npz -o a.flac');
  rmSync(path('c.npz'));
  measure('forward a.flac -o c.npz');
  const throughFlac = rebuilds();
  measure('verify a.flac c.npz');
  rmSync(path('c.npz'));
  for (const command of ['verify a.flac', 'edit a.flac -o b.flac --gain 1=0', 'denoise a.flac -o b.flac'])
    measure(command);
  const title = `${MINUTES} minutes of 16-bit stereo at 48 kHz, without ffmpeg's own process`;
  printTable(title, ['command', 's', 'ns a sample', 'MB'], rows);
  const passes: Check = [`the archive of ${(size / 2 ** 30).toFixed(2)} GiB passes 4 GiB`, size > 2 ** 32];
  return [
    ...(MINUTES >= 60 ? [passes] : []),
    ['NumPy loads the archive, and finds the same energies', loads],
    ['it inverts to the same bytes', inverts],
    ['so it does by way of FLAC', throughFlac],
    [`every command stays under ${STREAMED_MB} MB`, peak < STREAMED_MB],
  ];
}

/** The two builds take turns, so that a busy machine slows both. */
async function against(other: string): Promise<Check[]> {
  const samples = await record(COMPARED_MINUTES);
  const checks: Check[] = [];
  const rows = ['forward a.wav -o c.npz', 'inverse c.npz -o b.wav'].map((command) => {
    const pairs = Array.from({ length: COMPARED_RUNS }, () => [other, CLI].map((cli) => succeed(command, cli)));
    const [theirs, ours] = [0, 1].map((k) => pairs.map((pair) => (pair[k].seconds * 1e9) / samples));
    const memory = [0, 1].map((k) => Math.max(...pairs.map((pair) => pair[k].megabytes)).toFixed(0));
    const won = ours.filter((time, run) => time <= theirs[run]).length;
    checks.push([`${command.split(' ')[0]} is no slower than the other build`, 2 * won > COMPARED_RUNS]);
    return [`\`${command}\``, figure(theirs), figure(ours), ratio(theirs, ours), ...memory];
  });
  printTable(
    `${COMPARED_MINUTES} minutes of 16-bit stereo at 48 kHz beside another build, median of ${COMPARED_RUNS} runs`,
    ['command', 'other, ns a sample', 'this', 'speed-up (range)', 'other, MB', 'this'],
    rows,
  );
  return checks;
}

async function usualSizes(): Promise<Check[]> {
  return [
    ['time and memory grow no faster than the input', await growth()],
    ['each file is refused cleanly', process.platform === 'win32' || (await refusals())],
  ];
}

try {
  console.log(
    `Node ${process.version}, ${cpus()[0].model}. Whole commands, start-up included: processor seconds and peak memory.\n`,
  );
  const checks = await (flags.long ? longRecording() : usualSizes());
  if (flags.against) checks.push(...(await against(resolve(flags.against))));
  for (const [what, holds] of checks) console.log(`${holds ? 'ok' : 'FAIL'}: ${what}`);
  process.exitCode = checks.every(([, holds]) => holds) ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
