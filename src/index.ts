export { DualtreeError } from './core/errors.js';
export type { Input } from './core/input.js';
export type { Precision, Samples, Signal } from './core/signal.js';
export * from './denoise/index.js';
export { type EditedSignals, editSignals } from './edit/edit.js';
export type { EditOptions, Level } from './edit/gains.js';
export type { NoiseKind } from './experiment/names.js';
export { type Experiment, type ExperimentOptions, runExperiment } from './experiment/run.js';
export type { ExperimentInput } from './experiment/specimens.js';
export type { TrialRecord } from './experiment/trials.js';
export type * from './filters/bank.js';
export { filterNames, getFilters } from './filters/catalog.js';
export { addNoise } from './measure/noise.js';
export { type PeakOptions, psnr, snr } from './measure/quality.js';
export {
  checkReconstruction,
  type Reconstruction,
  type ReconstructionOptions,
} from './measure/reconstruction/check.js';
export { measureShiftInvariance, type ShiftInvariance, type ShiftOptions } from './measure/shift/measure.js';
export { type SsimOptions, ssim } from './measure/ssim.js';
export * from './stream/index.js';
export * from './transform/continuous/index.js';
export * from './transform/index.js';
export * from './transform/packets/index.js';
