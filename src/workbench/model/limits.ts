import { outputName, pathWord } from './commands.js';

/** The page keeps several copies of a file's samples, and a tab has only a few gigabytes. */
export const LIMITS = { bytes: 256e6, samples: 80e6 } as const;

export const LIMITS_IN_WORDS = `${LIMITS.bytes / 1e6} MB and ${LIMITS.samples / 1e6} million samples`;

export function tooLarge(name: string): string {
  const output = outputName(name, '-denoised', /\.(\w+)$/.exec(name)?.[1] ?? 'npy');
  const command = `dualtree denoise ${pathWord(name)} -o ${pathWord(output)}`;
  return `This file is too large for the workbench, which takes up to ${LIMITS_IN_WORDS}. Use the command line:\n${command}`;
}
