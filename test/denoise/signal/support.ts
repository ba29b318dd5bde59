import { addNoise, denoiseSignals } from '../../../src/index.js';

export const series = (length, at) => Float64Array.from({ length }, (_, i) => at(i));
export const white = (length, seed = 1) => addNoise(new Float64Array(length), 1, seed).data;
export const plus = (a, b, scale = 1) => a.map((value, i) => value + scale * b[i]);
export const rms = (a, b) => Math.sqrt(a.reduce((sum, value, i) => sum + (value - (b?.[i] ?? 0)) ** 2, 0) / a.length);
/** How many dB nearer to `clean` the result is than `noisy`. */
export const gain = (clean, noisy, result) => 20 * Math.log10(rms(noisy, clean) / rms(result, clean));

/** Notes of three harmonics that last 0.3 s, with a pause after each. */
export const melody = (seconds, rate) =>
  series(seconds * rate, (i) => {
    const [note, time] = [Math.floor((2 * i) / rate), (i / rate) % 0.5];
    const phase = 2 * Math.PI * 220 * 2 ** (((5 * note) % 12) / 12) * time;
    const envelope = time < 0.3 ? Math.sin((Math.PI * time) / 0.3) : 0;
    return envelope * (Math.sin(phase) + Math.sin(2 * phase) / 2 + Math.sin(3 * phase) / 3);
  });

/** Harmonic h has amplitude 1 / h. */
export const hum = (length, rate, frequency, harmonics) =>
  series(length, (i) =>
    harmonics.reduce((sum, h) => sum + Math.sin((2 * Math.PI * h * frequency * i) / rate + h) / h, 0),
  );

/** A narrow beat between two broad waves, about every 290 samples. */
export const heartbeats = (length) =>
  series(length, (i) => {
    const time = (i + 12 * Math.sin(i / 500)) % 290;
    const wave = (at, width) => Math.exp(-(((time - at) / width) ** 2));
    return 0.1 * wave(50, 12) + wave(110, 4) - 0.2 * wave(119, 4) + 0.25 * wave(200, 20);
  });

/** As a file of that kind is denoised: the summary, with the result as `data`. */
export function denoiseAs(kind, data, options = {}) {
  const channels = [{ name: 'v', data, shape: [data.length] }];
  const result = denoiseSignals({ channels, source: { kind, format: '' } }, options);
  return { ...result, data: result.channels[0].data, said: [...result.notes, ...result.warnings].join('\n') };
}
