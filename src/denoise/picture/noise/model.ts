/** A picture's noise, by channel, level and brightness. */

export interface ChannelNoise {
  /** For each level, the variance at each knot of the white noise that would be as strong there. */
  readonly levels: readonly (readonly number[])[];
  /** The variance at each knot that stands for all levels. */
  readonly typical: readonly number[];
  /** From 0 for white noise, to 1 for noise that has lost its finest scales, as a camera's has. */
  readonly correlation: number;
}

export interface NoiseModel {
  /** Brightnesses in rising order. Variances are straight between them, and constant outside. */
  readonly knots: readonly number[];
  /** Grey, or the opponent channels. */
  readonly channels: readonly ChannelNoise[];
}

/**
 * The noise that was measured in one picture. As the option `noiseModel`, it serves a part of that picture, or another shot
 * with the same settings. It is plain data, to pass on as it is.
 */
export interface PictureNoise {
  /** In units of `range`, with brightness counted from `origin`. */
  readonly model: NoiseModel;
  readonly range: number;
  readonly origin: number;
}

/** Noise that is the same at any brightness. `sigmas` is by channel and level. */
export function evenNoise(sigmas: readonly (readonly number[])[]): NoiseModel {
  const channels = sigmas.map((byLevel) => {
    const levels = byLevel.map((sigma) => [sigma ** 2]);
    return { levels, typical: levels[0], correlation: 0 };
  });
  return { knots: [0], channels };
}

/** By knot. A model's last level stands for all coarser ones. */
export function variancesAt({ levels }: ChannelNoise, level: number): readonly number[] {
  return levels[Math.min(level, levels.length - 1)];
}

/** The deviation of the white noise that would be as strong at a level, over all brightnesses. */
export function sigmaAt(channel: ChannelNoise, level: number): number {
  const variances = variancesAt(channel, level);
  return Math.sqrt(variances.reduce((sum, variance) => sum + variance) / variances.length);
}

/** Whether the noise is nearer to a camera's than to white. */
export function isCorrelated({ correlation }: ChannelNoise): boolean {
  return correlation >= 0.5;
}
