import { WORKBENCH_LIMITS as LIMITS } from '../../core/workbench-limits.js';
import { outputName, pathWord } from './commands.js';

export { LIMITS };

export const LIMITS_IN_WORDS = `${LIMITS.bytes / 1e6} MB and ${LIMITS.samples / 1e6} million samples`;

export function tooLarge(name: string): string {
  const output = outputName(name, '-denoised', /\.(\w+)$/.exec(name)?.[1] ?? 'npy');
  const command = `dualtree denoise ${pathWord(name)} -o ${pathWord(output)}`;
  return `This file is too large for the workbench, which takes up to ${LIMITS_IN_WORDS}. Use the command line:\n${command}`;
}
