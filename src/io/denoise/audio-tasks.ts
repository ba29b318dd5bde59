/** A share of an audio stream's channels, denoised where the task runs. */
import type { Samples } from '../../core/signal.js';
import type { Findings } from '../../denoise/findings.js';
import type { NoiseProfile } from '../../denoise/signal/noise/stretch.js';
import { recipeOf } from '../../denoise/signal/recipe.js';
import { openDenoiser } from '../../denoise/signal/stream.js';
import type { DenoiseOptions } from '../../denoise/types.js';

/** By an id, since one thread may serve several streams. */
const streams = new Map<number, ReturnType<typeof openDenoiser>[]>();

export interface Opening {
  readonly id: number;
  readonly options: DenoiseOptions;
  /** One for each channel. */
  readonly profiles: readonly (NoiseProfile | undefined)[];
}

export function openChannels({ id, options, profiles }: Opening): void {
  const recipe = recipeOf(options, 'recording');
  streams.set(
    id,
    profiles.map((profile) => openDenoiser(recipe, profile)),
  );
}

/** With no block it ends the stream. */
export function denoiseChannels({ id, block }: { id: number; block?: readonly Samples[] }): Samples[] {
  return (streams.get(id) ?? []).map((denoiser, c) => (block ? denoiser.push(block[c]) : denoiser.flush()));
}

export function closeChannels(id: number): Findings[] {
  const denoisers = streams.get(id) ?? [];
  streams.delete(id);
  return denoisers.map((denoiser) => denoiser.findings());
}
