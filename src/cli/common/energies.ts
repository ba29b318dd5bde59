/** The energy of each level, as `forward` prints it. */
import { DualtreeError } from '../../core/errors.js';
import { formatBand } from '../../core/format.js';
import { bandOf } from '../../transform/bands.js';
import { levelEnergies } from '../../transform/coefficients.js';
import type { Pyramid } from '../../transform/types.js';
import { formatTable } from './terminal.js';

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

export function sumEnergies(pyramids: readonly Pyramid[], rate: number | undefined): Energies {
  const each = pyramids.map((pyramid) => levelEnergies(pyramid));
  const highpasses = each[0].highpasses.map((_, j) => each.reduce((sum, channel) => sum + channel.highpasses[j], 0));
  const lowpass = each.reduce((sum, channel) => sum + channel.lowpass, 0);
  const total = highpasses.reduce((sum, energy) => sum + energy, lowpass);
  if (!Number.isFinite(total))
    throw new DualtreeError('The values are so large that their energy overflows. Scale them down.');
  const timed = rate !== undefined && pyramids[0].shape.length === 1;
  const entry = (energy: number, band: [number, number]): BandEnergy => ({
    ...(timed && { bandHz: band }),
    energy,
    share: total > 0 ? energy / total : 0,
  });
  return {
    highpasses: highpasses.map((energy, j) => ({ level: j + 1, ...entry(energy, bandOf(j + 1, rate ?? 1)) })),
    lowpass: entry(lowpass, [0, bandOf(highpasses.length, rate ?? 1)[0]]),
  };
}

export function formatEnergies({ highpasses, lowpass }: Energies): string {
  const row = (name: string, { bandHz, energy, share }: BandEnergy, periods: string): string[] => [
    name,
    bandHz ? formatBand(bandHz) : periods,
    energy.toExponential(3),
    `${(100 * share).toFixed(2)}%`,
  ];
  const rows = highpasses.map((band) =>
    row(String(band.level), band, `${2 ** band.level} to ${2 ** (band.level + 1)}`),
  );
  rows.push(row('lowpass', lowpass, `over ${2 ** (highpasses.length + 1)}`));
  return formatTable(['level', lowpass.bandHz ? 'band' : 'period in samples', 'energy', 'share'], rows, 'll');
}
