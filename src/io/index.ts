/** `dualtree/io`: files in and out, for Node. */

export { readCoefficients } from '../formats/coefficients/read.js';
export { type Coefficients, writeCoefficients } from '../formats/coefficients/write.js';
export type {
  ArraySource,
  AudioSource,
  Channel,
  ImageSource,
  KeptColumn,
  ReadOptions,
  ReadResult,
  Signals,
  Source,
  TableLayout,
  TableSource,
} from '../formats/types.js';
export { openWav, type WavReader, type WavReaderOptions } from '../formats/wav/read.js';
export { type WavFormat, writeWav } from '../formats/wav/write.js';
export { readFilterFile, writeFilterFile } from './filter-file.js';
export { readSignals } from './read.js';
export { writeSignals } from './write.js';
