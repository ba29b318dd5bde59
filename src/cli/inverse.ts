import type { Command } from 'commander';
import type { Precision } from '../core/signal.js';
import { addJsonFlag, examples, precisionOption, rateOption } from './common/flags.js';
import { print, printJson, startProgress, warn } from './common/terminal.js';

interface InverseFlags {
  output: string;
  rate?: number;
  precision?: Precision;
  json?: boolean;
}

async function inverse(input: string, { output, rate, precision, json }: InverseFlags): Promise<void> {
  const { describeSource } = await import('../formats/describe.js');
  const { checkBinaryOutput, checkOutputs } = await import('./common/outputs.js');
  const { readCoefficients, writeSignals } = await import('../io/index.js');
  const { isStandardOutput } = await import('../io/output.js');
  const { outputFormat } = await import('../io/write.js');
  const { planOf } = await import('../transform/one-call.js');

  checkOutputs([output], [input]);
  const { pyramids, names, source } = await readCoefficients(input, { precision });
  if (rate !== undefined && source.kind !== 'image') source.rate = rate;
  const format = outputFormat(output, source);
  if (json || source.kind !== 'table') checkBinaryOutput(output, json);

  const plan = planOf(pyramids[0]);
  const progress = startProgress('rebuilding');
  const channels = pyramids.map((pyramid, c) => {
    progress.update(c / pyramids.length);
    return { name: names[c], ...plan.inverse(pyramid) };
  });
  progress.done();
  warn(...(await writeSignals(output, { channels, source })));

  const { shape } = plan;
  if (json) printJson({ input, output, format, shape, channels: names, rate: source.rate });
  else if (!isStandardOutput(output)) print(`${output}: rebuilt from ${describeSource(source, names, shape)}`);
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
