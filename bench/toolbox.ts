/**
 * The DWT, a batch and the SWT beside PyWavelets, forward plus inverse, and the size of a bundle. Every result is
 * checked, and a wrong one is fatal. An argument chooses the cases whose row holds it.
 */
import { gzipSync } from 'node:zlib';
import { createPlan, dwt, idwt, iswt, swt } from 'dualtree';
import { buildSync } from 'esbuild';
import { formatShape } from '../src/core/signal.js';
import { ONE_THREAD } from './common/python.js';
import { printTable, race } from './common/timing.js';
import { check, inPywt, inputOf, leastProcessorTime, versus } from './toolbox/peer.js';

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
  { transform: 'swt', shape: [2 ** 20], levels: 6, banks: ['db4'] },
  { transform: 'swt', shape: [512, 512], levels: 4, banks: ['db4', 'bior4.4', 'sym8'] },
];

async function measure(options: Case): Promise<string[]> {
  const { shape, transform } = options;
  const input = inputOf(shape);
  const plan = createPlan(options);
  const pyramid = plan.forward(input);
  const output = plan.inverse(pyramid);
  const [forward, inverse] = { dwt: [dwt, idwt] as const, swt: [swt, iswt] as const }[transform];
  const { planned, oneCall, pywt, plain } = await race({
    planned: () => leastProcessorTime(() => plan.inverse(plan.forward(input, pyramid), output)),
    oneCall: () => leastProcessorTime(() => inverse(forward(input, options))),
    pywt: () => inPywt(options, pyramid.lowpass.data),
    plain: () => inPywt(options, pyramid.lowpass.data, { env: ONE_THREAD }),
  });
  check('The round trip', output.data, input.data, 1e-12);
  return [...versus(planned, pywt), ...versus(oneCall, plain)];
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
  [
    'transform',
    'size',
    'filters',
    'levels',
    'with a plan',
    'PyWavelets, memory kept',
    'gain',
    'one call',
    'PyWavelets as installed',
    'gain',
  ],
  rows,
);
console.log(`A bundle that imports only dwt: ${gzippedKilobytes('dwt')} KB, minified and gzipped.`);
