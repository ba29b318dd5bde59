import { type Command, InvalidArgumentError, Option } from 'commander';
import type { EditOptions, Level } from '../index.js';
import type { ReadOptions } from '../io/index.js';
import {
  addInputFlags,
  addTransformFlags,
  examples,
  listFlag,
  numberFlag,
  type TransformFlags,
} from './common/flags.js';
import { print, startProgress, tell, warn } from './common/terminal.js';

interface EditFlags extends TransformFlags, ReadOptions, Pick<EditOptions, 'keep' | 'baseline' | 'peaks' | 'split'> {
  output: string;
  gain?: EditOptions['gains'];
}

function levelsFlag(text: string): Level[] {
  const [, from, to = from] = /^(\d\d?)(?:-(\d\d?))?$/.exec(text) ?? [];
  if (Number(from) <= Number(to))
    return Array.from({ length: Number(to) - Number(from) + 1 }, (_, i) => Number(from) + i);
  if (text === 'lowpass') return [text];
  throw new InvalidArgumentError('A level is a number from 1, a range such as 3-4, or "lowpass".');
}

function gainFlag(text: string): [Level, number][] {
  const [levels, gain, ...rest] = text.split('=');
  if (gain === undefined || rest.length > 0) throw new InvalidArgumentError('It must be such as 1=0,2=0.5,lowpass=0.');
  return levelsFlag(levels.trim()).map((level) => [level, numberFlag('a factor after the =, such as 0.5')(gain)]);
}

async function edit(input: string, { output, gain: gains, ...flags }: EditFlags): Promise<void> {
  const { filterFiles, transformOptions } = await import('./common/options.js');
  const { checkWithReport } = await import('./report-file.js');
  const { editFile } = await import('../io/index.js');
  checkWithReport(undefined, [output], filterFiles(flags));
  const options = { ...(await transformOptions(flags)), gains, onProgress: startProgress('editing').onProgress };
  const { names, description, notes, warnings } = await editFile(input, output, options);
  warn(...warnings);
  const done = [flags.baseline && 'baseline subtracted', description && `edited on the ${description}`].filter(Boolean);
  const { takesStandardOutput } = await import('./common/outputs.js');
  const lines = [
    `${output}: ${done.join(', and ')}`,
    ...notes,
    ...(flags.split ? [`channels: ${names.join(', ')}`] : []),
  ];
  (takesStandardOutput(output) ? tell : print)(lines.join('\n'));
}

export function registerEdit(program: Command): void {
  const command = program
    .command('edit')
    .summary('scale, drop or separate the levels of a file')
    .description(
      'Scale, drop or separate levels, or subtract a baseline. Level 1 is the finest. Audio streams in constant memory.',
    )
    .argument('<input>', 'audio, an image, a table or a NumPy array; - is standard input')
    .requiredOption('-o, --output <file>', 'its extension names the format; - is standard output')
    .option(
      '--gain <list>',
      'a factor for each level named, such as 1=0,2=0.5,lowpass=0',
      (text, earlier: object = {}) => ({
        ...earlier,
        ...Object.fromEntries(listFlag(gainFlag)(text).flat()),
      }),
    )
    .option('--keep <list>', 'drop all levels but these, such as 3-4 or 2,lowpass', (text) =>
      listFlag(levelsFlag)(text).flat(),
    )
    .option('--baseline', 'subtract what lies under the peaks of a spectrum, or the wander of an ECG')
    .addOption(
      new Option('--peaks <way>', 'from the baseline; both for an ECG (default: up)').choices(['up', 'down', 'both']),
    )
    .option('--split', 'write each level as a channel, column or band of its own')
    .addHelpText(
      'after',
      examples(
        'edit speech.wav -o dull.wav --gain 1=0,2=0.5',
        'edit ecg.csv -o levels.csv --split',
        'edit raman.csv -o peaks.csv --baseline',
      ),
    )
    .action(edit);
  addInputFlags(addTransformFlags(command));
}
