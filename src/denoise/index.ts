export { denoise, denoiseRgb } from './batch.js';
export { estimateNoise, estimateNoiseByLevel } from './estimate.js';
export { hardThreshold, softThreshold } from './rules/thresholds.js';
export * from './signal/index.js';
export type * from './types.js';
