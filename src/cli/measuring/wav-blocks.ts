import type { Samples } from '../../core/signal.js';
import type { WavReader } from '../../formats/wav/read.js';
import { startProgress, warn } from '../common/terminal.js';

/** A WAV's blocks, with progress on the way and its warnings at the end. */
export async function* blocksOf(wav: WavReader, activity: string): AsyncGenerator<Samples[], void> {
  const progress = startProgress(activity);
  let done = 0;
  try {
    for await (const block of wav) {
      yield block;
      done += block[0].length;
      progress.update(wav.frames && done / wav.frames, `${Math.floor(done / wav.source.rate)} s of audio`);
    }
  } finally {
    progress.done();
  }
  warn(...wav.warnings);
}
