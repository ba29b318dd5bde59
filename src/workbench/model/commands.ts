/** The command line and the program that give what the page saves. Both are written from the very options it uses. */
import type { Design } from './designs.js';
import type { Input } from './file.js';
import type { Bank, LevelOptions, Recipe } from './settings.js';

export interface Equivalent {
  /** The name of the file that is made. */
  output: string;
  command: string;
  code: string;
}

/** For a POSIX shell. */
export const quoted = (word: string): string =>
  /^[\w.,=+@%/:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export const pathWord = (name: string): string => quoted(name.startsWith('-') ? `./${name}` : name);

/** A name for a download. It has none of the characters that a browser would replace. */
export function outputName(input: string, suffix: string, extension: string): string {
  const stem = input.replace(/\.\w+$/, '').replace(/[\p{C}<>:"/\\|?*~]+/gu, '_');
  return `${stem.replace(/^[.\s-]+/, '') || 'signal'}${suffix}.${extension}`;
}

const isBank = (name: string): boolean => name === 'filters' || name === 'first';

function flagsOf(options: object, bank?: Bank): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (typeof value === 'boolean') return value ? `--${name}` : `--no-${name}`;
    if (bank && isBank(name)) return [`--${name}`, pathWord(bank.name)];
    if (name === 'gains') return ['--gain', Object.entries(value).map((pair) => pair.join('='))].map(String);
    return [`--${name}`, quoted(Array.isArray(value) ? value.join(name === 'noise' ? '-' : ',') : String(value))];
  });
}

function literal(value: unknown, bank?: Bank): string {
  if (typeof value === 'string') return `'${JSON.stringify(value).slice(1, -1).replaceAll("'", "\\'")}'`;
  if (Array.isArray(value)) return `[${value.map((item) => literal(item)).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const fields = Object.entries(value).map(([name, item]) =>
    bank?.custom && isBank(name) ? name : `${name}: ${literal(item)}`,
  );
  return `{ ${fields.join(', ')} }`;
}

/** The last argument of a call, which is left out if it is empty. */
const andOptions = (options: object, bank?: Bank): string =>
  Object.keys(options).length > 0 ? `, ${literal(options, bank)}` : '';

const importOf = (entry: string, ...names: (string | false | undefined)[]): string =>
  `import { ${names.filter(Boolean).sort().join(', ')} } from '${entry}';`;

const designerOf = ({ method }: Design): string => `design-${method}`.replace(/-(.)/g, (_, c) => c.toUpperCase());
const designCall = (design: Design): string => `${designerOf(design)}(${literal(design.parameters)})`;

function designCommand({ method, parameters }: Design, output: string): string {
  return ['dualtree design', method, ...flagsOf(parameters), '-o', pathWord(output)].join(' ');
}

const JOBS = { denoise: 'denoiseFile', edit: 'editFile', forward: 'forwardFile' } as const;

export function equivalentOfResult(
  { tool, options }: Recipe | { tool: 'forward'; options: LevelOptions },
  input: Input,
  bank: Bank,
  output: string,
): Equivalent {
  const { design, custom, name, isFirst } = bank;
  const all = { ...options, ...input.options };
  const command = [
    design && designCommand(design, name),
    ['dualtree', tool, pathWord(input.name), '-o', pathWord(output), ...flagsOf(all, bank)].join(' '),
  ];
  const loaded = design ? designCall(design) : `await readFilterFile(${literal(name)})`;
  const code = [
    design && importOf('dualtree/design', designerOf(design)),
    `${importOf('dualtree/io', JOBS[tool], custom && !design && 'readFilterFile')}\n`,
    custom && `const ${isFirst ? 'first' : 'filters'} = ${loaded};`,
    `await ${JOBS[tool]}(${literal(input.name)}, ${literal(output)}${andOptions(all, bank)});`,
  ];
  return { output, command: command.filter(Boolean).join('\n'), code: code.filter(Boolean).join('\n') };
}

/** Undefined for a bank that came as a file. */
export function equivalentOfBank({ name, design, custom }: Bank): Equivalent | undefined {
  if (custom && !design) return undefined;
  const output = design ? name : `${name}.json`;
  const code = [
    design ? importOf('dualtree/design', designerOf(design)) : importOf('dualtree', 'getFilters'),
    `${importOf('dualtree/io', 'writeFilterFile')}\n`,
    `await writeFilterFile(${literal(output)}, ${design ? designCall(design) : `getFilters(${literal(name)})`});`,
  ];
  const command = design ? designCommand(design, output) : `dualtree filters ${name} -o ${output}`;
  return { output, command, code: code.join('\n') };
}
