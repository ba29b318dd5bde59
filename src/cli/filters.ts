import type { Command } from 'commander';
import { addJsonFlag, addReportFlag, examples, type ResultFlags } from './common/flags.js';
import { print, printJson, withFlags } from './common/terminal.js';

async function describe(nameOrPath: string | undefined, flags: ResultFlags): Promise<void> {
  const { describeCatalog, describeFilters, toFilterFile } = await import('../design/index.js');
  const { catalogReport, filterReport } = await import('../report/index.js');
  const { filterFiles, loadBank } = await import('./common/options.js');
  const { checkWithReport, saveReports } = await import('./report-file.js');
  checkWithReport(flags.report, [], filterFiles({ filters: nameOrPath }));
  const bank = nameOrPath === undefined ? undefined : await loadBank(nameOrPath);
  const result = bank ? filterReport(bank, nameOrPath) : catalogReport();
  await saveReports(flags, result);
  if (!flags.json) print(withFlags(result.text));
  else printJson(bank ? { ...toFilterFile(bank), properties: describeFilters(bank) } : { filters: describeCatalog() });
}

export function registerFilters(program: Command): void {
  const command = program
    .command('filters')
    .description('list the catalog, or describe one filter bank')
    .argument('[bank]', 'a catalog name or a filter file')
    .addHelpText('after', examples('filters', 'filters hilbert4', 'filters my-filter.json --json'))
    .action(describe);
  addReportFlag(addJsonFlag(command));
}
