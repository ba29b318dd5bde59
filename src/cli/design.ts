import type { Command } from 'commander';
import { DualtreeError, quote } from '../core/errors.js';
import type { FilterBank } from '../design/index.js';
import { addJsonFlag, addReportFlag, examples, type ResultFlags } from './common/flags.js';
import { print, printJson, startProgress, tell, warn } from './common/terminal.js';
import { type DesignParameters, designMethods, type Method } from './design-methods.js';

interface Flags extends Omit<DesignParameters, 'onProgress'>, ResultFlags {
  output?: string;
  all?: boolean;
}

async function design(method: Method, { output, json, report, figures, all, ...numbers }: Flags): Promise<void> {
  const designers = await import('../design/index.js');
  const { isStandardOutput } = await import('../io/output.js');
  const { writeFilterFile } = await import('../io/index.js');
  const { filterReport, solutionsReport } = await import('../report/index.js');
  const { checkWithReport, saveReports } = await import('./report-file.js');
  checkWithReport(report, [output], []);

  const progress = startProgress(method.name);
  const parameters = { ...numbers, onProgress: progress.update };
  const list = all ? designers.listNearSymmetric(parameters) : undefined;
  const bank = list ? list.solutions[0] : method.design(designers, parameters);
  progress.done();
  if (list && !list.complete)
    warn(`${list.lostPaths} of ${list.paths} paths were lost, so the list may not be complete.`);

  if (output !== undefined) {
    if (!bank) throw new DualtreeError('No real solution was found, so there is nothing to save. Try fewer moments.');
    await writeFilterFile(output, bank);
  }
  const result = list ? solutionsReport(list) : filterReport(bank);
  await saveReports({ report, figures }, result);
  if (output !== undefined && isStandardOutput(output)) return;
  const described = (one: FilterBank): unknown => ({
    ...designers.toFilterFile(one),
    properties: designers.describeFilters(one),
  });
  if (json) printJson(list ? { ...list, solutions: list.solutions.map(described) } : described(bank));
  else print(result.text);
  if (output !== undefined) tell(`Wrote ${output}.`);
}

export function registerDesign(program: Command): void {
  const methods = designMethods();
  const names = methods.map(({ name }) => name).join(', ');
  const parent = program
    .command('design')
    .description('design a filter bank')
    .usage('<method> [options]')
    .commandsGroup('Methods:')
    .helpCommand(false)
    .addHelpText('after', examples('design hilbert-pair --order 4 -o pair.json', 'design qshift-flat --help'))
    .on('command:*', ([name]: string[]) => {
      throw new DualtreeError(`There is no design method ${quote(name)}. The methods are ${names}.`);
    });
  for (const method of methods) {
    const command = parent.command(method.name).description(method.description);
    for (const option of method.options) command.addOption(option);
    command.option('-o, --output <file.json>', 'save the bank as a filter file, for --filters');
    addReportFlag(addJsonFlag(command))
      .addHelpText('after', examples(...method.examples.map((flags) => `design ${method.name} ${flags}`)))
      .action((flags: Flags) => design(method, flags));
  }
}
