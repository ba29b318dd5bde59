// AssemblyScript, not TypeScript: scripts/build-kernels.ts compiles this folder.
export { fft } from './fft';
