import { spawnSync } from 'node:child_process';
import { median } from '../common/timing.js';

const RUNS = 41;

/** For each checkout, the median time in ms that importing the library and one small transform add to an empty Node. */
export function measureStartup(checkouts: readonly string[]): number[] {
  const time = (code: string, cwd?: string): number => {
    const start = performance.now();
    if (spawnSync(process.execPath, ['--input-type=module', '-e', code], { cwd }).status !== 0)
      throw new Error(`${code} failed`);
    return performance.now() - start;
  };
  const program = "import { dtcwt, idtcwt } from 'dualtree'; idtcwt(dtcwt(new Float64Array(64)));";
  const runs = Array.from({ length: RUNS }, () => checkouts.map((cwd) => time(program, cwd) - time('')));
  return checkouts.map((_, i) => median(runs.map((run) => run[i])));
}
