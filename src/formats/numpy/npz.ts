import { DualtreeError, option, quote } from '../../core/errors.js';
import type { ByteSource } from '../byte-source.js';
import type { ReadOptions, ReadResult } from '../types.js';
import { readNpy } from './npy.js';
import { listMembers, withMember } from './unzip.js';

/** One array of an `.npz` as a signal. */
export async function readNpz(input: ByteSource, { array, precision }: ReadOptions): Promise<ReadResult> {
  const members = await listMembers(input);
  const names = [...members.keys()];
  const member = members.get(array ?? (names.length === 1 ? names[0] : ''));
  if (member) return withMember(input, member, (bytes) => readNpy(bytes, 'npz', precision));
  if (array === undefined && members.has('meta') && members.has('lowpass')) {
    throw new DualtreeError('it holds coefficients, not a signal. `dualtree inverse` rebuilds the signal.');
  }
  const problem = array === undefined ? 'it holds several arrays' : `it has no array ${quote(array)}`;
  throw new DualtreeError(
    `${problem}. Choose one with ${option('array')}: ${names.slice(0, 20).map(quote).join(', ')}.`,
  );
}
