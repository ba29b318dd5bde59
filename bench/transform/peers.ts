import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Signal } from 'dualtree';
import { findPython } from '../common/python.js';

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
