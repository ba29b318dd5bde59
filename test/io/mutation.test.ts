/** Seeded mutants of each format that we parse ourselves. Each gives a result or our own error. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DualtreeError } from '../../src/core/errors.js';
import { sizeOf } from '../../src/core/signal.js';
import { getFilters } from '../../src/filters/catalog.js';
import { toFilterFile } from '../../src/filters/resolve.js';
import { fromBytes } from '../../src/formats/byte-source.js';
import { parseCoefficients } from '../../src/formats/coefficients/decode.js';
import { readMeta } from '../../src/formats/coefficients/meta.js';
import { npyHeader, readNpy } from '../../src/formats/numpy/npy.js';
import { readNpz } from '../../src/formats/numpy/npz.js';
import { listMembers, withMember } from '../../src/formats/numpy/unzip.js';
import { checkSampleCount } from '../../src/formats/samples.js';
import { readTable } from '../../src/formats/table/read.js';
import { tablePieces } from '../../src/formats/table/write.js';
import { readWav } from '../../src/formats/wav/decode.js';
import { encodeWav } from '../../src/formats/wav/encode.js';
import { parseFilterFile } from '../../src/io/filter-file.js';
import { createPlan } from '../../src/transform/index.js';
import { fixture } from '../support/cli.js';
import { noise } from '../support/numbers.js';

const MUTANTS = Number(process.env.MUTANTS ?? 400);
const EXTREMES = [0, 1, 0x7fffffff, 0x80000000, 0xffffffff, 0xfffe];
const WORDS = ['-1', '0', '1e999', '99999999999', 'null', '[]', '{}', '""', '0.5', 'true', '"', ',', '\n'];

function mutate(original, seed) {
  const draws = [...noise(24, seed)].slice(4).map(Math.abs);
  const below = (count) => Math.min(count - 1, Math.floor(draws.pop() * count));
  let bytes = Buffer.from(original);
  for (let edits = 1 + below(3); edits > 0 && bytes.length > 4; edits--) {
    // Headers lie at the ends, so most edits do too.
    const near = below(Math.min(bytes.length - 4, 140));
    const at = [near, bytes.length - 5 - near, below(bytes.length - 4)][below(3)];
    const splice = (length, insert) =>
      Buffer.concat([bytes.subarray(0, at), Buffer.from(insert), bytes.subarray(at + length)]);
    const kind = below(6);
    if (kind === 0) bytes[at] ^= 1 << below(8);
    else if (kind === 1) bytes[at] = below(256);
    else if (kind === 2) bytes.writeUInt32LE(EXTREMES[below(EXTREMES.length)], at);
    else if (kind === 3) bytes = bytes.subarray(0, at);
    else bytes = kind === 4 ? splice(1 + below(8), '') : splice(below(3), WORDS[below(WORDS.length)]);
  }
  return bytes;
}

/** The JSON with each value in turn, at any depth, replaced by each of some wrong ones. */
function* wrongValues(value) {
  yield* [undefined, null, -1, 0, 0.5, 1e300, 2 ** 31, 'x', [], {}, [null], true];
  if (typeof value !== 'object') return;
  for (const key of Object.keys(value).slice(0, Array.isArray(value) ? 2 : undefined)) {
    for (const wrong of wrongValues(value[key]))
      yield Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: wrong });
  }
}

async function survive(mutants, parse) {
  let refused = 0;
  for (const [index, mutant] of mutants.entries()) {
    try {
      await parse(mutant);
    } catch (error) {
      if (!(error instanceof DualtreeError)) throw new Error(`mutant ${index}: ${error.stack}`);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
}

const file = (name) => readFileSync(fixture(name));
const wav = (fields) => encodeWav([noise(9)], { kind: 'audio', rate: 8000, encoding: 'float', depth: 32, ...fields });
const asWav = async (bytes) => {
  const { channels, source } = await readWav(fromBytes(bytes));
  encodeWav(
    channels.map(({ data }) => data),
    source,
  );
};
const asTable = async (bytes) => {
  const { channels, source } = await readTable(fromBytes(bytes), {});
  Array.from(tablePieces(channels, source, 'csv'));
};
const filterFile = (name) => Buffer.from(JSON.stringify(toFilterFile(getFilters(name))));

test.each([
  ['extensible WAV', file('sources/audio.wav'), asWav],
  ['RF64', wav({ rf64: true }), asWav],
  ['big-endian WAV', wav({ bigEndian: true }), asWav],
  ['NPY', file('sources/array.npy'), (bytes) => readNpy(fromBytes(bytes), 'npy')],
  ['NPY version 2', file('numpy/version2.npy'), (bytes) => readNpy(fromBytes(bytes), 'npy')],
  ['NPZ', file('numpy/odd.npz'), (bytes) => readNpz(fromBytes(bytes), { array: 'flags' })],
  ['coefficients', file('coefficients/array.npz'), (bytes) => parseCoefficients(fromBytes(bytes))],
  ['compressed coefficients', file('coefficients/image-halved.npz'), (bytes) => parseCoefficients(fromBytes(bytes))],
  ['table', file('sources/table.csv'), asTable],
  [
    'table with dates',
    Buffer.from('# a\ndate,"n",x\n1/2/2024 10:00,a,1.5\n1/2/2024 10:01,"b",2\n1/2/2024 10:02,,0\n'),
    asTable,
  ],
  ['FIR filter file', filterFile('db3'), parseFilterFile],
  ['allpass filter file', filterFile('hilbert2'), parseFilterFile],
  ['list of taps', Buffer.from(getFilters('db2').lowpass.join('\n')), parseFilterFile],
])('mutants of %s', async (_, original, parse) => {
  await parse(original);
  await survive(
    Array.from({ length: MUTANTS }, (_, seed) => mutate(original, seed)),
    parse,
  );
});

test.each(['db2', 'near_sym_a', 'hilbert2'])('a filter file of %s with a wrong value anywhere', async (name) => {
  await survive([...wrongValues(toFilterFile(getFilters(name)))], (value) =>
    parseFilterFile(Buffer.from(JSON.stringify(value ?? null))),
  );
});

// A checksum guards meta, so changed bytes never reach its parser. These mutants do.
test.each(['audio', 'image', 'table', 'array'])(
  'the meta of %s coefficients with a wrong value anywhere',
  async (kind) => {
    const input = fromBytes(file(`coefficients/${kind}.npz`));
    const meta = await withMember(input, (await listMembers(input)).get('meta'), readMeta);
    await survive([...wrongValues(meta)], async (value) => {
      const text = Buffer.from(JSON.stringify(value ?? null));
      const checked = await readMeta(fromBytes(Buffer.concat([npyHeader(`|S${text.length}`, []), text])));
      createPlan(checked);
      // A stream has no limit on its length, so that one is the whole-file reader's to apply.
      checkSampleCount(sizeOf(checked.shape) * checked.channels.length);
      const channels = checked.channels.map((name) => ({ name, data: new Float64Array(checked.shape[0]) }));
      Array.from(tablePieces(channels, checked.source, 'csv'));
    });
  },
);
