/**
 * Denoising pictures beside scikit-image, and the time and memory that a large photograph takes.
 * Usage: npm run build && tsx bench/denoise.ts [--pictures FOLDER] [--cli path to cli.js] [--no-memory]
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { picturePsnr } from '../scripts/floors.js';
import { addNoise, type DenoiseOptions, denoise, type Signal } from '../src/index.js';
import { readSignals, writeSignals } from '../src/io/index.js';
import { measuredRun } from './common/measured-run.js';
import { findPython, KEEPS_MEMORY, ONE_THREAD } from './common/python.js';
import { figure, median, printTable, ratio } from './common/timing.js';

const { values: flags } = parseArgs({
  options: { pictures: { type: 'string' }, cli: { type: 'string' }, 'no-memory': { type: 'boolean' } },
});
const [NLM, WAVELET] = ['non-local means', 'denoise_wavelet, sym8'];
const folder = mkdtempSync(join(tmpdir(), 'dualtree-bench-'));
const python = findPython('skimage');

type Scores = Record<string, { db: number; seconds: number }>;

const firstChannel = async (path: string): Promise<Signal> => (await readSignals(path)).channels[0];

async function peers(clean: Signal, noisy: Signal, sigma: number, env: NodeJS.ProcessEnv): Promise<Scores> {
  if (!python) return {};
  const paths = ['clean.npy', 'noisy.npy'].map((name) => join(folder, name));
  const source = { kind: 'array', format: 'npy', dtype: '<f8' } as const;
  for (const [i, signal] of [clean, noisy].entries())
    await writeSignals(paths[i], { channels: [{ name: '', ...signal }], source });
  return JSON.parse(String(execFileSync(python, ['bench/denoise-peers.py', ...paths, String(sigma)], { env })));
}

function timed(noisy: Signal, options: DenoiseOptions): Signal & { seconds: number } {
  const start = process.cpuUsage();
  const result = denoise(noisy, options);
  const { user, system } = process.cpuUsage(start);
  return { ...result, seconds: (user + system) / 1e6 };
}

async function onPicture(clean: Signal, sigma: number, repeats = 1): Promise<Scores> {
  const noisy = addNoise(clean, sigma);
  const ours = (['nonlocal-best', 'nonlocal', 'two-pass'] as const).map((method) => {
    const runs = Array.from({ length: repeats }, () => timed(noisy, { sigma, method }));
    const [fastest] = runs.sort((a, b) => a.seconds - b.seconds);
    return [method, { db: picturePsnr([clean], [fastest]), seconds: fastest.seconds }];
  });
  return { ...Object.fromEntries(ours), ...(await peers(clean, noisy, sigma, KEEPS_MEMORY)) };
}

function judge(claim: string, isMet: boolean): void {
  if (!isMet) process.exitCode = 1;
  console.log(`${claim}: ${isMet ? 'met' : 'MISSED'}\n`);
}

async function speed(): Promise<void> {
  const camera = await firstChannel('samples/camera.png');
  const rounds: Scores[] = [];
  // Ours repeat within a round too: the first call after starting a peer pays for the fork's page faults.
  for (let round = 0; round < 5; round++) {
    const scores = await onPicture(camera, 25, 3);
    const plain = (await peers(camera, addNoise(camera, 25), 25, ONE_THREAD))[WAVELET];
    rounds.push({ ...scores, ...(plain && { [`${WAVELET}, as installed`]: plain }) });
  }
  const times = (name: string): number[] => rounds.map((scores) => 1000 * scores[name].seconds);
  const rows = Object.entries(rounds[0]).map(([name, { db }]) => [name, db.toFixed(2), figure(times(name))]);
  printTable('camera.png, 512 x 512, at sigma 25', ['method', 'PSNR (dB)', 'CPU ms'], rows);
  if (!python) return;
  for (const [ours, peer, least] of [
    ['nonlocal', NLM, 1.5],
    ['two-pass', WAVELET, 1],
    ['two-pass', `${WAVELET}, as installed`, 1],
  ] as const)
    judge(
      `${ours} over ${peer}, ${ratio(times(peer), times(ours))}, at least ${least}`,
      least * median(times(ours)) <= median(times(peer)),
    );
}

async function pictures(from: string): Promise<void> {
  const names = readdirSync(from).filter((name) => name.endsWith('.png'));
  const means: Record<string, number[]> = {};
  for (const name of names) {
    const clean = await firstChannel(join(from, name));
    for (const [i, sigma] of [15, 25, 50].entries()) {
      for (const [method, { db }] of Object.entries(await onPicture(clean, sigma))) {
        means[method] ??= [0, 0, 0];
        means[method][i] += db / names.length;
      }
    }
  }
  const rows = Object.entries(means).map(([method, each]) => [method, ...each.map((db) => db.toFixed(2))]);
  printTable(`Mean PSNR of ${names.length} grey pictures, in dB`, ['method', 'sigma 15', '25', '50'], rows);
}

async function writeLargePhotograph(name: string): Promise<void> {
  const cat = await readSignals('samples/chelsea.png');
  const channels = cat.channels.map(({ name, data, shape: [height, width] }, c) => {
    const tiled = new Float32Array(24e6).map(
      (_, i) => data[(Math.floor(i / 6000) % height) * width + ((i % 6000) % width)],
    );
    return { name, ...addNoise({ data: tiled, shape: [4000, 6000] }, 15, c) };
  });
  await writeSignals(join(folder, name), { channels, source: cat.source });
}

async function largePhotograph(): Promise<void> {
  await writeLargePhotograph('large.png');
  const costs = [[], ['--method', 'two-pass']].map((extra) => {
    const start = performance.now();
    const run = measuredRun(
      resolve(flags.cli ?? 'dist/cli.js'),
      ['denoise', 'large.png', '-o', 'clean.png', ...extra],
      folder,
    );
    if (run.status !== 0) throw new Error(`dualtree denoise exited with ${run.status}: ${run.message}`);
    return [(performance.now() - start) / 1000, run.cpuSeconds, run.peakBytes / 1e6];
  });
  printTable(
    `dualtree denoise on a colour PNG of 24 megapixels, with ${availableParallelism()} cores`,
    ['method', 'seconds', 'CPU seconds', 'peak MB'],
    ['nonlocal', 'two-pass'].map((method, i) => [method, ...costs[i].map(figure)]),
  );
  // Each further thread holds a tile of its own.
  if (availableParallelism() <= 2) judge('24 colour megapixels in under 1.2 GB', costs[0][2] < 1200);
}

try {
  console.log(`${cpus()[0].model}, Node ${process.version}\n`);
  if (!python) console.log('scikit-image is not installed, so its figures are left out.\n');
  await speed();
  if (flags.pictures) await pictures(flags.pictures);
  if (!flags['no-memory']) await largePhotograph();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
