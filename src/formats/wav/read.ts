export { isWav, openWav, type WavReader, type WavReaderOptions } from '../../io/wav.js';
