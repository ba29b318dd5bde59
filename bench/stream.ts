/** The processor in blocks of 128 samples at 48 kHz, its garbage, dropped streams, and the table of latencies. */
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createAnalyzer, createProcessor, createSynthesizer, type StreamOptions } from 'dualtree';
import { noise } from '../test/support/numbers.js';
import { figure, printTable } from './common/timing.js';

const RATE = 48_000;
const BLOCK = 128;
const BLOCKS = (60 * RATE) / BLOCK;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

function held(): number {
  collectGarbage();
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const blocksOf = (samples: Float32Array): Float32Array[] =>
  Array.from({ length: BLOCKS }, (_, i) => samples.subarray(i * BLOCK, (i + 1) * BLOCK));
const sound = blocksOf(Float32Array.from(noise(BLOCKS * BLOCK)));
const click = blocksOf(new Float32Array(BLOCKS * BLOCK).fill(1, 0, 1));
const output = new Float32Array(BLOCK);

function measure(options: StreamOptions): string[] {
  const processor = createProcessor({ ...options, levels: 6 }, ({ highpasses }) => {
    for (let i = 0; i < highpasses[0].length; i++) highpasses[0][i] *= 0.5;
  });
  const play = (blocks: Float32Array[]): void => {
    for (let i = 0; i < BLOCKS; i++) processor.process(blocks[i], output);
  };
  const speed = (blocks: Float32Array[]): number => {
    processor.reset();
    const start = performance.now();
    play(blocks);
    return 60_000 / (performance.now() - start);
  };
  const speeds = [0, 1, 2].map(() => [speed(sound), speed(click)]);
  const blockTimes = (): number[] => {
    processor.reset();
    return sound.map((block) => {
      const start = performance.now();
      processor.process(block, output);
      return 1000 * (performance.now() - start);
    });
  };
  const runs = [blockTimes(), blockTimes(), blockTimes()];
  // A block that is slow in all three runs is slow by its own work. The others were interrupted.
  const own = runs[0].map((_, i) => Math.min(...runs.map((times) => times[i])));
  const slowest = (times: number[]): string => figure(times.reduce((a, b) => Math.max(a, b)));
  collectGarbage();
  const before = getHeapStatistics().used_heap_size;
  play(sound);
  const garbage = (getHeapStatistics().used_heap_size - before) / BLOCKS;
  const best = (column: number): string => `${figure(Math.max(...speeds.map((pair) => pair[column])))}x`;
  return [
    `${options.filters}`,
    `${options.precision}`,
    best(0),
    best(1),
    slowest(own),
    slowest(runs.flat()),
    garbage.toFixed(0),
  ];
}

printTable(
  'The processor: 6 levels, a minute of 48 kHz mono in blocks of 128 samples (2667 µs)',
  [
    'filters',
    'precision',
    'noise',
    'silence after a click',
    'slowest block, µs',
    'with interruptions, µs',
    'bytes allocated a block',
  ],
  (['float64', 'float32'] as const).flatMap((precision) =>
    ['qshift_b', 'hilbert4'].map((filters) => measure({ filters, precision })),
  ),
);

const drop = (count: number): void => {
  for (let i = 0; i < count; i++) createAnalyzer({ filters: 'hilbert4' }).push(sound[0]);
};
drop(500);
const before = held();
drop(5000);
console.log(`5000 analyzers dropped without flush leave ${((held() - before) / 1000).toFixed(0)} kB behind.\n`);

const LEVELS = [1, 2, 4, 6, 8];
const BANKS: StreamOptions[] = [
  ...['qshift_a', 'qshift_b', 'qshift_d'].map((filters) => ({ filters })),
  ...['hilbert2', 'hilbert4', 'hilbert7'].flatMap((filters) => [
    { filters },
    { filters, tolerance: 1e-7 },
    { filters, tolerance: 1e-4 },
  ]),
  ...['haar', 'db4', 'wss4', 'hss4'].map((filters) => ({ filters, transform: 'dwt' as const })),
];

/** The most that the output trails the input, pushing one sample at a time. */
function measuredLatency(options: StreamOptions): string {
  const [analyzer, synthesizer] = [createAnalyzer(options), createSynthesizer(options)];
  const stated = analyzer.latency + synthesizer.latency;
  let worst = 0;
  for (let pushed = 1, out = 0; pushed < 1.5 * stated + 300; pushed++) {
    out += synthesizer.push(analyzer.push([1])).length;
    worst = Math.max(worst, pushed - out);
  }
  if (worst !== stated) throw new Error(`${JSON.stringify(options)} states a latency of ${stated}, and has ${worst}`);
  return `${worst} (${analyzer.latency})`;
}

printTable(
  "Measured latency in samples, with the analyzer's part in brackets",
  ['filters', 'tolerance', ...LEVELS.map((levels) => `${levels} level${levels > 1 ? 's' : ''}`)],
  BANKS.map((bank) => [
    `${bank.filters}`,
    bank.tolerance?.toExponential() ?? '',
    ...LEVELS.map((levels) => measuredLatency({ ...bank, levels })),
  ]),
);
