export { cwt, icwt } from './cwt.js';
export { scalogram } from './scalogram.js';
export type { Cwt, CwtOptions, Scalogram, ScalogramOptions } from './types.js';
