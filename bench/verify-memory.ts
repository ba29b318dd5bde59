/**
 * The peak memory of `verify` on six minutes and on an hour of audio, and the size of reports on the largest inputs.
 * Usage: npm run build && tsx bench/verify-memory.ts [path to cli.js]
 */
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { formatTable } from '../src/core/text.js';
import { encodePng } from '../src/formats/image/png.js';
import { type AudioSource, writeWav } from '../src/io/index.js';
import { noise } from '../test/support/numbers.js';
import { measuredRun } from './common/measured-run.js';

const CLI = resolve(process.argv[2] ?? 'dist/cli.js');
const CD: AudioSource = { kind: 'audio', format: 'wav', rate: 44_100, encoding: 'pcm', depth: 16 };
const LIMITS = { megabytes: 200, growth: 1.25, reportMegabytes: 3 };

const folder = mkdtempSync(join(tmpdir(), 'dualtree-bench-'));

/** `piped` names a file to send to standard input. */
function run(args: string[], piped?: string): { megabytes: number; seconds: number } {
  const start = performance.now();
  const { status, message, peakBytes } = measuredRun(CLI, args, folder, piped && `cat ${piped} |`);
  if (status !== 0) throw new Error(`dualtree ${args.join(' ')} exited with ${status}: ${message}`);
  return { megabytes: peakBytes / 1e6, seconds: (performance.now() - start) / 1000 };
}

function writeNoise(name: string, channels: number, minutes: number): Promise<unknown> {
  const second = Array.from({ length: channels }, (_, c) => noise(CD.rate, c).map((value) => value / 2));
  return writeWav(join(folder, name), { source: CD, channels }, new Array(60 * minutes).fill(second));
}

function judged(isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? 'met' : 'MISSED';
}

async function measureMemory(): Promise<void> {
  await writeNoise('short.wav', 2, 6);
  await writeNoise('long.wav', 2, 60);
  const cases: Record<string, (file: string) => ReturnType<typeof run>> = {
    'qshift_b, file': (file) => run(['verify', file]),
    'hilbert4, pipe': (file) => run(['verify', '-', '--filters', 'hilbert4'], file),
    'against a copy, with a report': (file) => run(['verify', file, file, '--report', 'report.html']),
  };
  const rows = Object.entries(cases).map(([name, verify]) => {
    const [short, long] = ['short.wav', 'long.wav'].map(verify);
    const growth = long.megabytes / short.megabytes;
    const target = judged(long.megabytes < LIMITS.megabytes && growth <= LIMITS.growth);
    return [
      name,
      short.megabytes.toFixed(0),
      long.megabytes.toFixed(0),
      growth.toFixed(2),
      long.seconds.toFixed(1),
      target,
    ];
  });
  console.log(`verify on 44.1 kHz stereo. Target: under ${LIMITS.megabytes} MB, and growth up to ${LIMITS.growth}.`);
  console.log(formatTable(['', '6 min, MB', '1 h, MB', 'growth', '1 h, s', 'target'], rows));
}

async function measureReports(): Promise<void> {
  await writeNoise('long.wav', 1, 60);
  const [height, width] = [4000, 6000];
  const pixels = { data: noise(height * width).map((value) => 128 + 127 * value), shape: [height, width] };
  writeFileSync(join(folder, 'large.png'), encodePng([pixels]));
  const inputs = { 'long.wav': 'an hour of mono noise', 'large.png': '24 megapixels of grey noise' };
  const rows = Object.entries(inputs).flatMap(([file, name]) =>
    // `forward` holds all of its coefficients, and float32 halves the memory that it needs.
    [['forward', '--precision', 'float32'], ['verify'], ['shift']].map(([command, ...flags]) => {
      const { seconds } = run([command, file, ...flags, '--report', 'report.html']);
      const megabytes = statSync(join(folder, 'report.html')).size / 1e6;
      return [name, command, megabytes.toFixed(2), seconds.toFixed(1), judged(megabytes < LIMITS.reportMegabytes)];
    }),
  );
  console.log(`\nReports. Target: under ${LIMITS.reportMegabytes} MB.`);
  console.log(formatTable(['input', 'command', 'report, MB', 'whole run, s', 'target'], rows, 'll'));
}

try {
  console.log(`${cpus()[0].model}, Node ${process.version}\n`);
  await measureMemory();
  await measureReports();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
