/** The CWT and packets against PyWavelets, the quality of dual-tree packets, and the scalogram of an hour of audio. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { cwt, wpt } from 'dualtree';
import { writeWav } from 'dualtree/io';
import { noise } from '../test/support/numbers.js';
import { energySwings, sides } from '../test/support/packets.js';
import { measuredRun } from './measured-run.js';
import { findPython, ONE_THREAD } from './transform/peers.js';
import { bestOf, figure, printTable, race, ratio } from './transform/timing.js';

const python = findPython('pywt');

function pywt(task: string, wavelet: string, shape: number[], argument: unknown): number | string {
  if (!python) return 'not installed';
  const args = ['bench/frequency-peers.py', task, wavelet, JSON.stringify(shape), JSON.stringify(argument)];
  return Number(spawnSync(python, args, { env: ONE_THREAD, encoding: 'utf8' }).stdout) || 'failed';
}

const against = (peer: number | string, ours: number | string): string => `${figure(ours)} (${ratio(peer, ours)})`;

async function continuous(): Promise<void> {
  const x = noise(2 ** 16);
  const frequencies = Array.from({ length: 96 }, (_, row) => 0.4 * 2 ** (-row / 12));
  const rows: string[][] = [];
  for (const [wavelet, peak] of [
    ['cmor1.5-1.0', 1],
    ['mexh', 0.2251],
  ] as const) {
    const options = { wavelet, frequencies, boundary: 'zero' } as const;
    const out = cwt(x, options).coefficients;
    const times = await race({
      peer: () =>
        pywt(
          'cwt',
          wavelet,
          [x.length],
          frequencies.map((frequency) => peak / frequency),
        ),
      reused: () => bestOf(() => cwt(x, { ...options, out })),
      fresh: () => bestOf(() => cwt(x, options)),
      hop: () => bestOf(() => cwt(x, { ...options, hop: 64 })),
      memory: () => bestOf(() => new Float64Array(out.data.length).fill(1)),
    });
    const { peer, reused, fresh, hop, memory } = times;
    rows.push([wavelet, figure(peer), against(peer, reused), against(peer, fresh), figure(memory), figure(hop)]);
  }
  const header = ['wavelet', 'PyWavelets', 'with out', 'one call', 'filling a new array of that size', 'hop 64'];
  printTable('The CWT of 2^16 samples at 96 scales, in ms', header, rows);
}

async function packets(): Promise<void> {
  const rows: string[][] = [];
  for (const [shape, levels] of [
    [[2 ** 12], 6],
    [[2 ** 16], 6],
    [[2 ** 20], 6],
    [[512, 512], 3],
    [[512, 512], 6],
  ] as [number[], number][]) {
    const input = { data: noise(shape.reduce((a, b) => a * b)), shape };
    const { peer, real, dual } = await race({
      peer: () => pywt('packets', 'db4', shape, levels),
      real: () => bestOf(() => wpt(input, { filters: 'db4', levels })),
      dual: () => (shape.length > 1 ? '' : bestOf(() => wpt(input, { levels }))),
    });
    rows.push([shape.join(' x '), String(levels), figure(peer), against(peer, real), figure(dual)]);
  }
  printTable('A full packet tree in one call, in ms', ['size', 'levels', 'PyWavelets db4', 'db4', 'dual tree'], rows);
}

function quality(): void {
  const summary = (values: number[], show: (value: number) => string): string =>
    `${show(values.toSorted((a, b) => a - b)[values.length >> 1])}, ${show(Math.max(...values))}`;
  const percent = (share: number): string => `${figure(Number((100 * share).toPrecision(2)))}%`;
  const duals = ['qshift_b', 'qshift_d', 'hilbert2', 'hilbert4', 'hilbert6'].map((filters) => ({
    transform: 'dtcwt',
    filters,
  }));
  const reals = ['sym8', 'wss4'].map((filters) => ({ transform: 'dwt', filters }));
  const rows = [...duals, ...reals].map((options) => [
    options.filters,
    ...[3, 5].map((levels) =>
      summary(
        sides({ ...options, levels }).map(({ positive }) => positive),
        (dB) => dB.toFixed(1),
      ),
    ),
    ...[3, 5].map((levels) => summary(energySwings({ ...options, levels }), percent)),
  ]);
  const header = ['filters', 'leakage at level 3, dB', 'at level 5', 'energy swing at level 3', 'at level 5'];
  printTable('Inner nodes: the median, and the worst', header, rows);
}

async function hour(): Promise<void> {
  const rate = 44_100;
  const folder = mkdtempSync(join(tmpdir(), 'dualtree-bench-'));
  const second = [1, 2].map((seed) => noise(rate, seed).map((value) => value / 2));
  const source = { kind: 'audio', format: 'wav', rate, encoding: 'pcm', depth: 16 } as const;
  try {
    await writeWav(join(folder, 'hour.wav'), { source, channels: 2 }, new Array(3600).fill(second));
    const rows = [
      ['-o', 'hour.png'],
      ['-o', 'hour.npz', '--channel', '1', '--hop', '16384'],
    ].map((flags) => {
      const start = performance.now();
      const run = measuredRun(resolve('dist/cli.js'), ['scalogram', 'hour.wav', ...flags], folder);
      if (run.status !== 0) throw new Error(run.message);
      return [
        flags.join(' '),
        ...[(performance.now() - start) / 1000, run.cpuSeconds, run.peakBytes / 1e6].map(figure),
      ];
    });
    printTable(
      'An hour of 16-bit stereo at 44.1 kHz',
      ['dualtree scalogram', 'seconds', 'CPU seconds', 'peak MB'],
      rows,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const PARTS = { continuous, packets, quality, hour };
for (const [name, part] of Object.entries(PARTS)) if ([undefined, name].includes(process.argv[2])) await part();
