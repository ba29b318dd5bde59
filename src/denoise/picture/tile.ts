/** The work on one tile. It takes and returns plain data, so any thread can do it, with the same result. */
import type { OnProgress } from '../../core/options.js';
import { sizeOf } from '../../core/signal.js';
import type { Settings } from '../../transform/settings.js';
import { fromOpponent, toOpponent } from '../colour.js';
import { estimateFromGroups, findGroups, type Groups, groupSize } from './groups.js';
import { type Address, type PictureMachine, withMachine } from './machine.js';
import type { Estimation, Round } from './rounds.js';
import { WaveletShrinker } from './wavelets.js';

/** The noise to remove from one channel, as variances at each knot of brightness. */
export interface ChannelVariances {
  /** Of the coefficients, by level, band and knot. */
  readonly bands: readonly (readonly number[][])[];
  /** Of the white noise that a regression takes it for, by knot. */
  readonly pixels: readonly number[];
}

/** What is done to every tile of a picture. */
export interface Recipe {
  readonly settings: Settings;
  readonly knots: readonly number[];
  /** For grey, or for each opponent channel. */
  readonly variances: readonly ChannelVariances[];
  /** For the first channel. `two-pass` has none. */
  readonly rounds: readonly Round[];
  /** For each colour difference, on the last round's groups. */
  readonly colours: readonly Estimation[];
}

export interface Tile {
  /** Grey, or red, green and blue. */
  readonly planes: Float32Array[];
  readonly shape: readonly number[];
  /** The row and column of its first pixel in the picture. */
  readonly origin: readonly number[];
}

/** The brightness that sets a pixel's noise is the mean of 7 x 7 noisy pixels. */
const BRIGHTNESS_RADIUS = 3;

class TileDenoiser {
  private readonly size: number;
  private readonly wavelets: WaveletShrinker;
  private readonly brightness: Address;
  /** Of the channel in hand. */
  private readonly noisy: Address;
  private readonly estimate: Address;
  private readonly variances: Address;

  constructor(
    private readonly machine: PictureMachine,
    private readonly recipe: Recipe,
    private readonly tile: Tile,
  ) {
    this.size = sizeOf(tile.shape);
    this.wavelets = new WaveletShrinker(machine, recipe.settings, tile.shape);
    [this.brightness, this.noisy, this.estimate, this.variances] = this.takePlanes(4);
  }

  run(onProgress?: OnProgress): void {
    const { machine, recipe, tile, noisy, estimate, size } = this;
    const rounds = recipe.rounds.filter((round) => groupSize(round, tile.shape) > 0);
    let done = 0;
    const tick = (): void => onProgress?.(++done / (rounds.length + tile.planes.length));
    let groups: Groups | undefined;
    for (const [channel, plane] of tile.planes.entries()) {
      this.load(channel);
      this.wavelets.twoPass(estimate, noisy);
      if (channel === 0) groups = this.refineBrightness(rounds, tick);
      else if (groups) this.regress(estimate, noisy, estimate, groups, recipe.colours[channel - 1]);
      machine.kernels.subtract(noisy, noisy, estimate, size);
      plane.set(machine.floats(noisy, size));
      tick();
    }
  }

  private load(channel: number): void {
    const { machine, tile, brightness, size } = this;
    const { knots, variances } = this.recipe;
    machine.floats(this.noisy, size).set(tile.planes[channel]);
    if (channel === 0 && knots.length > 1) machine.boxMean(brightness, this.noisy, tile.shape, BRIGHTNESS_RADIUS);
    machine.interpolate(this.variances, brightness, size, knots, variances[channel].pixels);
    this.wavelets.setNoise(brightness, knots, variances[channel].bands);
  }

  /** Each round denoises the last estimate with part of the noise put back. Returns the last round's groups. */
  private refineBrightness(rounds: readonly Round[], tick: () => void): Groups | undefined {
    if (rounds.length === 0) return undefined;
    const { machine, tile, noisy, estimate, size } = this;
    const { blend } = machine.kernels;
    const [input, next] = this.takePlanes(2);
    let groups: Groups | undefined;
    for (const round of rounds) {
      blend(input, estimate, groups ? input : noisy, round.keep, size);
      blend(next, estimate, noisy, round.matched, size);
      groups = findGroups(machine, next, tile.shape, tile.origin, round);
      blend(next, estimate, input, round.regressed, size);
      this.regress(next, input, next, groups, round);
      blend(estimate, next, estimate, -round.push, size);
      tick();
    }
    return groups;
  }

  private regress(to: Address, noisy: Address, pilot: Address, groups: Groups, estimation: Estimation): void {
    estimateFromGroups(
      this.machine,
      to,
      { noisy, pilot, variances: this.variances },
      this.tile.shape,
      groups,
      estimation,
    );
    this.wavelets.removeResidue(to, estimation.residue);
  }

  private takePlanes(count: number): Address[] {
    return Array.from({ length: count }, () => this.machine.take(this.size));
  }
}

/** Replaces the tile's planes with the noise that they hold. */
export function extractNoise(recipe: Recipe, tile: Tile, onProgress?: OnProgress): void {
  const colour = tile.planes.length === 3;
  if (colour) toOpponent(tile.planes);
  withMachine((machine) => new TileDenoiser(machine, recipe, tile).run(onProgress));
  if (colour) fromOpponent(tile.planes);
}
