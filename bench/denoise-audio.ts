/**
 * The command's denoising of audio with no flags: its processor time beside FFmpeg's `afftdn`, and the memory of an hour.
 * It needs FFmpeg, a POSIX shell and 2 GB of disk. Usage: npm run build && tsx bench/denoise-audio.ts [path to cli.js]
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { formatTable } from '../src/core/text.js';
import { type MeasuredRun, measuredRun } from './common/measured-run.js';
import { figure, median, ratio } from './common/timing.js';

const CLI = resolve(process.argv[2] ?? 'dist/cli.js');
const RATE = 44_100;
const ROUNDS = 5;
const MOST_RATIO = 4;
const MOST_MB = 250;

const folder = mkdtempSync(join(tmpdir(), 'dualtree-bench-'));

/** Its processor seconds, as the shell counts them. */
function ffmpeg(...args: string[]): number {
  const script = 'ffmpeg -v error -nostdin -y "$@" && times';
  const lines = execFileSync('sh', ['-c', script, 'sh', ...args], { cwd: folder, encoding: 'utf8' })
    .trim()
    .split('\n');
  const times = [...lines[lines.length - 1].matchAll(/(\d+)m([\d.]+)s/g)];
  return times.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
}

/** Five minutes of the tabla in stereo under pink noise, and under these tones, of which one second is repeated. */
function record(name: string, tones: string): void {
  const pink = (seed: number): string => `anoisesrc=r=${RATE}:c=pink:a=0.03:seed=${seed}`;
  const graph = [
    `${pink(1)}[left]; ${pink(2)}[right]; [left][right]amerge[noise]`,
    `aevalsrc='${tones}':s=${RATE}:c=stereo:d=1, aloop=-1:${RATE}[tones]`,
    '[0][noise][tones]amix=3',
  ].join('; ');
  const music = ['-stream_loop', '-1', '-i', resolve('samples/tabla.wav')];
  ffmpeg(...music, '-filter_complex', graph, '-t', '300', '-ar', String(RATE), '-c:a', 'pcm_s16le', name);
}

function denoise(...args: string[]): MeasuredRun {
  const run = measuredRun(CLI, ['denoise', ...args], folder);
  if (run.status !== 0) throw new Error(`denoise ${args.join(' ')}: ${run.message}`);
  return run;
}

/** The median of some rounds, in which the programs take turns. It returns the ratio of the first row. */
function fiveMinutes(): number {
  const ours = (line: string) => (): number => denoise(...line.split(' '), '-o', 'out.wav').cpuSeconds;
  const programs: [label: string, seconds: () => number][] = [
    ['`dualtree denoise`', ours('pink.wav')],
    ['the same, with 12 lines of hum to remove', ours('hum.wav')],
    ['with `--sigma 0.002`', ours('pink.wav --sigma 0.002')],
    ["FFmpeg's `afftdn`", () => ffmpeg('-i', 'pink.wav', '-af', 'afftdn', 'out.wav')],
  ];
  const rounds = Array.from({ length: ROUNDS }, () => programs.map(([, seconds]) => seconds()));
  const times = programs.map((_, p) => rounds.map((round) => round[p]));
  const peer = times[times.length - 1];
  const rows = programs.map(([label], p) => [label, figure(times[p]), ratio(times[p], peer)]);
  console.log(formatTable(['five minutes of stereo at 44.1 kHz', 'processor seconds', 'times `afftdn`'], rows));
  return median(times[0]) / median(peer);
}

/** It returns the highest peak in MB. */
function anHour(): number {
  const runs = ['wav', 'flac'].map((format) => {
    const [input, output] = [`hour.${format}`, `out.${format}`];
    ffmpeg('-stream_loop', '11', '-i', 'pink.wav', '-compression_level', '0', input);
    const { cpuSeconds, peakBytes } = denoise(input, '-o', output);
    for (const name of [input, output]) rmSync(join(folder, name));
    return { format, cpuSeconds, megabytes: peakBytes / 1e6 };
  });
  const rows = runs.map((run) => [run.format.toUpperCase(), run.cpuSeconds.toFixed(1), run.megabytes.toFixed(0)]);
  console.log(`\n${formatTable(["an hour, without FFmpeg's own process", 'processor seconds', 'peak MB'], rows)}`);
  return Math.max(...runs.map(({ megabytes }) => megabytes));
}

try {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}. Start-up is included.\n`);
  record('pink.wav', '0');
  record('hum.wav', Array.from({ length: 12 }, (_, i) => `0.03/${i + 1}*sin(2*PI*${50 * (i + 1)}*t)`).join('+'));
  const checks: [what: string, holds: boolean][] = [
    [`five minutes take at most ${MOST_RATIO} times the processor time of afftdn`, fiveMinutes() <= MOST_RATIO],
    [`an hour stays under ${MOST_MB} MB`, anHour() < MOST_MB],
  ];
  console.log(`\n${checks.map(([what, holds]) => `${holds ? 'ok' : 'FAIL'}: ${what}`).join('\n')}`);
  process.exitCode = checks.every(([, holds]) => holds) ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
