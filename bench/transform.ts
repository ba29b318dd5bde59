/**
 * Forward plus inverse, beside Python dtcwt, PyWavelets and wasmlets. Every result is checked, and a wrong one is fatal.
 * Usage: tsx bench/transform.ts [--sizes 4096,"256 x 256"] [--before FOLDER], where FOLDER is another checkout, built.
 */
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { createPlan, dtcwt, idtcwt, type PlanOptions, type Signal } from 'dualtree';
import * as wasmlets from 'wasmlets';
import { sizeOf } from '../src/core/signal.js';
import { maxError, noise } from '../test/support/numbers.js';
import { KEEPS_MEMORY, ONE_THREAD } from './common/python.js';
import { bestOf, type Contestant, figure, median, printTable, race, ratio } from './common/timing.js';
import { leastTime, measureLimits } from './transform/limits.js';
import { type PythonPeers, startPython } from './transform/peers.js';
import { measureStartup } from './transform/startup.js';

const { values: flags } = parseArgs({ options: { sizes: { type: 'string' }, before: { type: 'string' } } });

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
/** Python dtcwt takes half a minute for a call on more samples than this, and is left out. */
const PYTHON_DTCWT_LIMIT = 2 ** 22;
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

function planned(input: Signal, options: Omit<PlanOptions, 'shape'>, create = createPlan): Contestant {
  return () => {
    const plan = create({ ...options, shape: input.shape });
    const single = options.precision === 'float32';
    const samples = single ? Float32Array.from(input.data) : input.data;
    const pyramid = plan.forward(samples);
    const output = plan.inverse(pyramid);
    const time = bestOf(() => plan.inverse(plan.forward(samples, pyramid), output));
    check(JSON.stringify(options), output.data, samples, single ? 5e-6 : 1e-12);
    return time;
  };
}

const [warmPython, plainPython] = [startPython(KEEPS_MEMORY), startPython(ONE_THREAD)];
await wasmlets.init();

function peer(
  python: PythonPeers,
  name: 'dtcwt' | 'pywt',
  input: Signal,
  options: Omit<PlanOptions, 'shape'> & { levels: number },
): Contestant {
  return async () => {
    if (name === 'dtcwt' && input.data.length > PYTHON_DTCWT_LIMIT) return 'not run';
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

const before = flags.before && (await import(pathToFileURL(resolve(flags.before, 'dist/index.js')).href));
const rows: Record<'peers' | 'oneCall' | 'variants' | 'dwt' | 'before', string[][]> = {
  peers: [],
  oneCall: [],
  variants: [],
  dwt: [],
  before: [],
};
const perSample = new Map<string, number>();
for (const { name, shape, levels } of CASES.filter(({ name }) => flags.sizes?.split(',').includes(name) ?? true)) {
  if (process.stderr.isTTY) process.stderr.write(`${name} ...\x1b[K\r`);
  const input = { data: noise(sizeOf(shape)), shape };
  const db7 = { transform: 'dwt', filters: 'db7', levels } as const;
  const earlier = (options: Omit<PlanOptions, 'shape'>): Contestant =>
    before ? planned(input, options, before.createPlan) : () => '';
  const times = await race({
    firBefore: earlier({ levels }),
    fir: planned(input, { levels }),
    dtcwt: peer(warmPython, 'dtcwt', input, { levels, padding: 'both' }),
    oneCall: () => bestOf(() => idtcwt(dtcwt(input, { levels }))),
    plainDtcwt: peer(plainPython, 'dtcwt', input, { levels, padding: 'both' }),
    single: planned(input, { levels, precision: 'float32' }),
    hilbertBefore: earlier({ levels, filters: 'hilbert4' }),
    hilbert: planned(input, { levels, filters: 'hilbert4' }),
    db7Before: earlier(db7),
    db7: planned(input, db7),
    pywt: peer(warmPython, 'pywt', input, db7),
    wasmlets: () => inWasmlets(input, levels),
  });
  const { fir, dtcwt: python, oneCall, plainDtcwt, single, hilbert, pywt } = times;
  const share = `${Math.round((100 * leastTime(createPlan({ shape, levels }), limits)) / median(fir))}%`;
  rows.peers.push([name, `${levels}`, figure(fir), figure(python), ratio(python, fir), ratio(pywt, fir), share]);
  rows.oneCall.push([name, figure(oneCall), figure(plainDtcwt), ratio(plainDtcwt, oneCall)]);
  rows.variants.push([name, figure(single), ratio(fir, single), figure(hilbert), ratio(hilbert, fir)]);
  rows.dwt.push([name, figure(times.db7), figure(pywt), ratio(pywt, times.db7), ratio(times.wasmlets, times.db7)]);
  rows.before.push([
    name,
    ratio(times.firBefore, fir),
    ratio(times.hilbertBefore, hilbert),
    ratio(times.db7Before, times.db7),
  ]);
  perSample.set(name, median(fir) / sizeOf(shape));
}
warmPython.close();
plainPython.close();

printTable(
  'The dual tree with a plan, beside peers that keep their memory, in ms',
  ['size', 'levels', 'dualtree', 'Python dtcwt', 'gain', "gain on PyWavelets' db7 DWT", 'share of limit'],
  rows.peers,
);
printTable('One call beside one call, in ms', ['size', 'dualtree', 'Python dtcwt', 'gain'], rows.oneCall);
printTable(
  'Its variants, in ms',
  ['size', 'float32', 'gain on float64', 'hilbert4', "over the FIR's time"],
  rows.variants,
);
printTable('The db7 DWT, in ms', ['size', 'dualtree', 'PyWavelets', 'gain', 'gain on wasmlets'], rows.dwt);
if (before) printTable('Gain on the other checkout', ['size', 'dual tree', 'hilbert4', 'db7 DWT'], rows.before);
for (const [small, large] of SIXTEEN_TIMES.filter((pair) => pair.every((name) => perSample.has(name))))
  console.log(
    `Time per sample from ${small} to ${large}: ${(Number(perSample.get(large)) / Number(perSample.get(small))).toFixed(2)} times`,
  );
const [startup, startupBefore] = measureStartup(['.', ...(flags.before ? [flags.before] : [])]);
console.log(`Import and first small transform: ${startup.toFixed(1)} ms more than an empty Node`);
if (before) console.log(`In the other checkout: ${startupBefore.toFixed(1)} ms`);
