import type { Command } from 'commander';
import type { ReadOptions } from '../io/index.js';
import {
  addInputFlags,
  addJsonFlag,
  addReportFlag,
  addTransformFlags,
  examples,
  numberFlag,
  type ResultFlags,
  type TransformFlags,
} from './common/flags.js';
import { print, printJson, startProgress, warn, withFlags } from './common/terminal.js';

interface VerifyFlags extends TransformFlags, ReadOptions, ResultFlags {
  tolerance?: number;
}

const CHECK_FAILED = 1;

async function verify(input: string, copy: string | undefined, flags: VerifyFlags): Promise<void> {
  const { comparisonOptions, filterFiles } = await import('./common/options.js');
  const { checkWithReport, saveReports } = await import('./report-file.js');
  const { compareFiles, verifyFile } = await import('../io/index.js');
  const { verifyReport } = await import('../report/index.js');
  checkWithReport(flags.report, [], [input, copy, ...filterFiles(flags)]);

  const { onProgress } = startProgress(copy === undefined ? 'verifying' : 'comparing');
  const options = { ...(await comparisonOptions(flags)), onProgress };
  const verification = await (copy === undefined ? verifyFile(input, options) : compareFiles(input, copy, options));
  const { source, names: _, trace: __, warnings, checks, ...figures } = verification;
  warn(...warnings);
  if (!figures.passed) process.exitCode = CHECK_FAILED;
  const report = verifyReport(verification);
  await saveReports(flags, report);
  if (flags.json) printJson({ ...figures, rate: source.rate, results: checks.length > 1 ? checks : undefined });
  else print(withFlags(report.text));
}

export function registerVerify(program: Command): void {
  const command = program
    .command('verify')
    .summary('check that a file comes back from its transform')
    .description(
      'Transform a file, invert it, and measure what was lost. Given a second file, compare the first with it. ' +
        'The exit code is 1 if the check fails. Audio is streamed, in constant memory.',
    )
    .argument('<input>', 'audio, an image, a table or a NumPy array; - is standard input')
    .argument('[copy]', 'its rebuilt copy, or its coefficient file')
    .option(
      '--tolerance <error>',
      'the largest error that passes, relative to the largest value (default: 1e-12; about 1e-5 in float32)',
      numberFlag('a number from 0 up', (value) => value >= 0),
    )
    .addHelpText(
      'after',
      examples(
        'verify speech.wav --filters hilbert4',
        'verify photo.png --filters all --report banks.html',
        'verify speech.wav speech.npz',
        'verify speech.wav rebuilt.wav',
      ),
    )
    .action(verify);
  const filtersHelp = 'a catalog name, a filter file, a comma-separated list, or "all" (default: qshift_b, or wss4)';
  addInputFlags(addTransformFlags(addReportFlag(addJsonFlag(command)), filtersHelp));
}
