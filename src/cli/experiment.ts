import { type Command, InvalidArgumentError, Option } from 'commander';
import { METHODS } from '../denoise/names.js';
import type { DenoiseMethod } from '../denoise/types.js';
import type { NoiseLevel, Series } from '../experiment/trials.js';
import type { ReadOptions } from '../formats/types.js';
import type { Transform } from '../transform/types.js';
import {
  addInputFlags,
  addJsonFlag,
  addReportFlag,
  addTransformFlags,
  examples,
  integerFlag,
  listFlag,
  numberFlag,
  positiveFlag,
  type TransformFlags,
} from './common/flags.js';
import { print, printJson, startProgress } from './common/terminal.js';

interface ExperimentFlags extends Omit<TransformFlags, 'transform'>, ReadOptions {
  transform?: Transform[];
  sigma?: number[];
  snr?: number[];
  method?: DenoiseMethod[];
  seed: number;
  estimate?: boolean;
  json?: boolean;
  csv?: boolean;
  report?: string;
}

/** Pictures and sound for more files than this would make a page too heavy to open. */
const MOST_EXHIBITS = 16;

function distinct<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => [...new Set(listFlag(parse)(text))];
}

function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    if (choices.includes(text as T)) return text as T;
    throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
  };
}

async function experiment(inputs: string[], flags: ExperimentFlags): Promise<void> {
  const { meansOf } = await import('../experiment/trials.js');
  const { filterFiles } = await import('./common/options.js');
  const { asCsv, asTables, recordsOf } = await import('./experimenting/print.js');
  const { runTrials } = await import('./experimenting/run.js');
  const { readSubjects } = await import('./experimenting/subjects.js');
  const { listSetups } = await import('./measuring/setups.js');
  const { checkWithReport, saveReport } = await import('./report-file.js');

  const { seed, estimate = false, method: methods, report, transform: transforms = [] } = flags;
  const single = { ...flags, transform: transforms.length === 1 ? transforms[0] : undefined };
  checkWithReport(report, [], [...inputs, ...filterFiles(single)]);
  const listed = await listSetups(single, transforms.length > 0 ? ['qshift_b', 'wss4'] : ['qshift_b']);
  const setups = listed.filter(({ title }, i) => listed.findIndex((other) => other.title === title) === i);
  const noise = (flags.sigma ?? flags.snr)?.map(
    (value): NoiseLevel => ({ unit: flags.sigma ? 'sigma' : 'snr', value }),
  );

  const progress = startProgress('denoising');
  const all: Series[] = [];
  for (const [i, input] of inputs.entries()) {
    const subjects = await readSubjects(input, flags);
    for (const [s, subject] of subjects.entries()) {
      const exhibits = report !== undefined && all.length < MOST_EXHIBITS;
      const listen = (part: number): void => progress.update((i + (s + part) / subjects.length) / inputs.length, input);
      all.push(runTrials(subject, { setups, methods, noise, seed, estimate, exhibits }, listen));
    }
  }
  progress.done();

  const means = meansOf(all);
  const ofSeveral = means.filter(({ files }) => files !== 1);
  if (flags.json) printJson({ seed, estimated: estimate, results: recordsOf(all), means: recordsOf(means) });
  else print((flags.csv ? asCsv : asTables)([...all, ...ofSeveral]));
  await saveReport(report, async () =>
    (await import('../report/experiment.js')).experimentReport(all, ofSeveral, { seed, estimate }),
  );
}

export function registerExperiment(program: Command): void {
  const snrFlag = numberFlag('a number from -100 to 200', (value) => value >= -100 && value <= 200);
  const command = program
    .command('experiment')
    .summary('compare denoisers on clean files with added noise')
    .description(
      'Add seeded white noise to clean files, denoise them with every chosen transform, bank and method, and give ' +
        'PSNR and SSIM (images) or SNR (signals), and the time. Lists are separated by commas.',
    )
    .argument('<clean...>', 'audio, images, tables or NumPy arrays')
    .option(
      '--sigma <list>',
      "noise levels in the input's units (default for images: 15,25,50 of 255)",
      distinct(positiveFlag),
    )
    .addOption(
      new Option('--snr <list>', 'noise levels as signal-to-noise ratios in dB (default for the rest: 0,10,20)')
        .argParser(distinct(snrFlag))
        .conflicts('sigma'),
    )
    .option('--method <list>', `of ${METHODS.join(', ')} (default: all that suit)`, distinct(oneOf(METHODS)))
    .option('--seed <number>', 'of the noise', integerFlag(0, 2 ** 32 - 1), 1)
    .option('--estimate', 'let the denoiser estimate sigma, instead of telling it')
    .addOption(new Option('--csv', 'print the result as CSV').conflicts('json'))
    .addHelpText(
      'after',
      examples(
        'experiment photo.png --report photo.html',
        'experiment speech.wav guitar.wav --snr 5,15 --transform dtcwt,dwt',
        'experiment set12/*.png --sigma 25 --method two-pass --filters qshift_b,hilbert2,db4 --csv',
      ),
    )
    .action(experiment);
  const filtersHelp = 'catalog names or filter files, or "all" (default: qshift_b, and wss4 for the DWT)';
  addInputFlags(addTransformFlags(addReportFlag(addJsonFlag(command)), filtersHelp));
  // Here alone, --transform takes a list.
  const transform = command.options.find(({ long }) => long === '--transform') as Option;
  transform.argParser(distinct(oneOf(['dtcwt', 'dwt']))).description = 'dtcwt (the default), dwt or both, with a comma';
}
