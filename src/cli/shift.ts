import type { Command } from 'commander';
import type { ReadOptions } from '../formats/types.js';
import {
  addInputFlags,
  addJsonFlag,
  addReportFlag,
  addTransformFlags,
  examples,
  type TransformFlags,
} from './common/flags.js';
import { print, printJson, warn } from './common/terminal.js';

interface ShiftFlags extends TransformFlags, ReadOptions {
  json?: boolean;
  report?: string;
}

async function shift(input: string | undefined, flags: ShiftFlags): Promise<void> {
  const { ALIASING_FLOOR_DB } = await import('../measure/shift/level.js');
  const { filterFiles } = await import('./common/options.js');
  const { readLiveliest } = await import('./measuring/liveliest.js');
  const { listSetups } = await import('./measuring/setups.js');
  const { describeSubject, measureAll, shiftTables, THREE_WAYS } = await import('./measuring/shift-table.js');
  const { checkWithReport, saveReport, titleOf } = await import('./report-file.js');

  checkWithReport(flags.report, [], [input, ...filterFiles(flags)]);
  for (const name of ['boundary', 'padding'] as const)
    if (flags[name]) warn(`--${name} is ignored: the measure leaves out the ends.`);
  const setups = await listSetups({ ...flags, boundary: undefined, padding: undefined }, THREE_WAYS);
  const subject = input === undefined ? undefined : await readLiveliest(input, flags);
  if (subject?.signal.data.every((value, _, [first]) => value === first))
    warn('The input is constant, so no shift changes it, and the figures say nothing about the banks.');
  const all = measureAll(setups, subject);

  const heading = { title: input === undefined ? 'An impulse' : titleOf(input), lead: describeSubject(subject, all) };
  if (flags.json) {
    const about = subject && {
      channel: subject.names[subject.channel],
      shape: subject.shape,
      rate: subject.source.rate,
    };
    const results = all.map(({ result: { excerpt: _, ...figures } }) => figures);
    printJson({ input, ...about, excerpt: all[0].result.excerpt, floorDb: ALIASING_FLOOR_DB, results });
  } else print(`${heading.title}: ${heading.lead}\n\n${shiftTables(all)}`);
  await saveReport(flags.report, async () => (await import('../report/shift.js')).shiftReport(heading, all));
}

export function registerShift(program: Command): void {
  const command = program
    .command('shift')
    .summary('measure how shift invariant a transform is')
    .description(
      'Shift a signal sample by sample, and measure for each level its aliasing and how much its energy varies. ' +
        'A long input is measured on its liveliest part. The ends are left out, so --boundary and --padding have no effect.',
    )
    .argument('[input]', 'audio, an image, a table or a NumPy array; - is standard input (default: an impulse)')
    .addHelpText(
      'after',
      examples('shift', 'shift speech.wav --report shift.html', 'shift photo.png --filters qshift_d,hilbert7 --json'),
    )
    .action(shift);
  const filtersHelp = 'catalog names or filter files, with commas, or "all" (default: db4,qshift_b,hilbert4)';
  const levelsHelp = 'up to 10, 5 or 3 in one, two or three axes (default: 5, 3 or 2)';
  addInputFlags(addTransformFlags(addReportFlag(addJsonFlag(command)), filtersHelp, levelsHelp));
}
