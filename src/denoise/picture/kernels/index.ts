// AssemblyScript, not TypeScript: scripts/build-kernels.ts compiles this folder. ../machine.ts declares the exports.
export { match } from './match';
export { blend, boxMean, interpolate, lookUp, subtract, subtractRatio } from './planes';
export { regress } from './ridge';
export { bivariateShares, energies, multiply, wienerShares } from './rules';
