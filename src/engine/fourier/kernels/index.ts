// AssemblyScript, not TypeScript: scripts/build-kernels.ts compiles this folder. ../panel.ts declares the exports.
export { linesToRows } from '../../kernels/transpose';
export { fft, fftOfReversed } from './fft';
export { interpolate, rowsToComplexLines, upsample, weighBins } from './filter';
