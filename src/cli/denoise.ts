import { type Command, InvalidArgumentError, Option } from 'commander';
import { METHODS } from '../denoise/names.js';
import type { DenoiseMethod } from '../denoise/types.js';
import type { ReadOptions } from '../formats/types.js';
import {
  addInputFlags,
  addJsonFlag,
  addTransformFlags,
  examples,
  integerFlag,
  numberFlag,
  type TransformFlags,
} from './common/flags.js';
import { print, printJson, startProgress, tell, warn } from './common/terminal.js';
import type { Job, Stretch } from './denoising/job.js';
import type { SigmaSource } from './denoising/summary.js';

interface DenoiseFlags extends TransformFlags, ReadOptions {
  output: string;
  sigma?: number;
  noise?: Stretch;
  method?: DenoiseMethod;
  jobs?: number;
  json?: boolean;
}

function stretchFlag(text: string): Stretch {
  const [, from, to] = (/^\s*(\d+\.?\d*|\.\d+)\s*-\s*(\d+\.?\d*|\.\d+)\s*$/.exec(text) ?? []).map(Number);
  if (from < to) return [from, to];
  throw new InvalidArgumentError('It must be a start and a later end in seconds, such as 0-0.5.');
}

async function denoiseOne(job: Job, from: SigmaSource, json = false): Promise<void> {
  const { denoiseFile } = await import('./denoising/file.js');
  const { outcomeAsJson, outcomeInWords, warningsOf } = await import('./denoising/summary.js');
  const { isStandardOutput } = await import('../io/output.js');

  const progress = startProgress('denoising');
  const outcome = await denoiseFile(job, progress.update).finally(progress.done);
  warn(...warningsOf(outcome, from));
  if (json) printJson(outcomeAsJson(outcome, from));
  else (isStandardOutput(job.output) ? tell : print)(outcomeInWords(outcome, from));
}

async function denoiseMany(jobs: Job[], from: SigmaSource, flags: DenoiseFlags): Promise<void> {
  const { runJobs } = await import('./denoising/folder.js');
  const { noiseInWords, outcomeAsJson, warningsOf } = await import('./denoising/summary.js');

  let done = 0;
  const pool = { folder: flags.output, threads: flags.jobs, worker: new URL('./denoise-worker.js', import.meta.url) };
  const results = await runJobs(jobs, pool, (result) => {
    const count = `[${++done}/${jobs.length}]`;
    if ('error' in result) return tell(`${count} error: ${result.error}`);
    tell(`${count} ${result.output}: ${noiseInWords(result, from)}`);
    warn(...warningsOf(result, from));
  });
  const failed = results.filter((result) => 'error' in result).length;
  if (flags.json) {
    printJson({ results: results.map((result) => ('error' in result ? result : outcomeAsJson(result, from))), failed });
  } else print(`${flags.output}: ${jobs.length - failed} denoised, ${failed} failed`);
  if (failed > 0) process.exitCode = 2;
}

async function denoise(inputs: string[], flags: DenoiseFlags): Promise<void> {
  const { filterFiles, transformOptions } = await import('./common/options.js');
  const { checkBinaryOutput, checkOutputs } = await import('./common/outputs.js');
  const { goesToFolder, prepareFolder } = await import('./denoising/folder.js');
  const { resolveSettings } = await import('../transform/settings.js');

  const { output, sigma, noise: quiet, method, json } = flags;
  const { precision, rate, columns, delimiter, decimal, header, encoding, array } = flags;
  const read = { precision, rate, columns, delimiter, decimal, header, encoding, array };
  const options = { ...(await transformOptions(flags)), sigma, method };
  // A bank that does not suit the transform is refused once, and not for every file.
  resolveSettings(options, 1);
  const from = sigma !== undefined ? 'given' : quiet ? 'stretch' : 'estimated';
  const inFolder = goesToFolder(inputs, output);
  if (json) checkBinaryOutput(output, json);
  if (!inFolder) checkOutputs([output], [...inputs, ...filterFiles(flags)]);
  const outputs = inFolder ? prepareFolder(output, inputs, filterFiles(flags)) : [output];
  const jobs = inputs.map((input, i) => ({ input, output: outputs[i], inFolder, options, read, quiet }));
  await (jobs.length > 1 ? denoiseMany(jobs, from, flags) : denoiseOne(jobs[0], from, json));
}

export function registerDenoise(program: Command): void {
  const sigmaFlag = numberFlag('a number from 0 up', (value) => value >= 0);
  const command = program
    .command('denoise')
    .summary('remove noise from audio, images, tables and arrays')
    .description(
      'Remove noise, and keep the format, rate and depth. WAV streams in constant memory, also through pipes. ' +
        'If one of several inputs fails, the others go on and the exit code is 2.',
    )
    .argument('<input...>', 'audio, images, tables or NumPy arrays; - is standard input')
    .requiredOption('-o, --output <path>', 'a file, - for standard output, or a folder for several inputs')
    .option(
      '--sigma <deviation>',
      'of the noise, where audio runs to 1 and pixels to 255 or 65535 (default: estimated)',
      sigmaFlag,
    )
    .addOption(
      new Option('--noise <from-to>', 'seconds that hold only noise, to measure it level by level')
        .argParser(stretchFlag)
        .conflicts('sigma'),
    )
    .addOption(
      new Option('--method <name>', 'by default spectral for audio, nonlocal for images, two-pass for tables').choices(
        METHODS,
      ),
    )
    .option('--jobs <count>', 'files to work on at once (default: one for each core)', integerFlag(1, 1024))
    .addHelpText(
      'after',
      examples(
        'denoise photo.png -o clean.png',
        'denoise interview.wav -o clean.wav --noise 0-0.5',
        'denoise scans/*.png -o cleaned --sigma 12 --method two-pass',
      ),
    )
    .action(denoise);
  addInputFlags(addTransformFlags(addJsonFlag(command)));
}
