/** An open coefficient file: its settings, and arrays whose headers fit them. */
import { DualtreeError } from '../../core/errors.js';
import type { Precision } from '../../core/signal.js';
import { createPlan } from '../../transform/plan.js';
import type { Plan } from '../../transform/types.js';
import type { ByteSource } from '../byte-source.js';
import { latin1 } from '../fields.js';
import { type NpyHeader, readNpyHeader } from '../numpy/npy.js';
import { listMembers, type Member, peekMember, withMember } from '../numpy/unzip.js';
import { showIndex, showShape } from '../samples.js';
import type { Source } from '../types.js';
import { type Stack, stacksOf } from './layout.js';
import { planOptionsOf, readMeta } from './meta.js';

export interface StoredStack extends Stack {
  member: Member;
  header: NpyHeader;
  /** The bytes before the first value. */
  headerSize: number;
}

export interface Archive {
  input: ByteSource;
  plan: Plan;
  names: string[];
  source: Source;
  /** In the order of `stacksOf`. */
  stacks: StoredStack[];
}

/** Refuses anything else, before a pipe of it is read to its end. */
export async function checkIsArchive(input: ByteSource): Promise<void> {
  if (latin1(await input.peek(2)) !== 'PK')
    throw new DualtreeError('it is not a coefficient file. `dualtree forward` makes one from a signal.');
}

/** `offset` counts the array's elements in row-major order. */
export function notFinite(stack: Stack, value: number, offset: number): DualtreeError {
  const index = showIndex(offset, stack.shape);
  return new DualtreeError(`it has ${value} at index ${index}. Every coefficient must be a finite number.`);
}

/** A real array may stand for a complex one, as after `np.zeros(shape)`. */
async function readStackHeader(bytes: ByteSource, stack: Stack, member: Member): Promise<StoredStack> {
  const header = await readNpyHeader(bytes);
  if (showShape(header.shape) !== showShape(stack.shape))
    throw new DualtreeError(`it has shape ${showShape(header.shape)}, and must have ${showShape(stack.shape)}.`);
  if (header.dtype.kind === 'c' && !stack.complex) throw new DualtreeError('it is complex, and must be real.');
  return { ...stack, member, header, headerSize: bytes.position };
}

/** Finds every array there in full, so that no memory is taken on the word of `meta` alone. `input` has a size. */
export async function openArchive(input: ByteSource, precision?: Precision): Promise<Archive> {
  const members = await listMembers(input);
  const memberFor = (name: string): Member => {
    const found = members.get(name);
    if (found) return found;
    throw new DualtreeError(`it has no array "${name}". When you save an edited file, pass on every array, meta too.`);
  };
  const meta = await withMember(input, memberFor('meta'), readMeta);
  const plan = createPlan({ ...planOptionsOf(meta), precision: precision ?? meta.precision });
  if (plan.first && !meta.first) throw new DualtreeError('meta: it has no "first".');
  if (members.has(`highpass${plan.levels + 1}`))
    throw new DualtreeError(`it has a highpass${plan.levels + 1}, but its meta gives ${plan.levels} levels.`);
  const stacks: StoredStack[] = [];
  for (const stack of stacksOf(plan, meta.channels.length)) {
    const member = memberFor(stack.name);
    stacks.push(await peekMember(input, member, (bytes) => readStackHeader(bytes, stack, member)));
  }
  return { input, plan, names: [...meta.channels], source: meta.source, stacks };
}
