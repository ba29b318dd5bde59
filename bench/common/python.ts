import { spawnSync } from 'node:child_process';

/** The first Python that has any of these modules. A system's own may hide behind another on the PATH. */
export function findPython(...modules: string[]): string | undefined {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3', 'python'];
  return candidates.find((python) => modules.some((name) => spawnSync(python, ['-c', `import ${name}`]).status === 0));
}

export const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };

/** With these, glibc hands NumPy the memory that it freed, as we reuse a plan's output: no call pays for fresh pages. */
export const KEEPS_MEMORY = { ...ONE_THREAD, MALLOC_MMAP_MAX_: '0', MALLOC_TRIM_THRESHOLD_: '8000000000' };
