export { writeCoefficients } from '../../io/coefficients.js';
export type { Coefficients } from './encode.js';
