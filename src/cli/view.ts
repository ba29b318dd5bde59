import type { Command } from 'commander';
import { DualtreeError, quote } from '../core/errors.js';
import { examples } from './common/flags.js';
import { print, tell } from './common/terminal.js';

async function view(file: string | undefined, { output }: { output?: string }): Promise<void> {
  const { openWorkbench, writeWorkbench } = await import('../io/index.js');
  if (output === undefined) {
    const { path, opened } = await openWorkbench(file);
    tell(opened ? 'Opened in your browser:' : 'No browser was started. Open this page in one:');
    return print(path);
  }
  if (!/^-$|\.html?$/i.test(output))
    throw new DualtreeError(`-o names the page to write, and ${quote(output)} does not end in .html.`);
  await writeWorkbench(output, { file });
  if (output !== '-') tell(`Wrote ${output}.`);
}

export function registerView(program: Command): void {
  program
    .command('view')
    .summary('explore and denoise a file in the browser')
    .description('Open the workbench: one page that starts no server and sends nothing anywhere.')
    .argument('[input]', 'audio, an image, a table or a NumPy array to put inside it; - is standard input')
    .option('-o, --output <file.html>', 'write the page, and open nothing')
    .addHelpText('after', examples('view', 'view interview.wav', 'view photo.png -o photo.html'))
    .action(view);
}
