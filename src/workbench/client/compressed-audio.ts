/** MP3, FLAC, Ogg and the like, through the browser's own decoder. */
import type { Input } from '../model/file.js';
import { LIMITS, tooLarge } from '../model/limits.js';

/** Opus has no other, and it loses nothing of most files whose rate is not found. */
const USUAL_RATE = 48_000;
const RATES = { least: 8000, most: 192_000 };
const HEAD_BYTES = 4096;

/** The decoder resamples to its context's rate and never tells the file's own, so that is read from the header. */
async function rateOf(file: Blob): Promise<number | undefined> {
  const read = async (start: number): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(start, start + HEAD_BYTES).arrayBuffer());
  let head = await read(0);
  if (String.fromCharCode(...head.subarray(0, 3)) === 'ID3')
    head = await read(10 + head.subarray(6, 10).reduce((size, byte) => 128 * size + byte));
  if (head.length < 64) return undefined;
  const [text, view] = [String.fromCharCode(...head), new DataView(head.buffer)];
  if (text.startsWith('fLaC')) return view.getUint32(18) >>> 12;
  if (text.startsWith('\x01vorbis', 28)) return view.getUint32(40, true);
  if (head[0] !== 0xff || (head[1] & 0xe6) !== 0xe2) return undefined;
  return [44_100, 48_000, 32_000][(head[2] >> 2) & 3] / [4, 1, 2, 1][(head[1] >> 3) & 3];
}

export async function decodeCompressed({ name, bytes }: Input): Promise<NonNullable<Input['decoded']>> {
  const stated = (await rateOf(bytes)) ?? 0;
  const rate = stated >= RATES.least && stated <= RATES.most ? stated : USUAL_RATE;
  const audio = await new OfflineAudioContext(1, 1, rate).decodeAudioData(await bytes.arrayBuffer()).catch(() => {
    throw new Error('This browser cannot decode the audio. Convert it to WAV, or use the command line.');
  });
  if (audio.length * audio.numberOfChannels > LIMITS.samples) throw new Error(tooLarge(name));
  const channels: Blob[] = [];
  for (let c = 0; c < audio.numberOfChannels; c++) {
    channels.push(new Blob([audio.getChannelData(c)]));
    // Each copy is a task of its own.
    await new Promise((resolve) => setTimeout(resolve));
  }
  return { rate, isOwnRate: rate === stated, channels };
}
