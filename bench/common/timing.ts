/** One go at a contestant: its best time in ms, or why it has none. */
export type Contestant = () => Promise<number | string> | number | string;

/** A contestant's time in each run, or why it has none. */
export type Times = readonly number[] | string;

const TURN_MS = 300;
const RUNS = 5;

/** The best time of a call, over a turn. Short calls are timed in batches, for the clock's sake. */
export function bestOf(call: () => unknown): number {
  let best = Number.POSITIVE_INFINITY;
  for (let batch = 1, end = performance.now() + TURN_MS, runs = 0; runs < 2 || performance.now() < end; runs++) {
    const start = performance.now();
    for (let i = 0; i < batch; i++) call();
    const elapsed = performance.now() - start;
    best = Math.min(best, elapsed / batch);
    if (elapsed < 1) batch *= 2;
  }
  return best;
}

/** Contestants take turns, so that a slow spell of the machine falls on all of them. */
export async function race<Name extends string>(field: Record<Name, Contestant>): Promise<Record<Name, Times>> {
  const results = {} as Record<Name, Times>;
  for (let run = 0; run < RUNS; run++)
    for (const name of Object.keys(field) as Name[]) {
      const before: Times = results[name] ?? [];
      if (typeof before === 'string') continue;
      const time = await field[name]();
      results[name] = typeof time === 'string' ? time : [...before, time];
    }
  return results;
}

export const median = (times: Times): number =>
  typeof times === 'string' ? Number.NaN : [...times].sort((a, b) => a - b)[times.length >> 1];

/** A number, or the median of a contestant's runs, to three digits. */
export function figure(value: number | Times): string {
  if (typeof value === 'string') return value;
  return String(Number((typeof value === 'number' ? value : median(value)).toPrecision(3)));
}

/** The median and the range of the ratio within a run. */
export function ratio(slow: Times, fast: Times): string {
  if (typeof slow === 'string' || typeof fast === 'string') return '';
  const ratios = slow.map((time, run) => time / fast[run]);
  const middle = median(ratios);
  const digits = middle > 20 ? 0 : middle < 2 ? 2 : 1;
  return `${middle.toFixed(digits)}x (${Math.min(...ratios).toFixed(digits)} to ${Math.max(...ratios).toFixed(digits)})`;
}

/** As Markdown, ready for the docs. */
export function printTable(title: string, header: string[], rows: string[][]): void {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log(
    [title, '', line(header), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line), ''].join('\n'),
  );
}
