import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Signal } from 'dualtree';

/** The first Python that has any of these modules. A system's own may hide behind another on the PATH. */
export function findPython(...modules: string[]): string | undefined {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3', 'python'];
  return candidates.find((python) => modules.some((name) => spawnSync(python, ['-c', `import ${name}`]).status === 0));
}

export const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };

/** With these, glibc hands NumPy the memory that it freed, as we reuse a plan's output: no call pays for fresh pages. */
export const KEEPS_MEMORY = { ...ONE_THREAD, MALLOC_MMAP_MAX_: '0', MALLOC_TRIM_THRESHOLD_: '8000000000' };

export interface PythonPeers {
  /** The peer's best time in ms and its lowpass, or why there is none. */
  time(peer: 'dtcwt' | 'pywt', input: Signal, levels: number): Promise<{ ms: number; lowpass: Float64Array } | string>;
  close(): void;
}

export function startPython(env: NodeJS.ProcessEnv): PythonPeers {
  const python = findPython('dtcwt', 'pywt');
  if (!python) {
    console.log('Python dtcwt and PyWavelets are not installed. Install them, or set PYTHON, to compare with them.\n');
    return { time: async () => 'not installed', close() {} };
  }
  const folder = mkdtempSync(join(tmpdir(), 'dualtree-bench-'));
  const path = join(folder, 'input');
  const child = spawn(python, ['bench/transform/peers.py'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async time(peer, { data, shape }, levels) {
      writeFileSync(path, data);
      child.stdin.write(`${JSON.stringify({ peer, path, shape, levels })}\n`);
      const { ms, failure } = JSON.parse((await answers.next()).value);
      return failure ?? { ms, lowpass: new Float64Array(new Uint8Array(readFileSync(`${path}.lowpass`)).buffer) };
    },
    close() {
      child.stdin.end();
      rmSync(folder, { recursive: true });
    },
  };
}
