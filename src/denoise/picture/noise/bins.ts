/** Blocks of like brightness, and how far their flattest ones look like noise and nothing else. */
import { type Blocks, DIRECTIONS, type Direction, type LevelBlocks, SHARES } from './blocks.js';
import { leastQuarter, meanOver, quantile, ramp } from './statistics.js';

export interface Bin {
  readonly blocks: readonly number[];
  /** The quarter with the least detail. */
  readonly flat: readonly number[];
  /** Their mean brightness. */
  readonly knot: number;
  /** From 0 if they hold texture, to 1 if they look like Gaussian noise. */
  readonly trust: number;
  /** Whether clipping has taken some of its noise. */
  readonly clipped: boolean;
}

/** A block with less fine detail than this share of the picture's range is blank or saturated, and says nothing. */
const BLANK = 1e-4;
const BLOCKS_PER_BIN = 64;
const MOST_BINS = 6;
const MOST_CLIPPED = 0.02;
/** A floor is this quantile of the blocks' energies. */
const FLOOR_QUANTILE = 0.2;
/** What that quantile is for Gaussian noise of variance 1, over all bands of each level. */
const FLOOR_BIAS = [0.92, 0.87, 0.76, 0.61];
/** The same, over the diagonal bands of the finest level. */
const FINEST_BIAS = 0.87;
/** Gaussian noise has a kurtosis of just under 2. Over this range, a bin loses its trust. */
const DOUBTFUL_KURTOSIS = [2.1, 2.25] as const;
/** One block with a speck in it must not outvote the rest. */
const MOST_KURTOSIS = 4;
/** Rounding and JPEG give faint noise heavier tails, so it is forgiven this much kurtosis, and less as it nears `FAINT`. */
const FORGIVEN_KURTOSIS = 0.5;
const FAINT = 1 / 16;

/** The noise's variance at a level, from the quieter of some blocks. */
export function floorOf(levels: readonly LevelBlocks[], level: number, blocks: readonly number[]): number {
  return (
    quantile(
      blocks.map((block) => levels[level].total[block]),
      FLOOR_QUANTILE,
    ) / FLOOR_BIAS[level]
  );
}

/** The same in the finest diagonal bands, where a picture has least of its own. */
export function finestFloorOf(levels: readonly LevelBlocks[], blocks: readonly number[]): number {
  return (
    quantile(
      blocks.map((block) => levels[0].energy.diagonal[block]),
      FLOOR_QUANTILE,
    ) / FINEST_BIAS
  );
}

/** The mean over blocks of mean(e^2) / mean(e)^2 for their energies e, with the directions brought to one strength. */
export function kurtosisOf(
  { energy, squaredEnergy }: LevelBlocks,
  blocks: readonly number[],
  directions: readonly Direction[],
): number {
  const strengths = directions.map((direction) => meanOver(blocks, (block) => energy[direction][block]));
  const whole = directions.reduce((sum, direction) => sum + SHARES[direction], 0);
  const moment = (means: LevelBlocks['energy'], block: number, power: number): number =>
    directions.reduce(
      (sum, direction, d) => sum + (SHARES[direction] * means[direction][block]) / strengths[d] ** power,
      0,
    ) / whole;
  return meanOver(blocks, (block) =>
    Math.min(MOST_KURTOSIS, moment(squaredEnergy, block, 2) / moment(energy, block, 1) ** 2),
  );
}

function binOf({ channels: [levels], brightness, clipped }: Blocks, blocks: readonly number[]): Bin {
  const [second, third] = [1, 2].map((level) => floorOf(levels, level, blocks));
  const flat = leastQuarter(blocks, (block) => levels[1].total[block] / second + levels[2].total[block] / third);
  const forgiven = FORGIVEN_KURTOSIS * (1 - ramp(Math.sqrt(second), [0, FAINT]));
  return {
    blocks,
    flat,
    knot: meanOver(flat, (block) => brightness[block]),
    trust: 1 - ramp(kurtosisOf(levels[1], flat, DIRECTIONS) - forgiven, DOUBTFUL_KURTOSIS),
    clipped: meanOver(blocks, (block) => clipped[block]) >= MOST_CLIPPED,
  };
}

/** Darkest first, and of equal size. There are none if the picture is too small or too blank to tell. */
export function binsOf(blocks: Blocks): Bin[] {
  const { channels, brightness } = blocks;
  const live = [...brightness.keys()].filter((block) => channels[0][0].total[block] > BLANK ** 2);
  live.sort((a, b) => brightness[a] - brightness[b]);
  const count = Math.min(MOST_BINS, Math.floor(live.length / BLOCKS_PER_BIN));
  const edge = (bin: number): number => Math.round((bin * live.length) / count);
  return Array.from({ length: count }, (_, bin) => binOf(blocks, live.slice(edge(bin), edge(bin + 1))));
}
