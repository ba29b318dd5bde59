/** Our calls and PyWavelets', timed alike: the least processor time of a call, on the same input. */
import { execFileSync } from 'node:child_process';
import type { Signal } from 'dualtree';
import { sizeOf } from '../../src/core/signal.js';
import { maxError } from '../../test/support/numbers.js';
import { findPython, KEEPS_MEMORY } from '../common/python.js';
import { figure, ratio, type Times } from '../common/timing.js';

export type Job = { shape: readonly number[]; axes?: readonly number[] } & (
  | { transform: 'dwt' | 'swt' | 'wpt'; filters: string; levels: number }
  | { transform: 'cwt'; wavelet: string; scales: number[] }
);

const TURN_SECONDS = 0.15;
const python = findPython('pywt');

/** Noise, and a tone near the middle row of the CWT. */
export function inputOf(shape: readonly number[]): Signal {
  return { data: Float64Array.from({ length: sizeOf(shape) }, (_, i) => Math.sin(i * i) + 2 * Math.sin(i / 6)), shape };
}

/** In ms. */
export function leastProcessorTime(call: () => unknown): number {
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

export function check(what: string, actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): void {
  const error = maxError(actual, expected);
  if (!(error < tolerance)) throw new Error(`${what} is wrong by ${error}`);
}

/**
 * PyWavelets' time in ms, or why there is none. Its result must end as `ours` does: the lowpass, the highest packet, or
 * the real part of the middle row.
 */
export function inPywt(
  job: Job,
  ours: Signal['data'],
  { tolerance = 1e-9, env = KEEPS_MEMORY as NodeJS.ProcessEnv } = {},
): number | string {
  if (!python) return 'not installed';
  const request = JSON.stringify({ ...job, axes: (job.axes ?? job.shape).length, seconds: TURN_SECONDS });
  const output = execFileSync(python, ['bench/toolbox/peer.py', request], { env, encoding: 'utf8' });
  const { ms, tail } = JSON.parse(output);
  check(`The ${job.transform} beside PyWavelets'`, ours.subarray(-tail.length), tail, tolerance);
  return ms;
}

/** Three cells: our time, the peer's, and the gain. */
export function versus(ours: Times, peer: Times): string[] {
  return [figure(ours), figure(peer), ratio(peer, ours)];
}
