import { denoiseChannels } from '../../denoise/batch.js';
import { OPPONENT_NAMES } from '../../denoise/colour.js';
import type { Denoised } from '../../denoise/findings.js';
import type { DenoiseOptions } from '../../denoise/types.js';
import type { Channel, Signals } from '../../formats/types.js';
import type { Listener, Outcome } from './job.js';

/** Pictures of more pixels than this are worked in float32, which halves the memory and is ample for 16 bits. */
const LARGE_IMAGE = 2 ** 23;

/** Denoises what a file holds: colours together, other channels one by one, and alpha not at all. */
export function denoiseSignals(
  { channels, source }: Signals,
  optionsFor: (channel: Channel) => DenoiseOptions,
  listen: Listener = () => {},
): Pick<Denoised, 'method' | 'settings'> & Pick<Outcome, 'noise'> & { channels: Channel[] } {
  const image = source.kind === 'image';
  const alpha = image && source.alpha !== undefined ? channels.slice(source.alpha) : [];
  const noisy = channels.slice(0, channels.length - alpha.length);
  const sets = image ? [noisy] : noisy.map((channel) => [channel]);
  const large = image && source.depth <= 16 && noisy[0].data.length > LARGE_IMAGE;
  const results = sets.map((set, s) => {
    listen(s / sets.length);
    const options = { ...optionsFor(set[0]) };
    if (large) options.precision ??= 'float32';
    // Measurements hold steps and pulses more often than steady tones.
    if (source.kind === 'table') options.method ??= 'two-pass';
    return denoiseChannels(set, { ...options, onProgress: (fraction) => listen((s + fraction) / sets.length) });
  });
  const names = sets[0].length === 3 ? OPPONENT_NAMES : noisy.map(({ name }) => name);
  const denoised = results.flatMap((result) => result.channels).map((signal, c) => ({ ...noisy[c], ...signal }));
  return {
    method: results[0].method,
    settings: results[0].settings,
    noise: results.flatMap(({ sigmas }) => sigmas).map((sigmas, c) => ({ name: names[c], sigmas })),
    channels: [...denoised, ...alpha],
  };
}
