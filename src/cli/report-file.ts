/** What `--report` asks of every command that takes it. */

import { extname } from 'node:path';
import { DualtreeError } from '../core/errors.js';
import { writeFigures } from '../io/index.js';
import { isStandardOutput, writeAtomically } from '../io/output.js';
import { quotePath } from '../io/system-errors.js';
import { checkOutputs } from '../io/targets.js';
import type { Report } from '../report/index.js';
import type { ResultFlags } from './common/flags.js';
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

/** Writes the page and the figures that the flags ask for. Do so before printing, which a closed pipe may cut short. */
export async function saveReports({ report: path, figures }: ResultFlags, report: Report): Promise<void> {
  if (path !== undefined) {
    await writeAtomically(path, report.html());
    tell(`Wrote ${path}.`);
  }
  if (figures !== undefined) tell(`Wrote ${(await writeFigures(figures, report)).length / 2} figures to ${figures}.`);
}
