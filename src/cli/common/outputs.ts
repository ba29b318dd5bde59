import { DualtreeError } from '../../core/errors.js';
import { isStandardOutput } from '../../io/output.js';

export { checkOutputs } from '../../io/targets.js';

/** Refuses to pour a binary file onto a terminal, or to mix it with JSON. */
export function checkBinaryOutput(path: string, json = false): void {
  if (!isStandardOutput(path)) return;
  if (json) throw new DualtreeError('--json and the output file cannot both go to standard output. Name a file.');
  if (process.stdout.isTTY) throw new DualtreeError('The output is binary. Name a file, or send it into a pipe.');
}
