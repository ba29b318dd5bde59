import { Command, CommanderError } from 'commander';
import { DualtreeError } from '../../core/errors.js';
import { printable } from '../../core/text.js';
import { explainSystemError } from '../../io/system-errors.js';
import { examples } from './flags.js';
import { knowFlags, tell, withFlags } from './terminal.js';

/** Exit 1 is kept for a check that ran and failed. */
const BAD_INPUT = 2;
const INTERNAL_ERROR = 70;

/** The root command. Commands made with its `command` method inherit its handling of errors. */
export function createProgram(version: string): Command {
  return new Command('dualtree')
    .description('Dual-tree complex wavelet transforms and allpass filter banks, for audio, images, tables and arrays.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printable(text)) })
    .showHelpAfterError('Add --help to see the flags and an example.')
    .addHelpText(
      'after',
      examples('forward speech.wav -o speech.npz', 'inverse speech.npz -o rebuilt.wav', 'help forward'),
    );
}

/** The message for an error that the user can put right, or undefined for a fault of the program. */
function userMessage(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error instanceof DualtreeError) return error.message;
  return explainSystemError(error)?.message;
}

function fail(error: unknown): void {
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') return;
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
    return;
  }
  const message = userMessage(error);
  const details = error instanceof Error ? error.stack : String(error);
  tell(message === undefined ? `internal error, please report it: ${details}` : `error: ${withFlags(message)}`);
  process.exitCode = message === undefined ? INTERNAL_ERROR : BAD_INPUT;
}

export async function run(program: Command): Promise<void> {
  const flagsOf = ({ options, commands }: Command): string[] => [
    ...options.map(({ long = '' }) => long),
    ...commands.flatMap(flagsOf),
  ];
  knowFlags(flagsOf(program));
  process.stdout.on('error', (error) => {
    fail(explainSystemError(error, 'write', 'standard output') ?? error);
    process.exit();
  });
  // Nobody is left to read a message, but the result may still be wanted.
  process.stderr.on('error', () => {});
  await program.parseAsync().catch(fail);
}
