export { applyGains, flatten, type Gains, magnitude, phase, unflatten } from './coefficients.js';
export { type MraOptions, type Multiresolution, mra } from './mra.js';
export { dtcwt, dwt, idtcwt, idwt, iswt, swt } from './one-call.js';
export { createPlan } from './plan.js';
export { type BandStatistics, bandStatistics, levelEnergies } from './statistics.js';
export { type ThresholdMode, type ThresholdOptions, type Thresholds, threshold } from './threshold.js';
export type * from './types.js';
