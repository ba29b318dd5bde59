/** Runs the command line in a process of its own, and measures that process. */
import { spawnSync } from 'node:child_process';

// On Linux, maxRSS starts from the parent's peak, so the child's own is read from /proc.
const PROBE = `import { existsSync, readFileSync, writeSync } from 'node:fs';
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const status = '/proc/self/status';
    const peak = existsSync(status) ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, 'utf8'))[1] : maxRSS;
    writeSync(3, JSON.stringify({ cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakBytes: peak * 1024 }));
  });`;

export interface MeasuredRun {
  status: number | null;
  /** Standard error. */
  message: string;
  /** Both are 0 if the process was killed. */
  cpuSeconds: number;
  peakBytes: number;
}

/** `prefix` is shell text to put before the command, such as `cat in.wav |`. */
export function measuredRun(cli: string, args: readonly string[], cwd: string, prefix?: string): MeasuredRun {
  const node = [process.execPath, '--import', `data:text/javascript,${encodeURIComponent(PROBE)}`, cli, ...args];
  const [program, ...rest] = prefix ? ['sh', '-c', `${prefix} "$@"`, 'sh', ...node] : node;
  const { status, output } = spawnSync(program, rest, { cwd, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const usage = JSON.parse(String(output[3]) || '{ "cpuSeconds": 0, "peakBytes": 0 }');
  return { status, message: String(output[2]).trim(), ...usage };
}
