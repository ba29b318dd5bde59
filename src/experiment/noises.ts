/** The noises that an experiment adds. Each has the deviation that is asked for, and depends only on its seed. */
import { DualtreeError, option } from '../core/errors.js';
import { type Signal, sizeOf } from '../core/signal.js';
import type { Signals } from '../formats/types.js';
import { addNoiseStream, uniforms } from '../measure/noise.js';
import { normOf } from '../numeric/norms.js';
import { throughJpeg } from './jpeg.js';
import type { NoiseKind } from './names.js';
import type { Specimen } from './specimens.js';

/** Pink and brown noise start here, since their power has no bound towards 0 Hz. In hertz, for audio. */
const LOWEST_HERTZ = 20;
/** The same in cycles per sample, where the rate is low or unknown. */
const LOWEST_SHARE = 1 / 400;
/** One pole and one zero in each octave follow a slope to within a tenth of a dB. */
const POLE_RATIO = 2;
/** The share of a sensor's variance that is there in the dark too. */
const READ_NOISE = 0.1;
/** A Gaussian of one sample's deviation, from its centre outwards. */
const BLUR = [0, 1, 2, 3, 4].map((distance) => Math.exp(-(distance ** 2) / 2));
const JPEG_QUALITY = 85;
const MAINS = { hertz: 50, harmonics: 12, hissDb: -20 };

/** One channel's clean samples, and where its randomness comes from. */
interface Draw {
  clean: Signal;
  rate: number | undefined;
  seed: number;
  channel: number;
}

function white({ seed, channel }: Draw, length: number): Float64Array {
  return addNoiseStream(new Float64Array(length), 1, seed, channel).data as Float64Array;
}

function normalised(noise: Float64Array): Float64Array {
  const scale = Math.sqrt(noise.length) / (normOf(noise) || 1);
  return noise.map((value) => value * scale);
}

/** In place, (1 - zero / z) / (1 - pole / z). */
function filter(data: Float64Array, zero: number, pole: number): void {
  for (let i = 0, before = 0, out = 0; i < data.length; i++) {
    out = data[i] - zero * before + pole * out;
    before = data[i];
    data[i] = out;
  }
}

/** Power that falls as 1 / f^exponent, from a cascade of first-order sections, after a highpass of four. */
function sloping(draw: Draw, exponent: 1 | 2): Float64Array {
  const lowest = Math.min(LOWEST_SHARE, LOWEST_HERTZ / (draw.rate ?? 1));
  const radius = (frequency: number): number => Math.exp(-2 * Math.PI * frequency);
  const warmUp = Math.ceil(8 / lowest);
  const data = white(draw, warmUp + draw.clean.data.length);
  for (let section = 0; section < 4; section++) filter(data, 1, radius(lowest / 2));
  for (let pole = lowest / 4; pole < 1; pole *= POLE_RATIO)
    filter(data, radius(pole * POLE_RATIO ** (exponent / 2)), radius(pole));
  return normalised(data.subarray(warmUp));
}

/** Harmonics of amplitude 1 / h, the even ones halved as under a symmetric load, over a little pink noise. */
function hum(draw: Draw): Float64Array {
  const { rate, seed } = draw;
  if (!rate || rate <= 2 * MAINS.hertz)
    throw new DualtreeError(`Hum needs a sample rate above ${2 * MAINS.hertz} Hz. Give ${option('rate')}.`);
  const tones = new Float64Array(draw.clean.data.length);
  const uniform = uniforms(seed, -1);
  for (let h = 1; h <= MAINS.harmonics && h * MAINS.hertz < rate / 2; h++) {
    const [step, phase, amplitude] = [
      (2 * Math.PI * h * MAINS.hertz) / rate,
      2 * Math.PI * uniform(),
      (h % 2 ? 1 : 0.5) / h,
    ];
    for (let i = 0; i < tones.length; i++) tones[i] += amplitude * Math.sin(step * i + phase);
  }
  const hiss = sloping(draw, 1);
  return normalised(normalised(tones).map((value, i) => value + 10 ** (MAINS.hissDb / 20) * hiss[i]));
}

