/** The CWT and packets against PyWavelets, the quality of dual-tree packets, and the scalogram of an hour of audio. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { cwt, wpt } from 'dualtree';
import { writeWav } from 'dualtree/io';
import { noise } from '../test/support/numbers.js';
import { energySwings, sides } from '../test/support/packets.js';
import { measuredRun } from './common/measured-run.js';
import { ONE_THREAD } from './common/python.js';
import { figure, printTable, race, ratio } from './common/timing.js';
import { inPywt, inputOf, leastProcessorTime, versus } from './toolbox/peer.js';

/** With the peak and the factor of docs/scalograms.md. */
const WAVELETS = [
  { wavelet: 'cmor1.5-1.0', peak: 1, factor: 0.5 },
  { wavelet: 'mexh', peak: 0.2251, factor: 1.5996 },
];
/** PyWavelets' middle row is up to half a sample off, which is 8% of its peak. */
const CWT_TOLERANCE = 0.15;

async function continuous(): Promise<void> {
  const x = inputOf([2 ** 16]);
  const frequencies = Array.from({ length: 96 }, (_, row) => 0.4 * 2 ** (-row / 12));
  const middle = frequencies.length / 2;
  const rows: string[][] = [];
  for (const { wavelet, peak, factor } of WAVELETS) {
    const options = { wavelet, frequencies, boundary: 'zero' } as const;
    const out = cwt(x, options).coefficients;
    const scales = frequencies.map((frequency) => peak / frequency);
    const row = x.data.map((_, n) => factor * Math.sqrt(scales[middle]) * out.data[2 * (middle * x.data.length + n)]);
    const tolerance = CWT_TOLERANCE * Math.max(...row.subarray(-100).map(Math.abs));
    const job = { transform: 'cwt', shape: x.shape, wavelet, scales } as const;
    const { peer, plain, reused, fresh, hop, memory } = await race({
      peer: () => inPywt(job, row, { tolerance }),
      plain: () => inPywt(job, row, { tolerance, env: ONE_THREAD }),
      reused: () => leastProcessorTime(() => cwt(x, { ...options, out })),
      fresh: () => leastProcessorTime(() => cwt(x, options)),
      hop: () => leastProcessorTime(() => cwt(x, { ...options, hop: 64 })),
      memory: () => leastProcessorTime(() => new Float64Array(out.data.length).fill(1)),
    });
    const gains = [...versus(reused, peer), ...versus(fresh, plain)];
    rows.push([wavelet, ...gains, figure(memory), figure(hop)]);
  }
  printTable(
    'The CWT of 2^16 samples at 96 scales, in ms of processor time',
    [
      'wavelet',
      'with out',
      'PyWavelets, memory kept',
      'gain',
      'one call',
      'PyWavelets as installed',
      'gain',
      'filling a new array',
      'hop 64',
    ],
    rows,
  );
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
    const input = inputOf(shape);
    const options = { filters: 'db4', levels };
    const { nodes } = wpt(input, options);
    const [job, highest] = [{ transform: 'wpt', shape, ...options } as const, nodes[nodes.length - 1].data];
    const { peer, plain, real, dual } = await race({
      peer: () => inPywt(job, highest),
      plain: () => inPywt(job, highest, { env: ONE_THREAD }),
      real: () => leastProcessorTime(() => wpt(input, options)),
      dual: () => (shape.length > 1 ? '' : leastProcessorTime(() => wpt(input, { levels }))),
    });
    rows.push([
      shape.join(' x '),
      String(levels),
      ...versus(real, peer),
      figure(plain),
      ratio(plain, real),
      figure(dual),
    ]);
  }
  printTable(
    'A full packet tree in one call, in ms of processor time',
    ['size', 'levels', 'db4', 'PyWavelets, memory kept', 'gain', 'as installed', 'gain', 'dual tree'],
    rows,
  );
}

function quality(): void {
  const summary = (values: number[], show: (value: number) => string): string =>
    `${show(values.toSorted((a, b) => a - b)[values.length >> 1])}, ${show(Math.max(...values))}`;
  const percent = (share: number): string => `${figure(Number((100 * share).toPrecision(2)))}%`;
  const duals = ['qshift_a', 'qshift_b', 'qshift_d', 'hilbert2', 'hilbert4', 'hilbert6'].map((filters) => ({
    transform: 'dtcwt',
    filters,
  }));
  const reals = ['sym8', 'wss8'].map((filters) => ({ transform: 'dwt', filters }));
  const rows = [...duals, ...reals].map((options) => [
    options.filters,
    ...[2, 3, 4, 5].map((levels) =>
      summary(
        sides({ ...options, levels }).map(({ positive }) => positive),
        (dB) => dB.toFixed(1),
      ),
    ),
    ...[3, 5].map((levels) => summary(energySwings({ ...options, levels }), percent)),
  ]);
  const header = ['filters', 'leakage in dB, level 2', '3', '4', '5', 'energy swing, level 3', '5'];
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
