import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Command, Option } from 'commander';
import { DualtreeError } from '../core/errors.js';
import { rounded } from '../core/format.js';
import { METHODS } from '../denoise/names.js';
import type { DenoisedFile, DenoiseFileOptions, FailedFile } from '../io/index.js';
import {
  addInputFlags,
  addJsonFlag,
  addReportFlag,
  addTransformFlags,
  examples,
  integerFlag,
  numberFlag,
  type ResultFlags,
  rangeFlag,
  type TransformFlags,
} from './common/flags.js';
import { print, printJson, startProgress, tell, warn, withFlags } from './common/terminal.js';

interface DenoiseFlags
  extends Omit<DenoiseFileOptions, 'filters' | 'first'>,
    Pick<TransformFlags, 'filters' | 'first'>,
    ResultFlags {
  output: string;
  jobs?: number;
}

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

function asJson(result: DenoisedFile | FailedFile): object {
  if ('error' in result) return { ...result, error: withFlags(result.error) };
  const { input, output, method, settings, origin, sigma, noise, notes } = result;
  const { transform, filters, first, levels, precision } = settings;
  const banks = { filters: filters.name ?? filters.kind, first: first && (first.name ?? first.kind) };
  const channels = noise.map(({ sigmas, ...channel }) => ({
    ...channel,
    ...(sigmas.some((one) => one !== sigmas[0]) && { sigmaByLevel: sigmas }),
  }));
  return {
    input,
    output,
    method,
    transform,
    ...banks,
    levels,
    precision,
    sigma,
    estimated: origin !== 'given',
    channels,
    notes: notes.map(withFlags),
  };
}

async function denoiseOne(input: string, flags: DenoiseFlags, options: DenoiseFileOptions): Promise<void> {
  const { saveReports } = await import('./report-file.js');
  const { denoiseFile } = await import('../io/index.js');
  const { takesStandardOutput } = await import('./common/outputs.js');
  const { denoiseReport } = await import('../report/index.js');
  const { output, json } = flags;
  const piped = takesStandardOutput(output, json);
  const excerpt = (flags.report ?? flags.figures) !== undefined;
  const result = await denoiseFile(input, output, {
    ...options,
    excerpt,
    onProgress: startProgress('denoising').onProgress,
  });
  warn(...result.warnings);
  const report = denoiseReport({
    ...result,
    notes: result.notes.map(withFlags),
    warnings: result.warnings.map(withFlags),
  });
  await saveReports(flags, report);
  if (json) printJson(asJson(result));
  else (piped ? tell : print)(report.text);
}

async function denoiseMany(
  inputs: string[],
  { output, json }: DenoiseFlags,
  options: DenoiseFileOptions,
): Promise<void> {
  const { denoiseFiles } = await import('../io/index.js');
  let done = 0;
  const onFile = (result: DenoisedFile | FailedFile): void => {
    const count = `[${++done}/${inputs.length}]`;
    if ('error' in result) tell(`${count} error: ${withFlags(result.error)}`);
    else {
      const noise =
        result.origin === 'given'
          ? `sigma ${rounded(result.sigma)}, as given`
          : `estimated sigma ${rounded(result.sigma)}`;
      tell([`${count} ${result.output}: ${noise}`, ...result.notes.map(withFlags)].join('\n  '));
      warn(...result.warnings);
    }
  };
  const results = await denoiseFiles(inputs, output, {
    ...options,
    onFile,
    onProgress: startProgress('denoising').onProgress,
  });
  const failed = results.filter((result) => 'error' in result).length;
  if (failed > 0) process.exitCode = 2;
  if (!json) print(`${output}: ${inputs.length - failed} denoised, ${failed} failed`);
  else if (inputs.length > 1) printJson({ results: results.map(asJson), failed });
  else if (failed === 0) printJson(asJson(results[0]));
}

async function denoise(inputs: string[], flags: DenoiseFlags): Promise<void> {
  const { filterFiles, transformOptions } = await import('./common/options.js');
  const { checkWithReport } = await import('./report-file.js');
  const { output, report, figures } = flags;
  const inFolder = inputs.length > 1 || output.endsWith('/') || isFolder(output);
  if (inFolder && (report ?? figures) !== undefined)
    throw new DualtreeError('A report is of one file. Give one input, and a file as its output.');
  if (!inFolder) checkWithReport(report, [output], [...inputs, ...filterFiles(flags)]);
  // The library guards the inputs that it is given, and knows nothing of the filter files.
  else
    for (const path of inputs.map((input) => join(output, basename(input))))
      if (existsSync(path) && !isFolder(path)) checkWithReport(undefined, [path], filterFiles(flags));
  const options = { ...(await transformOptions(flags)), threads: flags.jobs };
  await (inFolder ? denoiseMany(inputs, flags, options) : denoiseOne(inputs[0], flags, options));
}

export function registerDenoise(program: Command): void {
  const fromZero = numberFlag('a number from 0 up', (value) => value >= 0);
  const command = program
    .command('denoise')
    .summary('remove noise from audio, images, tables and arrays')
    .description(
      'Remove noise, and keep the format, rate and depth. Audio streams in constant memory, also through pipes. ' +
        'If one of several inputs fails, the others go on and the exit code is 2.',
    )
    .argument('<input...>', 'audio, images, tables or NumPy arrays; - is standard input')
    .requiredOption('-o, --output <path>', 'a file, - for standard output, or a folder for several inputs')
    .option(
      '--strength <factor>',
      'multiplies the noise: above 1 removes more, and below 1 less (default: 1)',
      fromZero,
    )
    .option(
      '--sigma <deviation>',
      'of white noise, where audio runs to 1 and pixels to 255 or 65535 (default: measured)',
      fromZero,
    )
    .addOption(
      new Option(
        '--noise <white|from-to>',
        'take the noise for white and even, or measure it in seconds that hold nothing else',
      )
        .argParser((text) =>
          text === 'white' ? text : rangeFlag('"white", or a start and a later end in seconds, such as 0-0.5')(text),
        )
        .conflicts('sigma'),
    )
    .addOption(
      new Option('--method <name>', 'by default spectral for audio, nonlocal for images, two-pass for tables').choices(
        METHODS,
      ),
    )
    .addOption(
      new Option(
        '--mains <action>',
        'for hum at 50 or 60 Hz (default: remove, unless it is most of the signal)',
      ).choices(['keep', 'remove']),
    )
    .addOption(
      new Option('--spikes <action>', 'for outliers of up to three samples (default: keep)').choices([
        'keep',
        'remove',
      ]),
    )
    .option('--varying', 'follow noise that comes in bursts, as in a table of an ECG')
    .option('--speech', 'the recording is speech: also remove noise that fluctuates')
    .option('--jobs <count>', 'threads to work on (default: one for each core)', integerFlag(1, 1024))
    .addHelpText(
      'after',
      examples(
        'denoise photo.png -o clean.png',
        'denoise log.csv -o clean.csv --strength 1.5 --report log.html',
        'denoise interview.wav -o clean.wav --noise 0-0.5',
        'denoise scans/*.png -o cleaned --sigma 12 --method two-pass',
      ),
    )
    .action(denoise);
  addInputFlags(addTransformFlags(addReportFlag(addJsonFlag(command))));
}
