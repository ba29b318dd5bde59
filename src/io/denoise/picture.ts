/** A picture's tiles, spread over the cores. */
import { setImmediate } from 'node:timers/promises';
import type { Input } from '../../core/input.js';
import type { JobOptions, ThreadOptions } from '../../core/options.js';
import type { Denoised } from '../../denoise/findings.js';
import { extractNoise } from '../../denoise/picture/tile.js';
import { startPicture, type TiledWork } from '../../denoise/picture/work.js';
import type { DenoiseOptions } from '../../denoise/types.js';
import { startWorker, type TaskWorker, threadsOf } from '../workers.js';

/** Takes the next tile until none is left. With no worker, this thread does them, and pauses after each for an abort. */
async function drain(
  work: TiledWork,
  queue: number[],
  worker: TaskWorker | undefined,
  finished: () => void,
): Promise<void> {
  const { recipe } = work;
  const storage = new Float32Array(new SharedArrayBuffer(work.tileSize * Float32Array.BYTES_PER_ELEMENT));
  for (let index = queue.shift(); index !== undefined; index = queue.shift()) {
    const tile = work.cut(index, storage);
    await (worker ? worker.run('extractTileNoise', { recipe, tile }) : setImmediate(extractNoise(recipe, tile)));
    work.finish(index, tile);
    finished();
  }
}

/** As `denoisePicture`, to the last bit, on any number of threads. */
export async function denoisePictureOnThreads(
  inputs: readonly Input[],
  options: DenoiseOptions & ThreadOptions & Pick<JobOptions, 'signal'>,
): Promise<Denoised> {
  const { signal, onProgress } = options;
  const threads = threadsOf(options);
  signal?.throwIfAborted();
  const work = startPicture(inputs, options);
  if (!('recipe' in work)) return work;
  const count = Math.min(threads, work.tiles);
  const workers = count > 1 ? Array.from({ length: count }, startWorker) : [undefined];
  const queue = Array.from({ length: work.tiles }, (_, index) => index);
  let done = 0;
  const finished = (): void => {
    signal?.throwIfAborted();
    onProgress?.(++done / work.tiles);
  };
  try {
    await Promise.all(workers.map((worker) => drain(work, queue, worker, finished)));
  } finally {
    queue.length = 0;
    await Promise.all(workers.map((worker) => worker?.close()));
  }
  return work.result;
}
