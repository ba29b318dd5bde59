import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { DualtreeError, quote } from '../core/errors.js';
import { inputName } from '../core/format.js';
import { METHODS } from '../denoise/names.js';
import { NOISE_KINDS } from '../experiment/names.js';
import type { Experiment, ExperimentOptions } from '../index.js';
import type { ReadOptions, Signals } from '../io/index.js';
import { TRANSFORM_NAMES } from '../transform/kinds.js';
import {
  addInputFlags,
  addJsonFlag,
  addReportFlag,
  addTransformFlags,
  choiceFlag,
  examples,
  integerFlag,
  listFlag,
  numberFlag,
  positiveFlag,
  type ResultFlags,
  type TransformFlags,
} from './common/flags.js';
import { print, printJson, startProgress, warn } from './common/terminal.js';

interface ExperimentFlags
  extends Omit<TransformFlags, 'transform'>,
    ReadOptions,
    ResultFlags,
    Pick<ExperimentOptions, 'transform' | 'sigma' | 'snr' | 'method' | 'seed' | 'estimate'> {
  noise?: string;
  noisy?: string[];
  csv?: boolean;
}

async function experiment(inputs: string[], { noise: named, noisy: twins, ...flags }: ExperimentFlags): Promise<void> {
  const { comparisonOptions, filterFiles } = await import('./common/options.js');
  const { checkWithReport, saveReports } = await import('./report-file.js');
  const { runExperiment } = await import('../index.js');
  const { readSignals } = await import('../io/index.js');
  const { experimentReport } = await import('../report/index.js');
  const read = async (path: string, options: ReadOptions): Promise<Signals> => {
    const signals = await readSignals(path, options);
    warn(...signals.warnings);
    return signals;
  };

  const kind = NOISE_KINDS.find((name) => name === named);
  const recording = kind ? undefined : named;
  if (recording !== undefined && !existsSync(recording))
    throw new DualtreeError(
      `--noise takes ${NOISE_KINDS.join(', ')} or a file of recorded noise, and ${quote(named)} is neither.`,
    );
  if (twins && twins.length !== inputs.length)
    throw new DualtreeError(
      `--noisy needs a twin for each of the ${inputs.length} clean files, in their order, and has ${twins.length}.`,
    );
  checkWithReport(flags.report, [], [...inputs, ...(twins ?? []), recording, ...filterFiles(flags)]);
  const options = {
    ...(await comparisonOptions(flags)),
    noise: recording === undefined ? kind : await read(recording, {}),
  };

  const progress = startProgress('denoising');
  let addTo: Experiment | undefined;
  for (const [i, path] of inputs.entries()) {
    const input = {
      name: inputName(path),
      clean: await read(path, flags),
      noisy: twins && (await read(twins[i], flags)),
    };
    addTo = runExperiment([input], {
      ...options,
      addTo,
      onProgress: (fraction) => progress.update((i + fraction) / inputs.length, path),
    });
  }
  const { sets: _, warnings, ...figures } = addTo as Experiment;
  warn(...warnings);
  const report = experimentReport(addTo as Experiment);
  await saveReports(flags, report);
  if (flags.json) printJson(figures);
  else print(flags.csv ? report.csv.trimEnd() : report.text);
}

export function registerExperiment(program: Command): void {
  const snrFlag = numberFlag('a number from -100 to 200', (value) => value >= -100 && value <= 200);
  const command = program
    .command('experiment')
    .summary('compare denoisers on clean files with added noise')
    .description(
      'Add seeded noise to clean files, denoise them with every chosen transform, bank and method, and give ' +
        'PSNR and SSIM (images) or SNR (signals), and the time. Lists are separated by commas.',
    )
    .argument('<clean...>', 'audio, images, tables or NumPy arrays')
    .option(
      '--sigma <list>',
      "noise levels in the input's units (default for images: 15,25,50 of 255)",
      listFlag(positiveFlag),
    )
    .addOption(
      new Option('--snr <list>', 'noise levels as signal-to-noise ratios in dB (default for the rest: 0,10,20)')
        .argParser(listFlag(snrFlag))
        .conflicts('sigma'),
    )
    .option('--noise <kind>', `${NOISE_KINDS.join(', ')}, or a file of recorded noise (default: white)`)
    .option('--noisy <files...>', 'add no noise, but denoise these twins of the clean files, given in the same order')
    .option(
      '--method <list>',
      `of ${METHODS.join(', ')} (default: all that suit, but nonlocal-best)`,
      listFlag(choiceFlag(METHODS)),
    )
    .option('--seed <number>', 'of the noise', integerFlag(0, 2 ** 32 - 1), 1)
    .option(
      '--estimate',
      'let the denoiser estimate sigma, instead of telling it (always so for other noise than white)',
    )
    .addOption(new Option('--csv', 'print the result as CSV').conflicts('json'))
    .addHelpText(
      'after',
      examples(
        'experiment photo.png --report photo.html',
        'experiment speech.wav guitar.wav --snr 5,15 --transform dtcwt,dwt',
        'experiment speech.wav --noise pink --method spectral',
        'experiment shots/*_clean.png --noisy shots/*_noisy.png --method two-pass,nonlocal',
        'experiment set12/*.png --sigma 25 --method two-pass --filters qshift_b,hilbert2,db4 --csv',
      ),
    )
    .action(experiment);
  const filtersHelp = 'catalog names or filter files, or "all" (default: each transform\'s own)';
  addInputFlags(addTransformFlags(addReportFlag(addJsonFlag(command)), filtersHelp));
  // Here alone, --transform takes a list.
  const transform = command.options.find(({ long }) => long === '--transform') as Option;
  transform.argParser(listFlag(choiceFlag(TRANSFORM_NAMES))).description =
    'dtcwt (the default), dwt, swt, or several with commas';
}
