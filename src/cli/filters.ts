import type { Command } from 'commander';
import { DualtreeError } from '../core/errors.js';
import { addJsonFlag, addReportFlag, examples, type ResultFlags } from './common/flags.js';
import { print, printJson, tell, withFlags } from './common/terminal.js';

async function describe(
  nameOrPath: string | undefined,
  { output, ...flags }: ResultFlags & { output?: string },
): Promise<void> {
  if (output !== undefined && nameOrPath === undefined)
    throw new DualtreeError('-o saves one bank. Name it, as in: dualtree filters qshift_b -o bank.json');
  const { describeCatalog, describeFilters, toFilterFile } = await import('../design/index.js');
  const { catalogReport, filterReport } = await import('../report/index.js');
  const { writeFilterFile } = await import('../io/index.js');
  const { isStandardOutput } = await import('../io/output.js');
  const { filterFiles, loadBank } = await import('./common/options.js');
  const { checkWithReport, saveReports } = await import('./report-file.js');
  checkWithReport(flags.report, [output], filterFiles({ filters: nameOrPath }));
  const bank = nameOrPath === undefined ? undefined : await loadBank(nameOrPath);
  const result = bank ? filterReport(bank, nameOrPath) : catalogReport();
  if (bank && output !== undefined) await writeFilterFile(output, bank);
  await saveReports(flags, result);
  if (output !== undefined && isStandardOutput(output)) return;
  if (!flags.json) print(withFlags(result.text));
  else printJson(bank ? { ...toFilterFile(bank), properties: describeFilters(bank) } : { filters: describeCatalog() });
  if (output !== undefined) tell(`Wrote ${output}.`);
}

export function registerFilters(program: Command): void {
  const command = program
    .command('filters')
    .description('list the catalog, or describe one filter bank')
    .argument('[bank]', 'a catalog name or a filter file')
    .option('-o, --output <file.json>', 'save the bank as a filter file')
    .addHelpText('after', examples('filters', 'filters hilbert4', 'filters my-filter.json --json'))
    .action(describe);
  addReportFlag(addJsonFlag(command));
}
