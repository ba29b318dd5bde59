/** The size of an array of numbers. */

export function energyOf(data: ArrayLike<number>): number {
  let energy = 0;
  for (let i = 0; i < data.length; i++) energy += data[i] * data[i];
  return energy;
}

/** The largest magnitude. It is NaN if any value is. */
export function peakOf(data: ArrayLike<number>): number {
  let peak = 0;
  for (let i = 0; i < data.length; i++) peak = Math.max(peak, Math.abs(data[i]));
  return peak;
}

/** The root of the sum of squares, also where the squares leave the range of float64. */
export function normOf(data: ArrayLike<number>): number {
  const energy = energyOf(data);
  if (energy > 1e-280 && energy < Infinity) return Math.sqrt(energy);
  const peak = peakOf(data);
  return peak === 0 ? 0 : peak * Math.sqrt(energyOf(Float64Array.from(data, (value) => value / peak)));
}

/** A ratio of energies in dB, held within ±`limit`, since JSON has no infinities. 0 over 0 counts as -`limit`. */
export function boundedDb(energy: number, reference: number, limit: number): number {
  return energy === 0 ? -limit : Math.max(-limit, Math.min(limit, 10 * Math.log10(energy / reference)));
}
