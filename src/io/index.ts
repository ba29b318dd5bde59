/** `dualtree/io`: files in and out, for Node. */

export type { DenoisedFile } from '../denoise/summary.js';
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
export type { Verification } from '../measure/reconstruction/verification.js';
export type { ShiftComparison } from '../measure/shift-comparison.js';
export { type Coefficients, readCoefficients, writeCoefficients } from './coefficients.js';
export { readFilterFile, writeFilterFile } from './filter-file.js';
export { compareFiles } from './jobs/compare.js';
export { type DenoiseFileOptions, denoiseFile } from './jobs/denoise.js';
export { type DenoiseFilesOptions, denoiseFiles, type FailedFile } from './jobs/denoise-folder.js';
export { type EditedFile, type EditFileOptions, editFile } from './jobs/edit.js';
export { type ForwardedFile, type ForwardFileOptions, forwardFile } from './jobs/forward.js';
export { type InverseFileOptions, inverseFile, type RebuiltFile } from './jobs/inverse.js';
export { writeFigures } from './jobs/report.js';
export { type ScalogramFile, type ScalogramFileOptions, scalogramFile } from './jobs/scalogram.js';
export { measureFileShifts, type ShiftFileOptions } from './jobs/shift.js';
export { type CompareOptions, type VerifyOptions, verifyFile } from './jobs/verify.js';
export { readSignals } from './read.js';
export { openWav, type WavFormat, type WavReader, type WavReaderOptions, writeWav } from './wav.js';
export { openWorkbench, type WorkbenchOptions, writeWorkbench } from './workbench.js';
export { writeSignals } from './write.js';
