/** What `--report` asks of every command that takes it. */
import { extname } from 'node:path';
import { DualtreeError } from '../core/errors.js';
import { isStandardOutput, writeAtomically } from '../io/output.js';
import { quotePath } from '../io/system-errors.js';
import { checkOutputs } from './common/outputs.js';
import { tell } from './common/terminal.js';

/** `checkOutputs`, with the report among the outputs. */
export function checkWithReport(
  report: string | undefined,
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[],
): void {
  if (report !== undefined && isStandardOutput(report))
    throw new DualtreeError('The result goes to standard output, so the report needs a file, as in --report out.html.');
  checkOutputs([...outputs, report], inputs);
  // Whoever takes --report for a switch, as in `shift --report speech.wav`, would lose the recording.
  if (report !== undefined && !/^(\.html?)?$/i.test(extname(report)))
    throw new DualtreeError(`--report names the page to write, and ${quotePath(report)} does not end in .html.`);
}

/** Draws and writes the report, if one was asked for. `draw` imports the plotting code, which is slow to load. */
export async function saveReport(report: string | undefined, draw: () => Promise<string>): Promise<void> {
  if (report === undefined) return;
  await writeAtomically(report, await draw());
  tell(`Wrote ${report}.`);
}

export function titleOf(input: string): string {
  return input === '-' ? 'standard input' : input;
}
