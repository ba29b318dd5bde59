import type { Command } from 'commander';
import { addJsonFlag, addReportFlag, examples } from './common/flags.js';
import { print, printJson } from './common/terminal.js';

interface Flags {
  json?: boolean;
  report?: string;
}

async function describe(nameOrPath: string | undefined, { json, report }: Flags): Promise<void> {
  const { describeCatalog, describeFilters, toFilterFile } = await import('../design/index.js');
  const { catalogReport, filterReport } = await import('../report/index.js');
  const { filterFiles, loadBank } = await import('./common/options.js');
  const { checkWithReport, saveReport } = await import('./report-file.js');
  checkWithReport(report, [], filterFiles({ filters: nameOrPath }));
  const bank = nameOrPath === undefined ? undefined : await loadBank(nameOrPath);
  const result = bank ? filterReport(bank, nameOrPath) : catalogReport();
  if (!json) print(result.text);
  else printJson(bank ? { ...toFilterFile(bank), properties: describeFilters(bank) } : { filters: describeCatalog() });
  await saveReport(report, async () => result.html());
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
