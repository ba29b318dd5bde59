import type { Command } from 'commander';
import type { InverseFileOptions } from '../io/index.js';
import { addJsonFlag, examples, precisionOption, rateOption } from './common/flags.js';
import { print, printJson, startProgress, warn } from './common/terminal.js';

interface InverseFlags extends InverseFileOptions {
  output: string;
  json?: boolean;
}

async function inverse(input: string, { output, json, ...options }: InverseFlags): Promise<void> {
  const { takesStandardOutput } = await import('./common/outputs.js');
  const { inverseFile } = await import('../io/index.js');
  const quiet = takesStandardOutput(output, json);
  const progress = startProgress('rebuilding');
  const result = await inverseFile(input, output, { ...options, onProgress: progress.onProgress });
  progress.done();
  const { format, shape, names, source, description, warnings } = result;
  warn(...warnings);
  if (json) printJson({ input, output, format, shape, channels: names, rate: source.rate });
  else if (!quiet) print(`${output}: rebuilt from ${description}`);
}

export function registerInverse(program: Command): void {
  const command = program
    .command('inverse')
    .summary('rebuild a file from its coefficients')
    .description('Rebuild a file from its coefficients, with the rate, depth and layout of the original.')
    .argument('<input.npz>', 'a coefficient file from "dualtree forward", edited or not; - is standard input')
    .requiredOption('-o, --output <file>', 'its extension names the format, such as .wav, .png, .csv or .npy')
    .addOption(rateOption())
    .addOption(precisionOption())
    .addHelpText('after', examples('inverse speech.npz -o rebuilt.wav', 'inverse photo.npz -o unrounded.npy'))
    .action(inverse);
  addJsonFlag(command);
}
