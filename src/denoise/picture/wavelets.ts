/** Wavelet shrinkage of one tile in the kernels' memory, under noise that differs from coefficient to coefficient. */
import { type Signal, sizeOf } from '../../core/signal.js';
import { mirrorHalf } from '../../engine/extension.js';
import { partsOf, spacingOf, TRANSFORMS } from '../../transform/kinds.js';
import { createPlan } from '../../transform/plan.js';
import type { Settings } from '../../transform/settings.js';
import type { Plan, Pyramid } from '../../transform/types.js';
import { latticeOf } from '../methods.js';
import type { Lattice } from '../rules/local.js';
import type { Address, PictureMachine } from './machine.js';

/** The boxes of coefficients that the rules judge by: 5 x 5 and 3 x 3. */
const BIVARIATE_RADIUS = 2;
const RESIDUE_RADIUS = 1;

interface Band {
  readonly level: number;
  readonly index: number;
  readonly shape: readonly number[];
  readonly count: number;
  /** Its coefficients in the plane that is being denoised. */
  readonly noisy: Address;
  /** Its coefficients in the pilot, and then in the noise that was found. */
  readonly found: Address;
  readonly variances: Address;
}

type Role = 'noisy' | 'found';

function indices(length: number, map: (index: number) => number): Int32Array {
  return new Int32Array(length).map((_, index) => map(index));
}

/** Each rule finds the noise and subtracts it, so that rounding is in proportion to the noise and not to the picture. */
export class WaveletShrinker {
  private readonly plan: Plan;
  private readonly parts: number;
  private readonly lattice: Lattice;
  private readonly levels: Band[][];
  private readonly lowpass: Address;
  private readonly removed: Address;
  /** As large as the largest band. */
  private readonly energies: Address;
  private readonly parents: Address;
  private readonly shares: Address;

  constructor(
    private readonly machine: PictureMachine,
    private readonly settings: Settings,
    private readonly shape: readonly number[],
  ) {
    this.plan = createPlan({ ...settings, precision: 'float32', shape });
    this.parts = partsOf(settings.transform);
    this.lattice = latticeOf(settings);
    this.levels = this.plan.highpassShapes.map((shapes, level) =>
      shapes.map((shape, index) => {
        const count = sizeOf(shape);
        const [noisy, found, variances] = [this.parts, this.parts, 1].map((parts) => machine.take(parts * count));
        return { level, index, shape, count, noisy, found, variances };
      }),
    );
    const most = Math.max(...this.levels.flat().map(({ count }) => count));
    [this.energies, this.parents, this.shares] = [most, most, most].map((count) => machine.take(count));
    this.lowpass = machine.take(sizeOf(this.plan.lowpassShape));
    this.removed = machine.take(sizeOf(shape));
  }

  /** Gives each coefficient the variance that its band has at its brightness. `variances` is by level, band and knot. */
  setNoise(brightness: Address, knots: readonly number[], variances: readonly (readonly number[][])[]): void {
    for (const band of this.levels.flat()) {
      if (knots.length > 1) this.machine.lookUp(this.shares, brightness, this.shape[1], this.centresOf(band));
      this.machine.interpolate(band.variances, this.shares, band.count, knots, variances[band.level][band.index]);
    }
  }

  /** The bivariate rule makes a pilot, whose transform gives a Wiener gain for each noisy coefficient. */
  twoPass(to: Address, noisy: Address): void {
    const { machine, energies, parents, shares, parts } = this;
    const { kernels } = machine;
    this.forward(noisy, 'noisy');
    this.subtractNoise(to, noisy, (band) => {
      this.findParents(band);
      kernels.energies(energies, band.noisy, band.count, parts);
      machine.boxMean(shares, energies, band.shape, BIVARIATE_RADIUS, this.lattice.neighbourStep(band.level));
      kernels.bivariateShares(shares, energies, parents, band.variances, band.count);
    });
    this.forward(to, 'found');
    this.subtractNoise(to, noisy, ({ found, variances, count }) => {
      kernels.energies(shares, found, count, parts);
      kernels.wienerShares(shares, variances, 1, count);
    });
  }

  /** In place, a local Wiener gain for a plane that is denoised already, and has `share` of the noise's variance left. */
  removeResidue(plane: Address, share: number): void {
    const { machine, energies, shares, parts } = this;
    this.forward(plane, 'noisy');
    this.subtractNoise(plane, plane, ({ level, noisy, variances, shape, count }) => {
      machine.kernels.energies(energies, noisy, count, parts);
      machine.boxMean(shares, energies, shape, RESIDUE_RADIUS, this.lattice.neighbourStep(level));
      machine.kernels.wienerShares(shares, variances, share, count);
    });
  }

  /** `rule` fills `shares` with the share of each coefficient that is noise. */
  private subtractNoise(to: Address, from: Address, rule: (band: Band) => void): void {
    const { machine, plan } = this;
    for (const band of this.levels.flat()) {
      if (band.count === 0) continue;
      rule(band);
      machine.kernels.multiply(band.found, band.noisy, this.shares, band.count, this.parts);
    }
    const pyramid = this.pyramid('found');
    pyramid.lowpass.data.fill(0);
    plan.inverse(pyramid, this.view(this.removed, this.shape));
    machine.kernels.subtract(to, from, this.removed, sizeOf(this.shape));
  }

  /** Fills `parents` with the energy one level above each coefficient. */
  private findParents({ level, index, shape, count }: Band): void {
    const { machine } = this;
    const parent = this.levels[level + 1]?.[index];
    if (!parent?.count) {
      machine.floats(this.parents, count).fill(0);
      return;
    }
    const { parentOf } = this.lattice;
    const places = shape.map((length, axis) => indices(length, (i) => Math.min(parentOf(i), parent.shape[axis] - 1)));
    machine.kernels.energies(this.energies, parent.noisy, parent.count, this.parts);
    machine.lookUp(this.parents, this.energies, parent.shape[1], places);
  }

  /** The row and column of the pixel under each coefficient. A decimated band that has grown has done so at both ends. */
  private centresOf({ level, shape }: Band): Int32Array[] {
    const { transform } = this.settings;
    const spacing = spacingOf(transform, level + 1);
    return shape.map((length, axis) => {
      const growth = TRANSFORMS[transform].decimates ? length - Math.ceil(this.shape[axis] / spacing) : 0;
      const within = mirrorHalf(this.shape[axis]);
      return indices(length, (i) => within(Math.floor((i - (growth >> 1) + 0.5) * spacing)));
    });
  }

  private forward(plane: Address, role: Role): void {
    this.plan.forward(this.view(plane, this.shape), this.pyramid(role));
  }

  private pyramid(role: Role): Pyramid {
    const { transform, filters, first, boundary, padding, shape, lowpassShape } = this.plan;
    const highpasses = this.levels.map((bands) => bands.map((band) => this.view(band[role], band.shape, this.parts)));
    return {
      transform,
      filters,
      first,
      boundary,
      padding,
      shape,
      lowpass: this.view(this.lowpass, lowpassShape),
      highpasses,
    };
  }

  private view(address: Address, shape: readonly number[], parts = 1): Signal {
    return { data: this.machine.floats(address, parts * sizeOf(shape)), shape };
  }
}