/** The variance grows with the signal above its least value, as that of counted photons does. */
function signalDependent(draw: Draw): Float64Array {
  const { data } = draw.clean;
  const least = Math.min(
    0,
    (data as Float64Array).reduce((a, b) => Math.min(a, b)),
  );
  const mean = (data as Float64Array).reduce((sum, value) => sum + value - least, 0) / data.length;
  const noise = white(draw, data.length);
  return mean === 0
    ? noise
    : noise.map((value, i) => value * Math.sqrt(READ_NOISE + ((1 - READ_NOISE) * (data[i] - least)) / mean));
}

/** White noise blurred along every axis, with periodic ends so that it is as strong everywhere. */
function correlated(draw: Draw): Float64Array {
  const { shape } = draw.clean;
  const blurred = shape.reduce(
    (from, length, axis) => {
      const stride = sizeOf(shape.slice(axis + 1));
      return from.map((_, at) => {
        const index = Math.floor(at / stride) % length;
        let sum = 0;
        for (let k = 1 - BLUR.length; k < BLUR.length; k++)
          sum += BLUR[Math.abs(k)] * from[at + (((index + k + BLUR.length * length) % length) - index) * stride];
        return sum;
      });
    },
    white(draw, sizeOf(shape)),
  );
  return normalised(blurred);
}

/** A stretch from a seeded place, repeated if it is too short, less its mean. */
function recorded({ clean, seed, channel }: Draw, { channels }: Signals): Float64Array {
  const { data } = channels[channel % channels.length];
  const start = Math.floor(uniforms(seed, -1)() * Math.max(0, data.length - clean.data.length));
  const stretch = Float64Array.from(clean.data, (_, i) => data[(start + i) % data.length]);
  const mean = stretch.reduce((sum, value) => sum + value) / stretch.length;
  if (stretch.every((value) => value === stretch[0]))
    throw new DualtreeError('The recorded noise is silent. Choose another file.');
  return normalised(stretch.map((value) => value - mean));
}

const GENERATORS: Readonly<Record<Exclude<NoiseKind, 'white' | 'jpeg'>, (draw: Draw) => Float64Array>> = {
  'signal-dependent': signalDependent,
  correlated,
  pink: (draw) => sloping(draw, 1),
  brown: (draw) => sloping(draw, 2),
  hum,
};

/** A specimen's channels with noise of deviation `sigma` added: for `jpeg`, before the compression. */
export function withNoise(
  { name, channels, source, peak }: Specimen,
  noise: NoiseKind | Signals,
  sigma: number,
  seed: number,
): Signal[] {
  const axes = channels[0].shape.filter((length) => length > 1).length;
  if (noise === 'white' || noise === 'jpeg') {
    const noisy = channels.map((clean, c) => addNoiseStream(clean, sigma, seed, c));
    if (noise === 'white') return noisy;
    if (peak === undefined || channels[0].shape.length !== 2)
      throw new DualtreeError(`JPEG noise is for pictures of 8 or 16 bits, and ${name} is not one.`);
    return throughJpeg(noisy, peak, JPEG_QUALITY);
  }
  if (axes > 1 && noise !== 'signal-dependent' && noise !== 'correlated')
    throw new DualtreeError(
      `${typeof noise === 'string' ? noise : 'Recorded'} noise is for signals in time, and ${name} has ${axes} axes. Try correlated.`,
    );
  return channels.map((clean, channel) => {
    const draw = { clean, rate: source.rate, seed, channel };
    const unit = typeof noise === 'string' ? GENERATORS[noise](draw) : recorded(draw, noise);
    return { data: clean.data.map((value, i) => value + sigma * unit[i]), shape: clean.shape };
  });
}
