import { DualtreeError } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import type { Precision } from '../../core/signal.js';
import { createPlan } from '../../transform/plan.js';
import type { Pyramid } from '../../transform/types.js';
import { type ByteSource, type Bytes, seekable } from '../byte-source.js';
import { decoding } from '../decode.js';
import { latin1 } from '../fields.js';
import { type NpyHeader, readNpyHeader, valueBlocks } from '../numpy/npy.js';
import { listMembers, type Member, peekMember, withMember } from '../numpy/unzip.js';
import { showIndex, showShape } from '../samples.js';
import type { Coefficients } from './encode.js';
import { forEachRun, type Stack, stacksOf } from './layout.js';
import { readMeta } from './meta.js';

async function readStackHeader(input: ByteSource, stack: Stack): Promise<NpyHeader> {
  const header = await readNpyHeader(input);
  if (showShape(header.shape) !== showShape(stack.shape)) {
    throw new DualtreeError(`it has shape ${showShape(header.shape)}, and must have ${showShape(stack.shape)}.`);
  }
  if (header.dtype.kind === 'c' && !stack.complex) throw new DualtreeError('it is complex, and must be real.');
  return header;
}

/** A real array may stand for a complex one, as after `np.zeros(shape)`. */
async function fillStack(input: ByteSource, stack: Stack, pyramids: readonly Pyramid[]): Promise<void> {
  const header = await readStackHeader(input, stack);
  const parts = header.dtype.kind === 'c' ? 2 : 1;
  const stride = stack.bandCount * parts;
  let first = 0;
  for await (const block of valueBlocks(input, header, stride)) {
    forEachRun(stack, pyramids, parts, first, block.length / stride, (band, from, step, at, count) => {
      for (let i = 0; i < count; i++) {
        const value = block[at + i * stride];
        band[from + i * step] = value;
        if (Number.isFinite(value)) continue;
        const index = showIndex((first + i) * stack.bandCount + Math.floor(at / parts), stack.shape);
        throw new DualtreeError(`it has ${value} at index ${index}. Every coefficient must be a finite number.`);
      }
    });
    first += block.length / stride;
  }
}

export async function parseCoefficients(stream: ByteSource, precision?: Precision): Promise<Coefficients> {
  if (latin1(await stream.peek(2)) !== 'PK')
    throw new DualtreeError('it is not a coefficient file. `dualtree forward` makes one from a signal.');
  const input = await seekable(stream);
  const members = await listMembers(input);
  const member = (name: string): Member => {
    const found = members.get(name);
    if (found) return found;
    throw new DualtreeError(`it has no array "${name}". When you save an edited file, pass on every array, meta too.`);
  };
  const meta = await withMember(input, member('meta'), readMeta);
  const plan = createPlan({ ...meta, precision: precision ?? meta.precision });
  if (plan.first && !meta.first) throw new DualtreeError('meta: it has no "first".');
  if (members.has(`highpass${plan.levels + 1}`)) {
    throw new DualtreeError(`it has a highpass${plan.levels + 1}, but its meta gives ${plan.levels} levels.`);
  }
  const stacks = stacksOf(plan.lowpassShape, plan.highpassShapes, plan.transform === 'dtcwt', meta.channels.length);
  // Every array must be there in full before memory is taken for any.
  for (const stack of stacks) await peekMember(input, member(stack.name), (bytes) => readStackHeader(bytes, stack));
  const pyramids = meta.channels.map(() => plan.createPyramid());
  for (const stack of stacks) await withMember(input, member(stack.name), (bytes) => fillStack(bytes, stack, pyramids));
  return { pyramids, names: meta.channels, source: meta.source };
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
