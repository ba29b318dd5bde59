export { cwt, icwt } from './cwt.js';
export type { Cwt, CwtOptions } from './types.js';
