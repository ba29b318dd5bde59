export { type DenoisedSignals, denoise, denoiseImage, denoiseRgb, denoiseSignals, type ImagePixels } from './batch.js';
export { estimateNoise, estimateNoiseByLevel } from './estimate.js';
export { hardThreshold, softThreshold } from './rules/thresholds.js';
export * from './signal/index.js';
export type { DenoiseSummary } from './summary.js';
export type * from './types.js';
