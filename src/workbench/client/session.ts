/** An open file, and the workers that hold it. There are three, so that no kind of work waits for a slower kind. */
import type { Description, Input } from '../model/file.js';
import { LIMITS, tooLarge } from '../model/limits.js';
import { decodeCompressed } from './compressed-audio.js';
import { Thread } from './thread.js';

export interface Session {
  input: Input;
  file: Description;
  /** Previews and sound. */
  viewer: Thread;
  /** Levels, scalograms and directions. */
  analyst: Thread;
  /** All work on the whole file. */
  batch: Thread;
}

export function closeSession({ viewer, analyst, batch }: Pick<Session, 'viewer' | 'analyst' | 'batch'>): void {
  for (const thread of [viewer, analyst, batch]) thread.cancel();
}

/** `batch` is a new thread of the caller's, who may watch it and cancel it. */
export async function openSession(given: Input, batch: Thread, script: string): Promise<Session> {
  if (given.bytes.size > LIMITS.bytes) throw new Error(tooLarge(given.name));
  const [viewer, analyst] = [new Thread(script), new Thread(script)];
  const working = { label: 'Opening' };
  let input = given;
  try {
    const file = await batch.run('open', input, working).catch(async (error: Error) => {
      if (!error.message.includes('decodeAudioData')) throw error;
      input = { ...input, options: {}, decoded: await decodeCompressed(input) };
      return batch.run('open', input, working);
    });
    batch.prelude = { name: 'open', argument: input };
    for (const thread of [viewer, analyst])
      void thread
        .run('hold', { file, channels: await batch.run('copy', undefined, working) }, { transfer: true })
        .catch(() => {});
    return { input, file, viewer, analyst, batch };
  } catch (error) {
    closeSession({ viewer, analyst, batch });
    throw error;
  }
}
