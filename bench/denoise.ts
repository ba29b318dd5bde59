/**
 * Denoising beside scikit-image and FFmpeg, and the memory that a large photograph and a long recording need.
 * Usage: npm run build && tsx bench/denoise.ts [--pictures FOLDER] [--cli path to cli.js] [--no-memory]
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { addNoise, type DenoiseOptions, denoise, psnr, type Signal, snr } from '../src/index.js';
import { type AudioSource, readSignals, writeSignals, writeWav } from '../src/io/index.js';
import { normOf } from '../src/numeric/norms.js';
import { measuredRun } from './measured-run.js';
import { findPython, ONE_THREAD } from './transform/peers.js';
import { figure, printTable } from './transform/timing.js';

const { values: flags } = parseArgs({
  options: { pictures: { type: 'string' }, cli: { type: 'string' }, 'no-memory': { type: 'boolean' } },
});
const NLM = 'non-local means';
const folder = mkdtempSync(join(tmpdir(), 'dualtree-bench-'));
const python = findPython('skimage') ?? findPython('numpy');
const missing = new Set<string>();

type Scores = Record<string, { db: number; seconds?: number }>;

const firstChannel = async (path: string): Promise<Signal> => (await readSignals(path)).channels[0];

async function peer(name: string, signals: Signal[], ...numbers: number[]): Promise<Scores> {
  const paths = signals.map((_, i) => join(folder, `${i}.npy`));
  for (const [i, path] of paths.entries())
    await writeSignals(path, {
      channels: [{ name: '', ...signals[i] }],
      source: { kind: 'array', format: 'npy', dtype: '<f8' },
    });
  const args = ['bench/denoise-peers.py', name, ...paths, ...numbers.map(String)];
  const run = python && spawnSync(python, args, { env: ONE_THREAD, stdio: ['ignore', 'pipe', 'inherit'] });
  const answer = run ? JSON.parse(String(run.stdout)) : { missing: 'Python with NumPy' };
  if (!answer.missing) return answer;
  if (!missing.has(answer.missing)) console.log(`${answer.missing} is not installed, so its figures are left out.\n`);
  missing.add(answer.missing);
  return {};
}

function timed(noisy: Signal, options: DenoiseOptions): Signal & { seconds: number } {
  const start = process.cpuUsage();
  const result = denoise(noisy, options);
  const { user, system } = process.cpuUsage(start);
  return { ...result, seconds: (user + system) / 1e6 };
}

async function onPicture(clean: Signal, sigma: number, repeats = 1): Promise<Scores> {
  const noisy = addNoise(clean, sigma);
  const ours = (['nonlocal', 'two-pass'] as const).map((method) => {
    const runs = Array.from({ length: repeats }, () => timed(noisy, { sigma, method }));
    const [{ data, shape, seconds }] = runs.sort((a, b) => a.seconds - b.seconds);
    return [method, { db: psnr(clean, { data: data.map((x) => Math.max(0, Math.min(255, x))), shape }), seconds }];
  });
  return { ...Object.fromEntries(ours), ...(await peer('skimage', [clean, noisy], sigma)) };
}

function judge(claim: string, isMet: boolean): void {
  if (!isMet) process.exitCode = 1;
  console.log(`${claim}: ${isMet ? 'met' : 'MISSED'}\n`);
}

async function speed(): Promise<void> {
  const camera = await firstChannel('samples/camera.png');
  const rounds: Scores[] = [];
  // Ours repeat within a round too: the first call after starting a peer pays for the fork's page faults.
  for (let round = 0; round < 3; round++) rounds.push(await onPicture(camera, 25, 3));
  const best = (name: string): number => 1000 * Math.min(...rounds.map((scores) => scores[name].seconds as number));
  const rows = Object.entries(rounds[0]).map(([name, { db }]) => [name, db.toFixed(2), figure(best(name))]);
  printTable('camera.png, 512 x 512, at sigma 25; best of three rounds', ['method', 'PSNR (dB)', 'CPU ms'], rows);
  if (NLM in rounds[0]) judge(`two-pass in under a fifth of the time of ${NLM}`, 5 * best('two-pass') < best(NLM));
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

async function recordings(): Promise<void> {
  const rows: string[][] = [];
  for (const name of ['speech.wav', 'guitar.wav', 'tabla.wav']) {
    const { channels, source } = await readSignals(join('samples', name));
    const [clean] = channels;
    const sigma = normOf(clean.data) / Math.sqrt(10 * clean.data.length);
    const noisy = addNoise(clean, sigma);
    const result = timed(noisy, { sigma });
    const { afftdn } = await peer('afftdn', [clean, noisy], sigma, source.rate as number);
    rows.push([name, snr(clean, result).toFixed(2), afftdn?.db.toFixed(2) ?? '', figure(1000 * result.seconds)]);
  }
  printTable('SNR in dB, from 10 dB; first channel', ['file', 'spectral', 'afftdn, tuned', 'our CPU ms'], rows);
}

/** The command's peak memory in MB, and its CPU time. */
function cost(input: string): [megabytes: number, seconds: number] {
  const args = ['denoise', input, '-o', `clean-${input}`];
  const { status, message, peakBytes, cpuSeconds } = measuredRun(resolve(flags.cli ?? 'dist/cli.js'), args, folder);
  if (status !== 0) throw new Error(`dualtree denoise ${input} exited with ${status}: ${message}`);
  return [peakBytes / 1e6, cpuSeconds];
}

async function memory(): Promise<void> {
  const source: AudioSource = { kind: 'audio', format: 'wav', rate: 44_100, encoding: 'pcm', depth: 16 };
  const { data: second } = addNoise(new Float64Array(source.rate), 0.1);
  // In the first few minutes, the heap is still growing to its working size.
  for (const minutes of [6, 30])
    await writeWav(join(folder, `${minutes}-min.wav`), { source, channels: 1 }, new Array(60 * minutes).fill([second]));
  const cat = await readSignals('samples/chelsea.png');
  const channels = cat.channels.map(({ name, data, shape: [height, width] }, c) => {
    const tiled = new Float32Array(24e6).map(
      (_, i) => data[(Math.floor(i / 6000) % height) * width + ((i % 6000) % width)],
    );
    return { name, ...addNoise({ data: tiled, shape: [4000, 6000] }, 15, c) };
  });
  await writeSignals(join(folder, '24-megapixel.png'), { channels, source: cat.source });
  const names = ['6-min.wav', '30-min.wav', '24-megapixel.png'];
  const costs = names.map(cost);
  const rows = names.map((name, i) => [name, ...costs[i].map(figure)]);
  printTable('dualtree denoise, with its defaults', ['input', 'peak MB', 'CPU s'], rows);
  judge('five times the audio in the same memory', costs[1][0] < 1.25 * costs[0][0]);
  judge('24 colour megapixels in under 4 GB', costs[2][0] < 4000);
}

try {
  console.log(`${cpus()[0].model}, Node ${process.version}\n`);
  await speed();
  await recordings();
  if (flags.pictures) await pictures(flags.pictures);
  if (!flags['no-memory']) await memory();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
