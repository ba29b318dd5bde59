/** What the checks of denoising share: a score, and a count of the scores that reach their floors. */
import { psnr, type Signal } from '../src/index.js';

export const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** The PSNR over all channels of an 8-bit picture, with the result clipped to 0 to 255. */
export function picturePsnr(clean: readonly Signal[], result: readonly Signal[]): number {
  const errors = result.map(({ data, shape }, c) => {
    const clipped = data.map((value) => Math.max(0, Math.min(255, value)));
    return 10 ** (-psnr(clean[c], { data: clipped, shape }, { peak: 255 }) / 10);
  });
  return -10 * Math.log10(mean(errors));
}

const counts = { passed: 0, failed: 0 };

export function checkFloor(name: string, found: number, least: number): void {
  const passed = found >= least;
  counts[passed ? 'passed' : 'failed']++;
  console.log(`${passed ? 'ok  ' : 'FAIL'} ${name}: ${found.toFixed(2)} dB, at least ${least.toFixed(2)}`);
}

export function printCounts(): void {
  console.log(`${counts.passed} passed, ${counts.failed} failed`);
  process.exitCode = counts.failed > 0 ? 1 : 0;
}
