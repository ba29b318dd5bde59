import type { Command } from 'commander';
import type { ReadOptions } from '../io/index.js';
import {
  addInputFlags,
  addJsonFlag,
  addReportFlag,
  addTransformFlags,
  examples,
  type ResultFlags,
  type TransformFlags,
} from './common/flags.js';
import { print, printJson, startProgress, warn } from './common/terminal.js';

async function shift(input: string | undefined, flags: TransformFlags & ReadOptions & ResultFlags): Promise<void> {
  const { comparisonOptions, filterFiles } = await import('./common/options.js');
  const { checkWithReport, saveReports } = await import('./report-file.js');
  const { measureFileShifts } = await import('../io/index.js');
  const { shiftReport } = await import('../report/index.js');
  checkWithReport(flags.report, [], [input, ...filterFiles(flags)]);

  const { onProgress } = startProgress('shifting');
  const comparison = await measureFileShifts(input, { ...(await comparisonOptions(flags)), onProgress });
  const { file, measurements, floorDb, warnings } = comparison;
  warn(...warnings);
  const report = shiftReport(comparison);
  await saveReports(flags, report);
  if (!flags.json) return print(report.text);
  const about = file && { channel: file.names[file.channel], shape: file.shape, rate: file.source.rate };
  const results = measurements.map(({ result: { excerpt: _, ...figures } }) => figures);
  printJson({ input, ...about, excerpt: measurements[0].result.excerpt, floorDb, results });
}

export function registerShift(program: Command): void {
  const command = program
    .command('shift')
    .summary('measure how shift invariant a transform is')
    .description(
      'Shift a signal sample by sample, and measure for each level its aliasing and how much its energy varies. ' +
        'A long input is measured on the part that varies most. The ends are left out, so --boundary and --padding have no effect.',
    )
    .argument('[input]', 'audio, an image, a table or a NumPy array; - is standard input (default: an impulse)')
    .addHelpText(
      'after',
      examples('shift', 'shift speech.wav --report shift.html', 'shift photo.png --filters qshift_d,hilbert7 --json'),
    )
    .action(shift);
  const filtersHelp = 'catalog names or filter files, with commas, or "all" (default: db4,qshift_b,hilbert4)';
  const levelsHelp = 'up to 10, 5 or 3 in one, two or three axes (default: 5, 3 or 2)';
  addInputFlags(addTransformFlags(addReportFlag(addJsonFlag(command)), filtersHelp, levelsHelp));
}
