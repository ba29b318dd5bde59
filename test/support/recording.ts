import { encodeWav } from '../../src/formats/wav/encode.js';
import { workspace } from './cli.js';
import { noise } from './numbers.js';

const SOURCE = { kind: 'audio', format: 'wav', rate: 8000, encoding: 'pcm', depth: 16 };

/** A folder with `in.wav`. */
export function recording(length, channels = 2) {
  const space = workspace();
  const samples = Array.from({ length: channels }, (_, c) => noise(length, c + 1).map((value) => value / 2));
  space.write('in.wav', encodeWav(samples, SOURCE));
  return space;
}
