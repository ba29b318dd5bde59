import type { Command } from 'commander';
import type { ReadOptions } from '../formats/types.js';
import type { ErrorTrace } from '../report/error-trace.js';
import {
  addInputFlags,
  addJsonFlag,
  addReportFlag,
  addTransformFlags,
  examples,
  numberFlag,
  type TransformFlags,
} from './common/flags.js';
import { print, printJson } from './common/terminal.js';
import type { Verification, WatcherFor } from './measuring/round-trips.js';

interface VerifyFlags extends TransformFlags, ReadOptions {
  tolerance?: number;
  json?: boolean;
  report?: string;
}

const CHECK_FAILED = 1;

async function checkOneFile(input: string, flags: VerifyFlags, watcherFor: WatcherFor): Promise<Verification> {
  const { transformOptions } = await import('./common/options.js');
  const { runRoundTrips } = await import('./measuring/round-trips.js');
  const { isBankList, listSetups, setupOf } = await import('./measuring/setups.js');
  if (isBankList(flags.filters)) return runRoundTrips(input, flags, await listSetups(flags), () => undefined);
  // One bank is checked exactly as `forward` would use it.
  return runRoundTrips(input, flags, [setupOf(await transformOptions(flags), flags)], watcherFor);
}

async function verify(input: string, copy: string | undefined, flags: VerifyFlags): Promise<void> {
  const { filterFiles } = await import('./common/options.js');
  const { verdictOf, verdictText } = await import('./measuring/verdict.js');
  const { checkWithReport, saveReport, titleOf } = await import('./report-file.js');
  checkWithReport(flags.report, [], [input, copy, ...filterFiles(flags)]);

  const tracing = flags.report === undefined ? undefined : await import('../report/error-trace.js');
  let trace: ErrorTrace | undefined;
  const watcherFor: WatcherFor = (shape) => {
    trace = tracing?.traceErrors(shape);
    return trace?.watch;
  };
  const verification =
    copy === undefined
      ? await checkOneFile(input, flags, watcherFor)
      : await (await import('./measuring/copies.js')).compareFiles(input, copy, flags, watcherFor);

  const { source } = verification;
  const verdict = verdictOf(verification, copy && titleOf(copy), flags.tolerance);
  if (!verdict.passed) process.exitCode = CHECK_FAILED;
  if (flags.json) printJson({ input, copy, ...verdict.json });
  else print(`${titleOf(input)}: ${verdictText(verdict, source.rate)}`);
  await saveReport(flags.report, async () =>
    (await import('../report/verify.js')).verifyReport({ ...verdict, title: titleOf(input), source, trace }),
  );
}

export function registerVerify(program: Command): void {
  const command = program
    .command('verify')
    .summary('check that a file comes back from its transform')
    .description(
      'Transform a file, invert it, and measure what was lost. Given a second file, compare the first with it. ' +
        'The exit code is 1 if the check fails. WAV is streamed, in constant memory.',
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
