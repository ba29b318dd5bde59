export { readCoefficients } from '../../io/coefficients.js';
export { parseCoefficients } from './decode.js';
