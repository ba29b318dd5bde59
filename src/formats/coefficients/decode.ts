/** The arrays of a coefficient file to pyramids. */
import { checkOptions } from '../../core/options.js';
import { type Precision, sizeOf } from '../../core/signal.js';
import type { Pyramid } from '../../transform/types.js';
import { type ByteSource, type Bytes, seekable } from '../byte-source.js';
import { decoding } from '../decode.js';
import { valueBlocks } from '../numpy/npy.js';
import { withMember } from '../numpy/unzip.js';
import { checkSampleCount } from '../samples.js';
import { type Archive, checkIsArchive, notFinite, openArchive, type StoredStack } from './archive.js';
import type { Coefficients } from './encode.js';
import { forEachRun } from './layout.js';

async function fillStack(bytes: ByteSource, stack: StoredStack, pyramids: readonly Pyramid[]): Promise<void> {
  await bytes.read(stack.headerSize);
  const parts = stack.header.dtype.kind === 'c' ? 2 : 1;
  const stride = stack.bandCount * parts;
  let first = 0;
  for await (const block of valueBlocks(bytes, stack.header, stride)) {
    forEachRun(stack, pyramids, parts, first, block.length / stride, (band, from, step, at, count) => {
      for (let i = 0; i < count; i++) {
        const value = block[at + i * stride];
        band[from + i * step] = value;
        if (!Number.isFinite(value))
          throw notFinite(stack, value, (first + i) * stack.bandCount + Math.floor(at / parts));
      }
    });
    first += block.length / stride;
  }
}

/** A pyramid for each channel, all in memory. */
export async function readPyramids({ input, plan, names, stacks }: Archive): Promise<Pyramid[]> {
  checkSampleCount(sizeOf(plan.shape) * names.length);
  const pyramids = names.map(() => plan.createPyramid());
  for (const stack of stacks) await withMember(input, stack.member, (bytes) => fillStack(bytes, stack, pyramids));
  return pyramids;
}

export async function parseCoefficients(input: ByteSource, precision?: Precision): Promise<Coefficients> {
  await checkIsArchive(input);
  const archive = await openArchive(await seekable(input), precision);
  return { pyramids: await readPyramids(archive), names: archive.names, source: archive.source };
}

/**
 * Reads a coefficient file from its bytes, also one that NumPy has edited and saved again.
 *
 * @param bytes The whole file. They are not changed.
 * @param options `precision` defaults to the one that the file was made with.
 * @returns A pyramid for each channel, the channels' names, and their source.
 * @throws {DualtreeError} If the file is damaged, an array is missing or misshapen, or a coefficient is not finite.
 * @example
 * const { pyramids } = await decodeCoefficients(await encodeCoefficients(dtcwt([4, 8, 15, 16])));
 * idtcwt(pyramids[0]).data.map(Math.round); // => Float64Array(4) [ 4, 8, 15, 16 ]
 */
export async function decodeCoefficients(bytes: Bytes, options: { precision?: Precision } = {}): Promise<Coefficients> {
  checkOptions(options, ['precision']);
  return decoding(bytes, (input) => parseCoefficients(input, options.precision));
}
