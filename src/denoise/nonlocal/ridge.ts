/**
 * Each patch of a group is estimated as a weighted sum of the group's noisy patches. With the pilot's n-pixel patches
 * as the rows of X, the weights that would bring the least error if the pilot were the truth are those of a ridge
 * regression, I - n sigma^2 inverse(X X' + n sigma^2 I), here held to a sum of 1 so that brightness is kept.
 * This is the second step of Herbreteau and Kervrann's NL-Ridge.
 */
import type { Samples } from '../../core/signal.js';
import { invert, multiplyRows } from './algebra.js';
import { SIDE } from './match.js';

const AREA = SIDE * SIDE;
/** Keeps the matrix invertible under next to no noise, as a share of its trace. */
const LEAST_RIDGE = 1e-12;

/** Sums, pixel by pixel, the estimates of one channel from any number of groups of one size. */
export class GroupEstimator {
  private readonly offsets: Int32Array;
  private readonly pilotRows: Float64Array;
  private readonly noisyColumns: Float64Array;
  private readonly estimates: Float64Array;
  private readonly weights: Float64Array;
  private readonly spare: Float64Array;
  private readonly rowSums: Float64Array;

  /** `totals` has a pair for each pixel: the weighted sum of its estimates, and the sum of their weights. */
  constructor(
    private readonly noisy: Samples,
    private readonly pilot: Samples,
    private readonly totals: Samples,
    width: number,
    private readonly size: number,
    private readonly variance: number,
  ) {
    this.offsets = Int32Array.from({ length: AREA }, (_, k) => Math.floor(k / SIDE) * width + (k % SIDE));
    [this.pilotRows, this.noisyColumns, this.estimates] = [0, 1, 2].map(() => new Float64Array(size * AREA));
    [this.weights, this.spare] = [0, 1].map(() => new Float64Array(size * size));
    this.rowSums = new Float64Array(size);
  }

  /** Takes in the group whose patches start at `starts[at]` and after. */
  add(starts: Int32Array, at: number): void {
    const { noisy, pilot, totals, offsets, size, pilotRows, noisyColumns, estimates, weights } = this;
    // Weights that sum to 1 do not depend on the brightness, and are found more exactly without it.
    const brightness = pilot[starts[at]];
    for (let i = 0; i < size; i++) {
      for (let k = 0, start = starts[at + i]; k < AREA; k++) {
        const pixel = start + offsets[k];
        pilotRows[i * AREA + k] = pilot[pixel] - brightness;
        noisyColumns[k * size + i] = noisy[pixel];
      }
    }
    this.solve();
    multiplyRows(weights, size, noisyColumns, AREA, size, estimates);
    for (let i = 0; i < size; i++) {
      // An estimate counts by the inverse of the noise that is left in it.
      let left = 0;
      for (let j = i * size; j < (i + 1) * size; j++) left += weights[j] * weights[j];
      const trust = 1 / left;
      for (let k = 0, start = starts[at + i]; k < AREA; k++) {
        const pair = 2 * (start + offsets[k]);
        totals[pair] += trust * estimates[i * AREA + k];
        totals[pair + 1] += trust;
      }
    }
  }

  private solve(): void {
    const { size, pilotRows, weights, rowSums } = this;
    multiplyRows(pilotRows, size, pilotRows, size, AREA, weights);
    let trace = 0;
    for (let i = 0; i < size; i++) trace += weights[i * size + i];
    const scale = 1 / Math.max(AREA * this.variance, LEAST_RIDGE * trace, 1e-300);
    for (let i = 0; i < size; i++) {
      for (let j = i * size; j <= i * size + i; j++) weights[j] *= scale;
      weights[i * size + i] += 1;
    }
    invert(weights, size, this.spare);
    let total = 0;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = i * size; j < (i + 1) * size; j++) sum += weights[j];
      rowSums[i] = sum;
      total += sum;
    }
    for (let i = 0; i < size; i++) {
      const share = rowSums[i] / total;
      for (let j = 0; j < size; j++) weights[i * size + j] = share * rowSums[j] - weights[i * size + j];
      weights[i * size + i] += 1;
    }
  }
}
