/** The flags that commands share. `--help` loads this file, so it imports nothing heavy. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { boundariesWhere } from '../../engine/boundaries.js';
import type { PlanOptions } from '../../index.js';
import { TRANSFORM_NAMES } from '../../transform/kinds.js';

/** What `addTransformFlags` yields. A flag that was not given is undefined, so the library's default applies. */
export interface TransformFlags extends Omit<PlanOptions, 'shape' | 'filters' | 'first'> {
  filters?: string;
  first?: string;
}

/** What `addJsonFlag` and `addReportFlag` yield. */
export interface ResultFlags {
  json?: boolean;
  report?: string;
  figures?: string;
}

type Parser<T> = (text: string) => T;

/** A parser for a flag's number, which must pass `accepts`. `expected` completes "It must be ...". */
export function numberFlag(expected = 'a number', accepts: (value: number) => boolean = () => true): Parser<number> {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isFinite(value) && accepts(value)) return value;
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

export function integerFlag(min: number, max: number): Parser<number> {
  return numberFlag(`a whole number from ${min} to ${max}`, (n) => Number.isInteger(n) && n >= min && n <= max);
}

export const positiveFlag: Parser<number> = numberFlag('a number above 0', (value) => value > 0);

export function splitList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** A parser for a comma-separated list. */
export function listFlag<T>(parse: Parser<T>): Parser<T[]> {
  return (text) => {
    const items = splitList(text);
    if (items.length === 0) throw new InvalidArgumentError('It must list at least one value.');
    return items.map((item) => parse(item));
  };
}

export function choiceFlag<T extends string>(choices: readonly T[]): Parser<T> {
  return (text) => {
    if (choices.includes(text as T)) return text as T;
    throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
  };
}

/** Two numbers with a dash between them, the second larger. `expected` completes "It must be ...". */
export function rangeFlag(expected: string): Parser<[number, number]> {
  return (text) => {
    const [, from, to] = (/^\s*(\d+\.?\d*|\.\d+)\s*-\s*(\d+\.?\d*|\.\d+)\s*$/.exec(text) ?? []).map(Number);
    if (from < to) return [from, to];
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

/** The end of a help page: `command.addHelpText('after', examples('forward in.wav -o out.npz'))`. */
export function examples(...commandLines: string[]): string {
  return `\nExample${commandLines.length > 1 ? 's' : ''}:\n${commandLines.map((line) => `  dualtree ${line}`).join('\n')}`;
}

function addGroup(command: Command, heading: string, options: Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(heading));
  return command;
}

export function precisionOption(): Option {
  return new Option('--precision <type>', 'of the arithmetic').choices(['float64', 'float32']);
}

export function rateOption(): Option {
  return new Option('--rate <hz>', 'the sample rate, where the input gives none or a wrong one').argParser(
    positiveFlag,
  );
}

const FILTERS_HELP = 'a catalog name or a filter file (default: qshift_b, or wss4 for the DWT)';
const LEVELS_HELP = '1 to 30 (default: from the size)';

/** The texts describe `--filters` and `--levels` for a command that takes other values or has other defaults. */
export function addTransformFlags(command: Command, filtersHelp = FILTERS_HELP, levelsHelp = LEVELS_HELP): Command {
  return addGroup(command, 'Transform:', [
    new Option(
      '--transform <kind>',
      'the dual tree (the default, if the bank suits it), the DWT, or the undecimated one',
    ).choices(TRANSFORM_NAMES),
    new Option('--filters <bank>', filtersHelp),
    new Option('--first <bank>', 'level 1 of a FIR dual tree (default: near_sym_b)'),
    new Option('--levels <count>', levelsHelp).argParser(integerFlag(1, 30)),
    new Option('--boundary <kind>', 'how the signal continues past its ends').choices([
      ...boundariesWhere(),
      'periodization',
    ]),
    new Option('--padding <side>', 'where a FIR dual tree lengthens an axis').choices(['end', 'both']),
    new Option('--axes <list>', 'of an array, counted from 0: the others are a batch').argParser(
      listFlag(integerFlag(-5, 4)),
    ),
    precisionOption(),
  ]);
}

/** The flags that settle how an input is read. They yield the reader's own options, under the same names. */
export function addInputFlags(command: Command): Command {
  return addGroup(command, 'Input:', [
    rateOption(),
    new Option('--columns <list>', "a table's signals, by name or by number from 1").argParser(listFlag(String)),
    new Option('--delimiter <mark>', 'between cells').choices(['comma', 'semicolon', 'tab', 'space', 'pipe']),
    new Option('--decimal <mark>', 'within numbers').choices(['point', 'comma']),
    new Option('--header', "a table's first row holds names, even if they are numbers"),
    new Option('--no-header', "a table's first row holds samples"),
    new Option('--skip <lines>', 'at the top of a table, which hold no samples').argParser(integerFlag(0, 2 ** 24)),
    new Option('--gaps <action>', "bridge a table's empty cells for the work, and write them back empty").choices([
      'bridge',
    ]),
    new Option('--encoding <name>', "a table's code page, if not UTF-8, UTF-16 or Windows-1252"),
    new Option('--array <name>', 'the array to take from an .npz that holds several'),
  ]);
}

export function addJsonFlag(command: Command): Command {
  return command.option('--json', 'print the result as JSON');
}

export function addReportFlag(command: Command): Command {
  return command
    .option('--report <file.html>', 'write a self-contained page with plots')
    .option('--figures <folder>', "save that page's figures as SVG and PNG");
}
