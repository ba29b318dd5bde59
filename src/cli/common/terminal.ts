/** All that a command prints: results go to standard output, and everything else to standard error. */
import { fstatSync, writeFileSync } from 'node:fs';
import { printable, widthOf } from '../../core/text.js';

const REDRAW_MS = 100;
const QUIET_MS = 400;

let progressShown = false;

function clearProgress(): void {
  if (progressShown) process.stderr.write('\r\x1b[K');
  progressShown = false;
}

/** A line of the result. */
export function print(text = ''): void {
  clearProgress();
  const bytes = Buffer.from(`${printable(text)}\n`);
  // Into a file, process.stdout takes a write that falls short for a whole one.
  if (fstatSync(1).isFile()) writeFileSync(1, bytes);
  else process.stdout.write(bytes);
}

/** The result as JSON. Typed arrays become lists. */
export function printJson(value: unknown): void {
  const listed = (_: string, item: unknown): unknown => (ArrayBuffer.isView(item) ? [...(item as Float64Array)] : item);
  print(JSON.stringify(value, listed, 2));
}

/** A message beside the result. */
export function tell(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

export function warn(...warnings: readonly (string | undefined)[]): void {
  for (const text of warnings) if (text) tell(`warning: ${withFlags(text)}`);
}

/** The options whose flags have other names. */
const FLAG_NAMES: Readonly<Record<string, string>> = { threads: 'jobs', banks: 'filters', gains: 'gain' };
const flags = new Set<string>();

export function knowFlags(names: Iterable<string>): void {
  for (const name of names) flags.add(name);
}

/** The library's words, with each option that it marks shown as its flag. */
export function withFlags(text: string): string {
  return text.replace(/`(\w+)(?:: ([^`\n]+))?`/g, (mark, name: string, value?: string) => {
    const flag = FLAG_NAMES[name] ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (!flags.has(`--${flag}`)) return mark;
    if (value === undefined || value === 'true') return `--${flag}`;
    if (value === 'false') return `--no-${flag}`;
    const separator = ['noise', 'time', 'band'].includes(name) ? '-' : ',';
    return `--${flag} ${value.replace(/^['[]|['\]]$/g, '').replaceAll(', ', separator)}`;
  });
}

export interface Progress {
  /** For a job's option of that name. */
  onProgress(fraction: number, seconds?: number): void;
  /** A fraction from 0 to 1, or undefined where the total is unknown, with a remark such as `12 s of audio`. */
  update(fraction: number | undefined, remark?: string): void;
  done(): void;
}

/** One line that is redrawn, on a terminal only, once a job proves long. It has no timer, so loops can drive it. */
export function startProgress(label: string): Progress {
  let due = performance.now() + QUIET_MS;
  const progress: Progress = {
    onProgress: (fraction, seconds) =>
      progress.update(fraction || undefined, seconds ? `${Math.floor(seconds)} s of audio` : ''),
    update(fraction, remark = '') {
      if (!process.stderr.isTTY || performance.now() < due) return;
      due = performance.now() + REDRAW_MS;
      const share = fraction === undefined ? '' : `${Math.floor(100 * Math.min(fraction, 1))}%`;
      const parts = [...printable([share, label, remark].filter(Boolean).join(' ')).replaceAll('\n', ' ')];
      while (widthOf(parts.join('')) >= (process.stderr.columns || 80)) parts.pop();
      process.stderr.write(`\r${parts.join('')}\x1b[K`);
      progressShown = true;
    },
    done: clearProgress,
  };
  return progress;
}
