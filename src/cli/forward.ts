import type { Command } from 'commander';
import { DualtreeError } from '../core/errors.js';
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
import { print, printJson, startProgress, tell, warn } from './common/terminal.js';

interface ForwardFlags extends TransformFlags, ReadOptions, ResultFlags {
  output?: string;
}

/** Plots show the whole of what is held in memory, so for them more is: six minutes of stereo. */
const STREAM_PLOTTED_ABOVE = 2 ** 25;

async function forward(input: string, flags: ForwardFlags): Promise<void> {
  const { filterFiles, transformOptions } = await import('./common/options.js');
  const { takesStandardOutput } = await import('./common/outputs.js');
  const { checkWithReport, saveReports } = await import('./report-file.js');
  const { forwardFile } = await import('../io/index.js');
  const { forwardReport } = await import('../report/index.js');
  const { output, json } = flags;
  const plots = flags.report !== undefined || flags.figures !== undefined;
  if (output === undefined && !json && !plots)
    throw new DualtreeError('Name the coefficient file with -o, as in -o out.npz.');
  checkWithReport(flags.report, [output], [input, ...filterFiles(flags)]);
  const show = takesStandardOutput(output, json) ? tell : print;

  const { source, names, plan, energies, bandStatistics, preview, warnings } = await forwardFile(input, output, {
    ...(await transformOptions(flags)),
    statistics: json,
    streamAbove: plots ? STREAM_PLOTTED_ABOVE : undefined,
    onProgress: startProgress('transforming').onProgress,
  });
  warn(...warnings);
  const report = forwardReport(preview);
  await saveReports(flags, report);
  const { transform, shape, axes, levels, boundary, padding, precision } = plan;
  const [filters, first] = [flags.filters ?? plan.filters.name, flags.first ?? plan.first?.name];
  const settings = { transform, filters, first, levels, boundary, padding, precision, axes };
  if (json)
    printJson({ input, output, shape, channels: names, rate: source.rate, ...settings, ...energies, bandStatistics });
  else show(report.text);
}

export function registerForward(program: Command): void {
  const command = program
    .command('forward')
    .summary('transform a file into wavelet coefficients')
    .description('Transform a file into wavelet coefficients, save them for NumPy, and print the energy of each level.')
    .argument('<input>', 'audio, an image, a table or a NumPy array; - is standard input')
    .option('-o, --output <file.npz>', 'the coefficient file (with --json or --report it may be left out)')
    .option('--keep-lowpasses', 'also store the lowpass of every level')
    .addHelpText(
      'after',
      examples(
        'forward speech.wav -o speech.npz --levels 6',
        'forward photo.png -o photo.npz --filters bior4.4',
        'forward eeg.npy -o eeg.npz --axes 1 --transform swt',
        'forward log.csv -o log.npz --columns pressure,flow',
      ),
    )
    .action(forward);
  addInputFlags(addTransformFlags(addReportFlag(addJsonFlag(command))));
}
