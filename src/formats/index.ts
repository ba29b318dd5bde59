/** `dualtree/formats`: files as bytes, in any runtime. */

export { decodeCoefficients } from './coefficients/decode.js';
export { type Coefficients, encodeCoefficients } from './coefficients/encode.js';
export { decodeSignals } from './decode.js';
export { type EncodeOptions, encodeSignals } from './encode.js';
export type {
  ArraySource,
  AudioSource,
  Channel,
  ImageSource,
  ReadOptions,
  ReadResult,
  Signals,
  Source,
  TableSource,
} from './types.js';
