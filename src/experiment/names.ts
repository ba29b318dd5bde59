/** On its own, so that the command line's help can list the kinds without loading them. */
export const NOISE_KINDS = ['white', 'signal-dependent', 'correlated', 'jpeg', 'pink', 'brown', 'hum'] as const;

export type NoiseKind = (typeof NOISE_KINDS)[number];
