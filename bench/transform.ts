/** Forward plus inverse, beside Python dtcwt, PyWavelets and wasmlets. Every result is checked, and a wrong one is fatal. */
import { cpus } from 'node:os';
import { createPlan, dtcwt, idtcwt, type PlanOptions, type Signal } from 'dualtree';
import * as wasmlets from 'wasmlets';
import { sizeOf } from '../src/core/signal.js';
import { maxError, noise } from '../test/support/numbers.js';
import { leastTime, measureLimits } from './transform/limits.js';
import { startPython } from './transform/peers.js';
import { measureStartup } from './transform/startup.js';
import { bestOf, type Contestant, figure, printTable, race, ratio } from './transform/timing.js';

const CASES: { name: string; shape: number[]; levels: number }[] = [
  { name: '64', shape: [64], levels: 3 },
  { name: '4096', shape: [4096], levels: 6 },
  { name: '2^16', shape: [2 ** 16], levels: 6 },
  { name: '1,000,003', shape: [1_000_003], levels: 6 },
  { name: '2^20', shape: [2 ** 20], levels: 6 },
  { name: '2^24', shape: [2 ** 24], levels: 6 },
  { name: '256 x 256', shape: [256, 256], levels: 4 },
  { name: '767 x 1023', shape: [767, 1023], levels: 4 },
  { name: '1024 x 1024', shape: [1024, 1024], levels: 4 },
  { name: '4096 x 4096', shape: [4096, 4096], levels: 4 },
  { name: '64 x 64 x 64', shape: [64, 64, 64], levels: 3 },
];
const SIXTEEN_TIMES = [
  ['2^16', '2^20'],
  ['2^20', '2^24'],
  ['256 x 256', '1024 x 1024'],
  ['1024 x 1024', '4096 x 4096'],
];

function check(what: string, actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-12): void {
  const error = maxError(actual, expected);
  if (!(error < tolerance)) throw new Error(`${what} is wrong by ${error}`);
}

function planned(input: Signal, options: Omit<PlanOptions, 'shape'>): Contestant {
  return () => {
    const plan = createPlan({ ...options, shape: input.shape });
    const single = options.precision === 'float32';
    const samples = single ? Float32Array.from(input.data) : input.data;
    const pyramid = plan.forward(samples);
    const output = plan.inverse(pyramid);
    const time = bestOf(() => plan.inverse(plan.forward(samples, pyramid), output));
    check(JSON.stringify(options), output.data, samples, single ? 5e-6 : 1e-12);
    return time;
  };
}

const python = startPython();
await wasmlets.init();

function peer(
  name: 'dtcwt' | 'pywt',
  input: Signal,
  options: Omit<PlanOptions, 'shape'> & { levels: number },
): Contestant {
  return async () => {
    const result = await python.time(name, input, options.levels);
    if (typeof result === 'string') return result;
    check(
      `The lowpass beside ${name}'s`,
      createPlan({ ...options, shape: input.shape }).forward(input).lowpass.data,
      result.lowpass,
    );
    return result.ms;
  };
}

function inWasmlets({ data, shape }: Signal, levels: number): number | string {
  if (shape.length > 1) return '1-D only';
  // It ends the process on more levels than it advises.
  if (data.length < 13 * 2 ** levels) return 'refuses';
  const roundTrip = (): Float64Array =>
    wasmlets.waverec(wasmlets.wavedec(data as Float64Array, 'db7', 'sym', levels), 'db7', 'sym');
  try {
    roundTrip();
  } catch {
    return 'fails';
  }
  check('wasmlets', roundTrip().subarray(0, data.length), data, 1e-9);
  return bestOf(roundTrip);
}

const limits = await measureLimits();
console.log(`${cpus()[0].model}, Node ${process.versions.node}, one thread.`);
console.log(
  `Limits: ${figure(limits.operations / 1e6)} Gflop/s in 128-bit float64, copies at ${figure(limits.bytes / 1e6)} GB/s.\n`,
);

const rows: Record<'peers' | 'variants' | 'dwt', string[][]> = { peers: [], variants: [], dwt: [] };
const perSample = new Map<string, number>();
for (const { name, shape, levels } of CASES) {
  if (process.stderr.isTTY) process.stderr.write(`${name} ...\x1b[K\r`);
  const input = { data: noise(sizeOf(shape)), shape };
  const db7 = { transform: 'dwt', filters: 'db7', levels } as const;
  const times = await race({
    fir: planned(input, { levels }),
    dtcwt: peer('dtcwt', input, { levels, padding: 'both' }),
    pywt: peer('pywt', input, db7),
    oneCall: () => bestOf(() => idtcwt(dtcwt(input, { levels }))),
    single: planned(input, { levels, precision: 'float32' }),
    hilbert: planned(input, { levels, filters: 'hilbert4' }),
    db7: planned(input, db7),
    wasmlets: () => inWasmlets(input, levels),
  });
  const { fir } = times;
  const beside = (theirs: number | string, ours: number | string): string =>
    ratio(theirs, ours) ? `${figure(theirs)} (${ratio(theirs, ours)})` : figure(theirs);
  const share = `${Math.round((100 * leastTime(createPlan({ shape, levels }), limits)) / Number(fir))}%`;
  rows.peers.push([name, `${levels}`, figure(fir), beside(times.dtcwt, fir), beside(times.pywt, fir), share]);
  rows.variants.push([
    name,
    figure(times.oneCall),
    ratio(times.dtcwt, times.oneCall),
    figure(times.single),
    ratio(fir, times.single),
    beside(times.hilbert, fir),
  ]);
  rows.dwt.push([name, figure(times.db7), beside(times.pywt, times.db7), beside(times.wasmlets, times.db7)]);
  perSample.set(name, Number(fir) / sizeOf(shape));
}
python.close();

printTable(
  'The dual tree with a plan, in ms',
  ['size', 'levels', 'dualtree', 'Python dtcwt', 'PyWavelets db7 DWT', 'share of limit'],
  rows.peers,
);
printTable(
  'Its variants, in ms',
  ['size', 'one call', 'gain on Python dtcwt', 'float32', 'gain on float64', 'hilbert4'],
  rows.variants,
);
printTable('The db7 DWT, in ms', ['size', 'dualtree', 'PyWavelets', 'wasmlets'], rows.dwt);
for (const [small, large] of SIXTEEN_TIMES)
  console.log(
    `Time per sample from ${small} to ${large}: ${(Number(perSample.get(large)) / Number(perSample.get(small))).toFixed(2)} times`,
  );
console.log(`Import and first small transform: ${measureStartup().toFixed(1)} ms more than an empty Node`);
