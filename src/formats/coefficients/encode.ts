/** Pyramids to the arrays of a coefficient file. */
import { DualtreeError } from '../../core/errors.js';
import type { Precision } from '../../core/signal.js';
import { allocate, sizeOf } from '../../core/signal.js';
import { planOf } from '../../transform/one-call.js';
import { checkFits, checkMadeBy } from '../../transform/pyramid.js';
import type { Pyramid } from '../../transform/types.js';
import { toBytes } from '../byte-sink.js';
import { BLOCK_VALUES } from '../numpy/npy.js';
import { type NewMember, writeZip } from '../numpy/zip.js';
import { checkSource } from '../source.js';
import type { Source } from '../types.js';
import { forEachRun, type Stack, stacksOf, storageOf } from './layout.js';
import { metaMember, metaOf } from './meta.js';

/** What a coefficient file holds. */
export interface Coefficients {
  /** One per channel, all made alike. */
  pyramids: Pyramid[];
  /** The channels' names. */
  names: string[];
  source: Source;
}

/** One pyramid, one for each channel, or those with their names and source. Without a source, they stand for an array. */
export type CoefficientsInput = Pyramid | Pyramid[] | (Partial<Coefficients> & { pyramids: Pyramid[] });

function stackMember(stack: Stack, pyramids: readonly Pyramid[], precision: Precision): NewMember {
  const parts = stack.complex ? 2 : 1;
  const stride = stack.bandCount * parts;
  const total = sizeOf(stack.extent) * pyramids.length;
  const capacity = Math.ceil((2 * BLOCK_VALUES) / stride);
  const { header, channelSize } = storageOf(stack, precision);
  function* pieces(): Generator<Uint8Array> {
    yield header;
    const block = allocate(Math.min(total, capacity) * stride, precision);
    for (let first = 0; first < total; first += capacity) {
      const cells = Math.min(capacity, total - first);
      block.fill(0);
      forEachRun(stack, pyramids, parts, first, cells, (band, from, step, at, count) => {
        for (let i = 0; i < count; i++) block[at + i * stride] = band[from + i * step];
      });
      yield new Uint8Array(block.buffer, 0, cells * stride * block.BYTES_PER_ELEMENT);
    }
  }
  return { name: `${stack.name}.npy`, size: header.length + pyramids.length * channelSize, pieces: pieces() };
}

export function coefficientMembers(given: CoefficientsInput): NewMember[] {
  const coefficients = (
    Array.isArray(given) ? { pyramids: given } : (given as Pyramid)?.lowpass ? { pyramids: [given] } : given
  ) as Partial<Coefficients>;
  const pyramids = coefficients?.pyramids;
  if (!Array.isArray(pyramids) || pyramids.length === 0) {
    throw new DualtreeError('Expected a pyramid, or { pyramids: [...] }, with a pyramid for each channel.');
  }
  const plan = planOf(pyramids[0]);
  for (const pyramid of pyramids) {
    checkFits(plan, pyramid);
    checkMadeBy(plan, pyramid);
  }
  const { shape, precision } = plan;
  const { source = { kind: 'array', format: 'npy', dtype: precision === 'float32' ? '<f4' : '<f8' } } = coefficients;
  const channels = pyramids.map((_, c) => coefficients.names?.[c] ?? `channel ${c + 1}`);
  checkSource(source, channels.length, shape);
  const stacks = stacksOf(plan, pyramids.length);
  const lacksLowpass = ({ lowpasses }: Pyramid): boolean =>
    plan.lowpassShapes.some((kept, j) => lowpasses?.[j]?.data?.length !== sizeOf(kept));
  if (pyramids.some((pyramid) => (plan.keepLowpasses ? lacksLowpass(pyramid) : pyramid.lowpasses)))
    throw new DualtreeError('Either every pyramid has the lowpasses of all its levels, in their shapes, or none has.');
  return [
    ...stacks.map((stack) => stackMember(stack, pyramids, precision)),
    metaMember(metaOf(plan, channels, source)),
  ];
}

/**
 * The bytes of a coefficient file: a NumPy `.npz` with all that the inverse needs.
 *
 * @param coefficients One pyramid, a list of them made alike, or `{ pyramids, names, source }`.
 * @throws {DualtreeError} If the pyramids differ in their shapes or settings, or the source does not fit them.
 * @example
 * const bytes = await encodeCoefficients(dwt([1, 1, 3, 3], { filters: 'haar', levels: 1 }));
 * (await decodeCoefficients(bytes)).pyramids[0].lowpass.shape; // => [ 2 ]
 */
export async function encodeCoefficients(coefficients: CoefficientsInput): Promise<Uint8Array<ArrayBuffer>> {
  return toBytes((sink) => writeZip(sink, coefficientMembers(coefficients)));
}
