import type { Command } from 'commander';
import { DualtreeError, quote } from '../core/errors.js';
import type { FilterBank } from '../filters/bank.js';
import { addJsonFlag, addReportFlag, examples } from './common/flags.js';
import { print, printJson, startProgress, tell, warn } from './common/terminal.js';
import { type DesignParameters, designMethods, type Method } from './design-methods.js';

interface Flags extends Omit<DesignParameters, 'onProgress'> {
  output?: string;
  json?: boolean;
  report?: string;
  all?: boolean;
}

/** The bank to save, if there is one, and the result in its three forms. */
interface Outcome {
  readonly bank?: FilterBank;
  json(): unknown;
  text(): string;
  page(): Promise<string>;
}

async function designOne(method: Method, parameters: DesignParameters): Promise<Outcome> {
  const { bankJson, bankText } = await import('./bank-text.js');
  const bank = method.design(await import('../design/index.js'), parameters);
  const page = async (): Promise<string> => (await import('../report/banks.js')).bankReport(method.name, bank);
  return { bank, json: () => bankJson(bank), text: () => bankText(bank), page };
}

async function listSolutions(parameters: DesignParameters): Promise<Outcome> {
  const { bankJson, solutionsText } = await import('./bank-text.js');
  const { listNearSymmetric } = await import('../design/index.js');
  const list = listNearSymmetric(parameters);
  if (!list.complete) warn(`${list.lostPaths} of ${list.paths} paths were lost, so the list may not be complete.`);
  return {
    bank: list.solutions[0],
    json: () => ({ ...list, solutions: list.solutions.map(bankJson) }),
    text: () => solutionsText(list),
    page: async () => (await import('../report/banks.js')).solutionsReport('near-symmetric', list),
  };
}

async function design(method: Method, { output, json, report, all, ...numbers }: Flags): Promise<void> {
  const { checkWithReport, saveReport } = await import('./report-file.js');
  const { writeFilterFile } = await import('../io/filter-file.js');
  const { isStandardOutput } = await import('../io/output.js');
  checkWithReport(report, [output], []);

  const progress = startProgress(method.name);
  const parameters = { ...numbers, onProgress: progress.update };
  const outcome = all ? await listSolutions(parameters) : await designOne(method, parameters);
  progress.done();

  if (output !== undefined) {
    if (!outcome.bank)
      throw new DualtreeError('No real solution was found, so there is nothing to save. Try fewer moments.');
    await writeFilterFile(output, outcome.bank);
  }
  await saveReport(report, outcome.page);
  if (output !== undefined && isStandardOutput(output)) return;
  if (json) printJson(outcome.json());
  else print(outcome.text());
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
