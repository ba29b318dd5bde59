import type { FilterBank } from '../filters/bank.js';
import { designHilbertPair } from './allpass/hilbert-pair.js';
import { designDaubechies } from './daubechies.js';
import { designNearSymmetric, designQshiftFlat } from './fir/index.js';
import { designFirstLevel } from './first-level.js';

const FLAT_QSHIFTS = [
  { moments: 3, flatness: 4 },
  { moments: 4, flatness: 5 },
  { moments: 5, flatness: 6 },
  { moments: 9, flatness: 9 },
];

const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** Designs the catalog's computed entries afresh. `scripts/generate-catalog.ts` stores them in `filters/designed.ts`. */
export function designCatalog(): Record<string, FilterBank> {
  const pairs = range(1, 8).map((order) => designHilbertPair({ order }));
  return Object.fromEntries([
    ['near_sym_21', designFirstLevel([39, -9, 2])],
    ...FLAT_QSHIFTS.map((options) => [`qflat${2 * (options.moments + options.flatness)}`, designQshiftFlat(options)]),
    ['flatdelay10', designNearSymmetric({ taps: 10, moments: 3 })],
    ['haar', designDaubechies({ moments: 1 })],
    ...range(1, 10).map((moments) => [`db${moments}`, designDaubechies({ moments })]),
    ...pairs.map(({ wss }, i) => [`wss${2 * i + 2}`, wss]),
    ...pairs.map(({ hss }, i) => [`hss${i + 1}`, hss]),
    ...pairs.map((pair, i) => [`hilbert${i + 1}`, pair]),
  ]);
}
