// AssemblyScript, not TypeScript: scripts/build-kernels.ts compiles this folder. ../simd.ts declares the exports.
export { fft } from '../../../engine/fourier/kernels/fft';
export { linesToRows, rowsToLines } from '../../../engine/kernels/transpose';
export { realSpectra } from './periodogram';
export { sortColumns } from './sort';
export { refine, scaleIntoLane, subtract } from './spectral';
export { addWave, dot } from './waves';
