import { encodeWav as encode } from './encode.js';

export { writeWav } from '../../io/wav.js';
export { checkAudioSource, type WavFormat, wavHeader } from './encode.js';
export const encodeWav = (...args: Parameters<typeof encode>): Buffer => Buffer.from(encode(...args));
