/**
 * Fits a noise model to a picture's blocks. Two readings are made of each channel: as white noise, from the finest
 * bands, and as correlated noise, from the floors of every level. The channel's correlation mixes them.
 */
import { type Bin, finestFloorOf, floorOf, kurtosisOf } from './bins.js';
import { type LevelBlocks, MEASURED_LEVELS } from './blocks.js';
import { type ChannelNoise, evenNoise, type NoiseModel } from './model.js';
import { leastQuarter, meanOver, mix, quantile, ramp, weightedMean } from './statistics.js';

type Levels = readonly LevelBlocks[];

/** Over this range of the finest bands' kurtosis, up to `MOST_TEXTURE` of the white estimate is put down to texture. */
const TEXTURE_KURTOSIS = [2.2, 2.9] as const;
const MOST_TEXTURE = 0.75;
/** Noise is uneven if its deviation at some brightness is this many times that at another. */
const UNEVEN = 1.25;
/** Over this range of the rise in deviation from the finest level, noise goes from white to correlated. */
const CORRELATED = [1.2, 1.8] as const;
/** The most by which noise's deviation stands above that at darker and brighter tones. */
const HIGHEST_PEAK = 2;
/** The level, from 0, that shows correlated noise best: in the brightness, and in a colour difference. */
const MAIN_LEVELS = [1, 2, 2];
/** Each level's strength is this quantile over the bins: texture only ever adds to it. */
const SPECTRUM_QUANTILE = 0.25;

function mostTrust(bins: readonly Bin[]): number {
  return Math.max(...bins.map(({ trust }) => trust));
}

/** Those with at least half the trust of the best. */
function surest(bins: readonly Bin[]): Bin[] {
  return bins.filter(({ trust }) => trust >= mostTrust(bins) / 2);
}

/** Where no bin is trusted and the finest bands have heavy tails, they hold texture, such as grass or gravel. */
function withoutTexture(sigma: number, [finest]: Levels, bins: readonly Bin[]): number {
  const calm = leastQuarter(
    bins.flatMap(({ blocks }) => blocks),
    (block) => finest.energy.axial[block],
  );
  return (
    sigma * (1 - MOST_TEXTURE * (1 - mostTrust(bins)) * ramp(kurtosisOf(finest, calm, ['diagonal']), TEXTURE_KURTOSIS))
  );
}

/**
 * The variance at each knot, if it is a straight function of the brightness, as photon noise is: of the lines through
 * two bins' floors that pass under all others, the highest. A free curve would take a lawn for noise.
 */
function varianceLine(levels: Levels, bins: readonly Bin[]): number[] | undefined {
  const floors = bins.map(({ blocks }) => finestFloorOf(levels, blocks));
  const usable = [...bins.keys()].filter((bin) => !bins[bin].clipped);
  const through = (a: number, b: number): number[] => {
    const slope = (floors[b] - floors[a]) / (bins[b].knot - bins[a].knot);
    return bins.map(({ knot }) => Math.max(floors[a] + slope * (knot - bins[a].knot), Math.min(...floors)));
  };
  const height = (line: number[]): number => meanOver(usable, (bin) => line[bin]);
  return usable
    .flatMap((a) => usable.filter((b) => bins[b].knot > bins[a].knot).map((b) => through(a, b)))
    .filter((line) => usable.every((bin) => line[bin] <= floors[bin] * (1 + 1e-9)))
    .sort((a, b) => height(b) - height(a))[0];
}

function isUneven(line: readonly number[], sigma: number, bins: readonly Bin[]): boolean {
  const least = Math.min(sigma ** 2, ...line.filter((_, bin) => !bins[bin].clipped));
  return bins.some(({ clipped, trust }, bin) => !clipped && trust >= 0.5 && line[bin] > UNEVEN ** 2 * least);
}

/**
 * Smoothed noise rises steeply from the finest level to the second, and then levels off. Texture goes on rising, so
 * that second rise counts against the first.
 */
