import type { Command } from 'commander';
import type { ScalogramFileOptions } from '../io/index.js';
import {
  addInputFlags,
  examples,
  integerFlag,
  listFlag,
  positiveFlag,
  precisionOption,
  rangeFlag,
} from './common/flags.js';
import { print, startProgress, tell, warn } from './common/terminal.js';

async function scalogram(input: string, flags: ScalogramFileOptions & { output: string }): Promise<void> {
  const { scalogramFile } = await import('../io/index.js');
  const { onProgress } = startProgress('transforming');
  const { text, warnings } = await scalogramFile(input, flags.output, { ...flags, onProgress });
  warn(...warnings);
  tell(`Wrote ${flags.output}.`);
  print(text);
}

export function registerScalogram(program: Command): void {
  const command = program
    .command('scalogram')
    .summary('draw a signal over time and frequency')
    .description(
      'Draw the continuous wavelet transform of a signal, or save it for NumPy. Audio of any length is streamed.',
    )
    .argument('<input>', 'audio, a table or a NumPy array of one axis; - is standard input')
    .requiredOption('-o, --output <file>', 'a .png, .svg or .html, or an .npz of the coefficients')
    .option('--time <from-to>', 'in seconds, or in samples without a rate', rangeFlag('two times, such as 1.5-3'))
    .option('--band <from-to>', 'in hertz, or in cycles per sample', rangeFlag('two frequencies, such as 80-1200'))
    .option('--channel <which>', 'the one to take, by name or by number from 1 (default: all)')
    .option(
      '--wavelet <name>',
      'morse; morse2000, finer in frequency; morl, cmor1.5-1.0, mexh, gaus1 (default: by the length)',
    )
    .option('--voices <count>', 'rows in an octave (default: 12 or more)', integerFlag(1, 1200))
    .option('--frequencies <list>', 'the rows, in place of --band and --voices', listFlag(positiveFlag))
    .option('--range <dB>', 'of the colours (default: 40)', positiveFlag)
    .option('--hop <samples>', 'between the columns of an .npz (default: 1)', integerFlag(1, 2 ** 30))
    .addOption(precisionOption())
    .addHelpText(
      'after',
      examples(
        'scalogram guitar.wav -o guitar.png --band 70-1500',
        'scalogram ecg.csv -o ecg.html --time 0-8',
        'scalogram speech.wav -o speech.npz --hop 64',
      ),
    )
    .action(scalogram);
  addInputFlags(command);
}
