/**
 * Time and memory of `forward` and `inverse` at a usual size and at ten times it, and refusals under a memory cap.
 * Usage: npm run build && tsx bench/files.ts [path to cli.js]
 */
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { formatTable } from '../src/cli/common/terminal.js';
import { sizeOf } from '../src/core/signal.js';
import { crc32 } from '../src/formats/crc32.js';
import { npyHeader } from '../src/formats/numpy/npy.js';
import { wavHeader } from '../src/formats/wav/encode.js';
import { encodeImage } from '../src/io/image/write.js';
import { type AudioSource, type Channel, writeSignals } from '../src/io/index.js';
import { noise } from '../test/support/numbers.js';
import { measuredRun } from './measured-run.js';

const CLI = resolve(process.argv[2] ?? 'dist/cli.js');
const CAP_MB = 400;
/** Ten times the input may cost this many times as much, and still count as linear. */
const LINEAR = 15;
const CD: AudioSource = { kind: 'audio', format: 'wav', rate: 44_100, encoding: 'pcm', depth: 16 };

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
    async (file, times) => {
      const side = Math.round(1000 * Math.sqrt(times));
      writeFileSync(
        file,
        await encodeImage(
          channels(3, [side, side], (x) => 128 + 8 * x),
          'png',
        ),
      );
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
  const bytes = await encodeImage(
    channels(3, [8, 8], () => 0),
    'png',
  );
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
    const { status, message, seconds, megabytes } = run(['forward', 'file', '-o', 'never.npz'], true);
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

try {
  console.log(
    `Node ${process.version}, ${cpus()[0].model}. Whole commands, start-up included: processor seconds and peak memory.\n`,
  );
  const linear = await growth();
  const refused = process.platform === 'win32' || (await refusals());
  if (!linear) console.log('FAIL: time or memory grew faster than the input.');
  if (!refused) console.log('FAIL: a file was not refused cleanly.');
  process.exitCode = linear && refused ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