function correlationOf(levels: Levels, bins: readonly Bin[]): number {
  const floors = surest(bins).map(({ blocks }) => [
    finestFloorOf(levels, blocks),
    floorOf(levels, 1, blocks),
    floorOf(levels, 2, blocks),
  ]);
  const [first, second] = [0, 1].map((level) =>
    Math.sqrt(Math.min(...floors.map((each) => each[level + 1] / each[level]))),
  );
  return mostTrust(bins) * ramp(first / Math.sqrt(Math.max(1, second)), CORRELATED);
}

/**
 * A lawn or a cloth can fill a bin and look like noise, but noise changes slowly with the brightness. So no floor may
 * stand far above both a darker and a brighter one, nor the brightest far above the one before.
 */
function withoutPeaks(floors: readonly number[], bins: readonly Bin[]): number[] {
  const witnesses = floors.map((floor, bin) => (bins[bin].clipped ? Infinity : floor));
  return floors.map((floor, bin) => {
    const [darker, brighter] = [witnesses.slice(0, bin), witnesses.slice(bin + 1)];
    const around = brighter.length > 0 ? Math.max(Math.min(...darker), Math.min(...brighter)) : darker.at(-1);
    return Math.min(floor, HIGHEST_PEAK ** 2 * (around ?? Infinity));
  });
}

/** A level's variance at each knot. A doubtful bin is held down to the trusted ones near it. */
function brightnessCurve(levels: Levels, level: number, bins: readonly Bin[]): number[] {
  const floors = withoutPeaks(
    bins.map(({ blocks }) => floorOf(levels, level, blocks)),
    bins,
  );
  return bins.map(({ trust }, bin) => {
    const weights = bins.map((other, b) => other.trust / 2 ** Math.abs(b - bin));
    const near = Math.exp(weightedMean(floors.map(Math.log), weights));
    return trust * floors[bin] + (1 - trust) * Math.min(floors[bin], near);
  });
}

/** Each level's variance over the main one's. Past that, the picture outgrows the noise, so the rise must level off. */
function spectrumOf(levels: Levels, main: number, bins: readonly Bin[]): number[] {
  const spectrum = levels.map((_, level) =>
    quantile(
      surest(bins).map(({ blocks }) => floorOf(levels, level, blocks) / floorOf(levels, main, blocks)),
      SPECTRUM_QUANTILE,
    ),
  );
  for (let level = main + 1; level <= MEASURED_LEVELS; level++) {
    const [before, last] = spectrum.slice(level - 2, level);
    const most = last * Math.sqrt(Math.max(1, last / before));
    spectrum[level] = Math.max(last, Math.min(most, spectrum[level] ?? most));
  }
  return spectrum;
}

function fitChannel(
  levels: Levels,
  main: number,
  bins: readonly Bin[],
  white: readonly number[],
  correlation: number,
): ChannelNoise {
  const typical = brightnessCurve(levels, main, bins).map((variance, bin) => mix(white[bin], variance, correlation));
  const byLevel = spectrumOf(levels, main, bins).map((ratio) =>
    typical.map((variance) => variance * ratio ** correlation),
  );
  return { levels: byLevel, typical, correlation };
}

/** `estimates` has each channel's deviation if its noise were white and even. There must be at least one bin. */
export function fitNoise(channels: readonly Levels[], bins: readonly Bin[], estimates: readonly number[]): NoiseModel {
  const sigmas = channels.map((levels, c) => withoutTexture(estimates[c], levels, bins));
  if (mostTrust(bins) === 0) return evenNoise(sigmas.map((sigma) => [sigma]));
  const lines = channels.map((levels) => varianceLine(levels, bins));
  const uneven = lines[0] && isUneven(lines[0], sigmas[0], bins);
  // A camera smooths colour at least as much as brightness.
  const least = correlationOf(channels[0], bins);
  return {
    knots: bins.map(({ knot }) => knot),
    channels: channels.map((levels, c) => {
      const white = (uneven && lines[c]) || bins.map(() => sigmas[c] ** 2);
      return fitChannel(levels, MAIN_LEVELS[c], bins, white, Math.max(least, correlationOf(levels, bins)));
    }),
  };
}
