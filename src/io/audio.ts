/** Audio of any length, block by block. */
import { extname } from 'node:path';
import { isWav, openWav } from '../formats/wav/read.js';
import { writeWav } from '../formats/wav/write.js';

export type { WavReader as AudioReader } from '../formats/wav/read.js';

/** Whether `openAudio` is the reader for an input. It takes nothing away from a pipe. */
export const isAudio = isWav;
export const openAudio = openWav;
export const writeAudio = writeWav;

/** Whether `writeAudio` is the writer for an output. */
export function namesAudio(path: string): boolean {
  return /^(\.wave?)?$/i.test(extname(path));
}
