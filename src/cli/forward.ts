import type { Command } from 'commander';
import { DualtreeError } from '../core/errors.js';
import type { ReadOptions } from '../formats/types.js';
import {
  addInputFlags,
  addJsonFlag,
  addReportFlag,
  addTransformFlags,
  examples,
  type TransformFlags,
} from './common/flags.js';
import { print, printJson, startProgress, tell, warn } from './common/terminal.js';

interface ForwardFlags extends TransformFlags, ReadOptions {
  output?: string;
  json?: boolean;
  report?: string;
}

async function forward(input: string, flags: ForwardFlags): Promise<void> {
  const { describeSource } = await import('../formats/describe.js');
  const { describePlan } = await import('../transform/kinds.js');
  const { formatEnergies, sumEnergies } = await import('./common/energies.js');
  const { filterFiles, transformOptions } = await import('./common/options.js');
  const { checkBinaryOutput } = await import('./common/outputs.js');
  const { checkWithReport, saveReport, titleOf } = await import('./report-file.js');
  const { readSignals, writeCoefficients } = await import('../io/index.js');
  const { isStandardOutput } = await import('../io/output.js');
  const { namesSignalFormat } = await import('../io/write.js');
  const { createPlan } = await import('../transform/index.js');

  const { output, json, report } = flags;
  if (output === undefined && !json && report === undefined)
    throw new DualtreeError('Name the coefficient file with -o, as in -o out.npz.');
  checkWithReport(report, [output], [input, ...filterFiles(flags)]);
  if (output !== undefined) {
    checkBinaryOutput(output, json);
    if (namesSignalFormat(output))
      throw new DualtreeError('The coefficients are a NumPy archive: end the name in .npz.');
  }
  const options = await transformOptions(flags);
  const { channels, source, warnings } = await readSignals(input, flags);
  warn(...warnings);

  const plan = createPlan({ ...options, shape: channels[0].shape });
  const names = channels.map(({ name }) => name);
  const progress = startProgress('transforming');
  const pyramids = channels.map((channel, c) => {
    progress.update(c / channels.length);
    return plan.forward(channel);
  });
  progress.done();
  const alpha = source.kind === 'image' ? source.alpha : undefined;
  const energies = sumEnergies(
    pyramids.filter((_, c) => c !== alpha),
    source.rate,
  );
  if (output !== undefined) await writeCoefficients(output, { pyramids, names, source });

  const { transform, shape, levels, boundary, padding, precision } = plan;
  const [filters, first] = [flags.filters ?? plan.filters.name, flags.first ?? plan.first?.name];
  const settings = { transform, filters, first, levels, boundary, padding, precision };
  const lead = `${describeSource(source, names, shape)}\n${describePlan(plan)}`;
  if (json) printJson({ input, output, shape, channels: names, rate: source.rate, ...settings, ...energies });
  else {
    const show = output !== undefined && isStandardOutput(output) ? tell : print;
    show(`${input}: ${lead}\n\n${formatEnergies(energies)}`);
  }
  await saveReport(report, async () => {
    const { forwardReport } = await import('../report/forward.js');
    return forwardReport({ title: titleOf(input), lead, channels, source, pyramids, energies });
  });
}

export function registerForward(program: Command): void {
  const command = program
    .command('forward')
    .summary('transform a file into wavelet coefficients')
    .description('Transform a file into wavelet coefficients, save them for NumPy, and print the energy of each level.')
    .argument('<input>', 'audio, an image, a table or a NumPy array; - is standard input')
    .option('-o, --output <file.npz>', 'the coefficient file (with --json or --report it may be left out)')
    .addHelpText(
      'after',
      examples(
        'forward speech.wav -o speech.npz --levels 6',
        'forward photo.png -o photo.npz --transform dwt --filters db4',
        'forward log.csv -o log.npz --columns pressure,flow',
      ),
    )
    .action(forward);
  addInputFlags(addTransformFlags(addReportFlag(addJsonFlag(command))));
}
