export { type BaselineOptions, baseline } from './baseline.js';
export { createDenoiser } from './stream.js';
export type { Denoiser, DenoiserOptions, SignalOptions } from './types.js';
