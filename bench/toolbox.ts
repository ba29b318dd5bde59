/**
 * The DWT, a batch and the SWT beside PyWavelets, forward plus inverse, and the size of a bundle. Every result is
 * checked, and a wrong one is fatal. An argument chooses the cases whose row holds it.
 */
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { createPlan, dwt, idwt, iswt, type Signal, swt } from 'dualtree';
import { buildSync } from 'esbuild';
import { formatShape, sizeOf } from '../src/core/signal.js';
import { maxError } from '../test/support/numbers.js';
import { findPython, ONE_THREAD } from './transform/peers.js';
import { figure, printTable, race, ratio } from './transform/timing.js';

interface Case {
  transform: 'dwt' | 'swt';
  filters: string;
  shape: number[];
  axes?: number[];
  levels: number;
}

const SIZES: (Omit<Case, 'filters'> & { banks: string[] })[] = [
  { transform: 'dwt', shape: [2 ** 16], levels: 6, banks: ['bior4.4', 'sym8'] },
  { transform: 'dwt', shape: [2 ** 20], levels: 6, banks: ['bior4.4', 'sym8'] },
  { transform: 'dwt', shape: [1024, 1024], levels: 4, banks: ['bior4.4', 'sym8'] },
  { transform: 'dwt', shape: [4096, 256], axes: [1], levels: 4, banks: ['db4', 'bior4.4', 'sym8'] },
  { transform: 'swt', shape: [2 ** 16], levels: 6, banks: ['db4', 'bior4.4', 'sym8'] },
  { transform: 'swt', shape: [2 ** 20], levels: 6, banks: ['db4', 'bior4.4', 'sym8'] },
  { transform: 'swt', shape: [512, 512], levels: 4, banks: ['db4', 'bior4.4', 'sym8'] },
];
const TURN_SECONDS = 0.15;
/** With these, NumPy's arrays reuse freed memory, and pay for no fresh pages. */
const WARM_HEAP = { MALLOC_MMAP_THRESHOLD_: `${2 ** 25}`, MALLOC_TRIM_THRESHOLD_: `${2 ** 30}` };

const python = findPython('pywt');

/** The least processor time of a call, in ms. */
function leastTime(call: () => unknown): number {
  let least = Number.POSITIVE_INFINITY;
  for (let runs = 0, total = 0; runs < 3 || total < 1000 * TURN_SECONDS; runs++) {
    const start = process.cpuUsage();
    call();
    const { user, system } = process.cpuUsage(start);
    least = Math.min(least, (user + system) / 1000);
    total += (user + system) / 1000;
  }
  return least;
}

function check(what: string, error: number, tolerance: number): void {
  if (!(error < tolerance)) throw new Error(`${what} is wrong by ${error}`);
}

function inPywt(options: Case, lowpass: Signal): number | string {
  if (!python) return 'not installed';
  const request = JSON.stringify({ ...options, axes: (options.axes ?? options.shape).length, seconds: TURN_SECONDS });
  const env = { ...ONE_THREAD, ...WARM_HEAP };
  const answer = JSON.parse(execFileSync(python, ['bench/toolbox.py', request], { env, encoding: 'utf8' }));
  check("The lowpass beside PyWavelets'", maxError(lowpass.data.subarray(-100), answer.lowpass), 1e-9);
  return answer.ms;
}

async function measure(options: Case): Promise<string[]> {
  const { shape, transform } = options;
  const input = { data: Float64Array.from({ length: sizeOf(shape) }, (_, i) => Math.sin(i * i)), shape };
  const plan = createPlan(options);
  const pyramid = plan.forward(input);
  const output = plan.inverse(pyramid);
  const [forward, inverse] = { dwt: [dwt, idwt] as const, swt: [swt, iswt] as const }[transform];
  const { planned, oneCall, pywt } = await race({
    planned: () => leastTime(() => plan.inverse(plan.forward(input, pyramid), output)),
    oneCall: () => leastTime(() => inverse(forward(input, options))),
    pywt: () => inPywt(options, pyramid.lowpass),
  });
  check('The round trip', maxError(output.data, input.data), 1e-12);
  return [figure(planned), figure(pywt), ratio(pywt, planned), figure(oneCall), ratio(pywt, oneCall)];
}

function gzippedKilobytes(name: string): string {
  const stdin = { contents: `export { ${name} } from 'dualtree';`, resolveDir: '.' };
  const [{ contents }] = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  }).outputFiles;
  return (gzipSync(contents).length / 1000).toFixed(1);
}

const rows: string[][] = [];
for (const { banks, ...size } of SIZES)
  for (const filters of banks) {
    const shape = size.axes ? `${size.shape[0]} signals of ${size.shape[1]}` : formatShape(size.shape);
    const label = [size.transform.toUpperCase(), shape, filters, `${size.levels}`];
    if (label.join(' ').includes(process.argv[2] ?? ''))
      rows.push([...label, ...(await measure({ ...size, filters }))]);
  }
printTable(
  'Forward plus inverse, in ms of processor time',
  ['transform', 'size', 'filters', 'levels', 'with a plan', 'PyWavelets', 'gain', 'one call', 'gain'],
  rows,
);
console.log(`A bundle that imports only dwt: ${gzippedKilobytes('dwt')} KB, minified and gzipped.`);
