import { DualtreeError } from '../../core/errors.js';
import { isStandardOutput } from '../../io/output.js';

/** Whether the output file goes to standard output, where the result cannot then be printed. */
export function takesStandardOutput(path: string | undefined, json = false): boolean {
  if (path === undefined || !isStandardOutput(path)) return false;
  if (json) throw new DualtreeError('--json and the output file cannot both go to standard output. Name a file.');
  return true;
}
