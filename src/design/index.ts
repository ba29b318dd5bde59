/** `dualtree/design`: the filter designers, and the properties of any bank. */
export type {
  BiorthogonalDwt,
  BiorthogonalFir,
  Complex,
  Design,
  FilterBank,
  Filters,
  HilbertPair,
  HssBank,
  OrthogonalFir,
  WssBank,
} from '../filters/bank.js';
export type { Curve } from '../filters/properties/cascade.js';
export {
  type BankCurves,
  type CurveOptions,
  type DualTreeCurves,
  type FrequencyResponse,
  filterCurves,
  type TreeCurves,
} from '../filters/properties/curves.js';
export {
  type BankSummary,
  type DualTreeSummary,
  describeFilters,
  type LowpassSummary,
  type RippleSummary,
} from '../filters/properties/describe.js';
export { type CatalogEntry, describeCatalog } from '../filters/properties/overview.js';
export type { Role } from '../filters/properties/trees.js';
export type { Root } from '../filters/properties/zeros.js';
export { type FilterFile, toFilterFile } from '../filters/resolve.js';
export type { WssEquirippleOptions } from './allpass/equiripple-zeros.js';
export { designHilbertPair, type HilbertPairOptions } from './allpass/hilbert-pair.js';
export { designHssMaxflat, type HssMaxflatOptions } from './allpass/hss-maxflat.js';
export { designWssEquiripple } from './allpass/wss-equiripple.js';
export { designWssMaxflat, type WssMaxflatOptions } from './allpass/wss-maxflat.js';
export * from './fir/index.js';
