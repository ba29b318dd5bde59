// AssemblyScript, not TypeScript: scripts/build-kernels.ts compiles this folder. ../machine.ts declares the exports.
export { sweepHss, sweepWss } from './allpass';
export { filterPair, rotate } from './fir';
export { finishLattice } from './lattice';
export { lift } from './lift';
export { liftTwice } from './nine-seven';
export { orient, orientedToRows, rowsToOriented, unorient } from './orient';
export { addTerms, copyRows, extendRows, foldRows, mixRows, scaleRows } from './rows';
export { linesToRows, rowsToLines } from './transpose';
