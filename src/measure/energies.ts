/** The energy of each level, over all channels of a file. */
import { DualtreeError } from '../core/errors.js';
import { octaveOf } from '../transform/bands.js';
import type { levelEnergies } from '../transform/statistics.js';

export interface BandEnergy {
  /** In hertz, for a signal of one axis with a rate. */
  bandHz?: [number, number];
  /** The sum of squares, over all channels. */
  energy: number;
  /** Of the whole, from 0 to 1. */
  share: number;
}

export interface Energies {
  /** Level 1 first. */
  highpasses: (BandEnergy & { level: number })[];
  lowpass: BandEnergy;
}

/** From each channel's `levelEnergies`. `rate` is for signals of one axis. */
export function sumEnergies(each: readonly ReturnType<typeof levelEnergies>[], rate: number | undefined): Energies {
  const highpasses = each[0].highpasses.map((_, j) => each.reduce((sum, channel) => sum + channel.highpasses[j], 0));
  const lowpass = each.reduce((sum, channel) => sum + channel.lowpass, 0);
  const total = highpasses.reduce((sum, energy) => sum + energy, lowpass);
  if (!Number.isFinite(total))
    throw new DualtreeError('The values are so large that their energy overflows. Scale them down.');
  const entry = (energy: number, band: [number, number]): BandEnergy => ({
    ...(rate !== undefined && { bandHz: band }),
    energy,
    share: total > 0 ? energy / total : 0,
  });
  return {
    highpasses: highpasses.map((energy, j) => ({ level: j + 1, ...entry(energy, octaveOf(j + 1, rate ?? 1)) })),
    lowpass: entry(lowpass, [0, octaveOf(highpasses.length, rate ?? 1)[0]]),
  };
}
