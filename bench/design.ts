/**
 * The FIR designers' CPU time and constraint error. Exits 1 if a request is too slow or misses its constraints.
 *
 *     npx tsx bench/design.ts             typical and worst requests (about a minute)
 *     npx tsx bench/design.ts sweep [N]   every Nth size: each (K, L) to 64 taps, each free delay to 32 (N = 7)
 */

import { DualtreeError } from '../src/core/errors.js';
import { designNearSymmetric, designQshiftFlat, listNearSymmetric } from '../src/design/fir/index.js';
import type { OrthogonalFir } from '../src/filters/bank.js';
import { constraintError } from '../test/design/fir/constraints.js';

interface Request {
  readonly name: string;
  readonly taps: number;
  readonly run: () => OrthogonalFir[];
}

const TOLERANCE = 1e-13;
const secondsAllowed = (taps: number): number => (taps <= 24 ? 5 : 60);

const pair = (moments: number, flatness: number): Request => ({
  name: `qshift-flat --moments ${moments} --flatness ${flatness}`,
  taps: 2 * (moments + flatness),
  run: () => [designQshiftFlat({ moments, flatness })],
});
const length = (taps: number): Request => ({
  name: `qshift-flat --taps ${taps}`,
  taps,
  run: () => [designQshiftFlat({ taps })],
});
const nearSymmetric = (taps: number, moments: number, delay?: number): Request => ({
  name: `near-symmetric --taps ${taps} --moments ${moments}${delay === undefined ? '' : ` --delay ${delay}`}`,
  taps,
  run: () => [designNearSymmetric({ taps, moments, delay })],
});
const list = (taps: number, moments: number, delay: number): Request => ({
  name: `${nearSymmetric(taps, moments, delay).name} --all`,
  taps,
  run: () => listNearSymmetric({ taps, moments, delay }).solutions,
});

function selection(): Request[] {
  return [
    ...[nearSymmetric(10, 3), nearSymmetric(24, 6), nearSymmetric(24, 2), nearSymmetric(32, 9), nearSymmetric(32, 16)],
    ...[list(24, 6, 11.25), list(24, 2, 11.25), list(24, 1, 11.25), list(24, 1, 11.5)],
    ...[nearSymmetric(24, 1, 11.5), nearSymmetric(24, 1, 0)],
    ...[nearSymmetric(64, 17, 31), nearSymmetric(64, 31, 0)],
    ...[pair(3, 4), pair(9, 9), pair(16, 2), pair(13, 19), pair(2, 30), length(24), length(36), length(64)],
  ];
}

function sweep(stride: number): Request[] {
  const requests: Request[] = [];
  for (let half = 2; half <= 32; half++) {
    for (let moments = 1; moments < half; moments++) requests.push(pair(moments, half - moments));
    for (let moments = 2; moments <= half && half <= 16; moments++) requests.push(nearSymmetric(2 * half, moments));
  }
  return requests.filter((_, i) => i % stride === 0);
}

function measure({ name, taps, run }: Request): boolean {
  const start = process.cpuUsage();
  let banks: OrthogonalFir[] = [];
  let refusal = '';
  try {
    banks = run();
  } catch (error) {
    if (!(error instanceof DualtreeError)) throw error;
    refusal = error.message;
  }
  const { user, system } = process.cpuUsage(start);
  const seconds = (user + system) / 1e6;
  const error = Math.max(0, ...banks.map(constraintError));
  const passed = error < TOLERANCE && seconds < secondsAllowed(taps);
  const outcome = refusal || `constraints ${error.toExponential(0)}`;
  console.log(`${passed ? 'ok  ' : 'FAIL'} ${name.padEnd(58)} ${seconds.toFixed(2).padStart(6)} s  ${outcome}`);
  return passed;
}

const [mode, stride = '7'] = process.argv.slice(2);
if (mode !== undefined && (mode !== 'sweep' || !/^[1-9]\d*$/.test(stride))) {
  console.error('Usage: tsx bench/design.ts [sweep [N]]');
  process.exit(2);
}
const failures = (mode ? sweep(Number(stride)) : selection()).filter((request) => !measure(request));
process.exitCode = failures.length > 0 ? 1 : 0;
