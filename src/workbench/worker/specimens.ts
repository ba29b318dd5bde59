/** Test signals with white noise, as files, for whoever has none at hand. */
import { encodeSignals, type Source } from '../../formats/index.js';
import { addNoise } from '../../index.js';

function noisy(length: number, sigma: number, at: (index: number) => number): Float64Array {
  return addNoise(
    Float64Array.from({ length }, (_, i) => at(i)),
    sigma,
  ).data as Float64Array;
}

const encoded = (data: Float64Array, shape: number[], source: Source): Promise<Uint8Array<ArrayBuffer>> =>
  encodeSignals({ channels: [{ name: '', data, shape }], source }, source.format);

/** Donoho and Johnstone's, from "Ideal spatial adaptation by wavelet shrinkage". */
async function doppler(): Promise<Uint8Array<ArrayBuffer>> {
  const length = 2048;
  const data = noisy(length, 0.04, (i) => {
    const t = i / length;
    return Math.sqrt(t * (1 - t)) * Math.sin((2.1 * Math.PI) / (t + 0.05));
  });
  const rows = Array.from(data, (value, i) => `${(i / 1000).toFixed(3)},${value.toFixed(4)}\n`);
  return new TextEncoder().encode(`time_s,doppler\n${rows.join('')}`);
}

/** A rising scale of struck notes, with a pause before it. */
function chimes(): Promise<Uint8Array<ArrayBuffer>> {
  const rate = 22_050;
  const note = (t: number, hertz: number): number =>
    [1, 2, 3, 5].reduce(
      (sum, k) => sum + (Math.exp(-2.5 * k ** 0.5 * t) * Math.sin(2 * Math.PI * k * hertz * t)) / k,
      0,
    );
  const data = noisy(5 * rate, 0.015, (i) =>
    [0, 4, 7, 12, 16, 19].reduce((sum, semitones, n) => {
      const t = i / rate - 0.75 - 0.5 * n;
      return t < 0 ? sum : sum + 0.25 * note(t, 262 * 2 ** (semitones / 12));
    }, 0),
  );
  return encoded(data, [data.length], { kind: 'audio', format: 'wav', rate, encoding: 'pcm', depth: 16 });
}

/** Rings that grow finer outwards, so that each level and direction has a place of its own. */
function zonePlate(): Promise<Uint8Array<ArrayBuffer>> {
  const side = 512;
  const data = noisy(side * side, 15, (i) => {
    const radius = Math.hypot((i % side) - side / 2, Math.floor(i / side) - side / 2);
    return 128 + (radius < 0.47 * side ? 70 * Math.cos((2 * radius ** 2) / side) : 0);
  });
  return encoded(data, [side, side], { kind: 'image', format: 'png', depth: 8 });
}

const SPECIMENS = { 'chimes.wav': chimes, 'zone-plate.png': zonePlate, 'doppler.csv': doppler };
export type SpecimenName = keyof typeof SPECIMENS;

export const makeSpecimen = async (name: SpecimenName): Promise<Blob> => new Blob([await SPECIMENS[name]()]);
