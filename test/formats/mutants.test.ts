/** Seeded mutants of TIFFs, PNGs and tables, in a process with little memory. Each gives a result or our own error. */
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { crc32 } from '../../src/formats/crc32.js';
import { bundled, fixture, workspace } from '../support/cli.js';
import { draws } from '../support/draws.js';
import { randomTable } from '../support/tables.js';
import { makeTiff, randomTiff } from '../support/tiff.js';

const MUTANTS = Number(process.env.MUTANTS ?? 600);
const CAP_MB = 400;
const EXTREMES = [0, 1, 2, 3, 255, 16000, 0xffff, 0x7fffffff, 0xffffffff];
const WORDS = ['', '"', "'", ',', ';', '\t', ' ', '\n', '\n\n', '#', 'NaN', '1e999', ' -> ', 'x:', '0', '\0', '\xff'];

const READER = `
import { readFileSync } from 'node:fs';
const { decodeSignals, encodeSignals } = await import(process.argv[2]);
const outcomes = [];
for (const [index, line] of readFileSync(0, 'latin1').split('\\n').entries()) {
  try {
    const signals = await decodeSignals(Buffer.from(line, 'base64'), index % 2 ? { gaps: 'bridge' } : {});
    await encodeSignals(signals, signals.source.kind === 'image' ? 'tif' : 'txt');
    outcomes.push('read');
  } catch (error) {
    outcomes.push(error.name === 'DualtreeError' ? error.message : 'CRASH ' + index + ' ' + error.stack);
  }
}
console.log(JSON.stringify(outcomes));`;

/** For each file, `read` or the message that refused it. */
function readUnderCap(files) {
  const script = workspace().write('reader.mjs', READER);
  const command = [
    `ulimit -d ${CAP_MB * 1024} && exec "$@"`,
    'sh',
    process.execPath,
    script,
    pathToFileURL(bundled('formats.js')).href,
  ];
  const input = files.map((bytes) => bytes.toString('base64')).join('\n');
  const { stdout, stderr, status } = spawnSync('sh', ['-c', ...command], { input, maxBuffer: 2 ** 26 });
  expect([status, String(stderr)]).toEqual([0, '']);
  return JSON.parse(String(stdout));
}

function mutateImage(original, { between, chance, pick }) {
  const bytes = Buffer.from(original);
  const png = bytes[0] === 0x89;
  for (let edits = between(1, 3); edits > 0; edits--) {
    // Directories lie at the ends, so most edits do too.
    const near = between(4, Math.min(png ? 24 : 240, bytes.length - 4));
    const at = pick([near, bytes.length - near, between(4, bytes.length - 4)]);
    const value = pick(EXTREMES);
    if (chance(0.4)) bytes[at] ^= 1 << between(0, 7);
    else if (value < 256) bytes[at] = value;
    else bytes[pick(['writeUInt32LE', 'writeUInt32BE'])](value, at - (at % 2));
  }
  if (png) bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  return chance(0.1) ? bytes.subarray(0, between(4, bytes.length)) : bytes;
}

function mutateTable(original, { between, chance, pick }) {
  let text = original.toString('latin1', 0, chance(0.2) ? between(1, 200) : 1500);
  for (let edits = between(1, 4); edits > 0; edits--) {
    const at = between(0, Math.min(text.length, pick([60, 1500])));
    text = text.slice(0, at) + pick(WORDS).repeat(pick([1, 1, 1, 300])) + text.slice(at + pick([0, 1, 9]));
  }
  return Buffer.from(text, 'latin1');
}

const folder = (name) =>
  readdirSync(fixture(name))
    .filter((file) => file[0] !== '.')
    .map((file) => readFileSync(fixture(`${name}/${file}`)));
const seeded = (count, make) => Array.from({ length: count }, (_, seed) => make(draws(seed)));
const capped = test.skipIf(process.platform !== 'linux');

capped.each([
  ['images', () => [...folder('images'), ...seeded(30, (random) => randomTiff(random).bytes)], mutateImage],
  [
    'tables',
    () => [...folder('tables'), ...seeded(30, (random) => Buffer.from(randomTable(random).text))],
    mutateTable,
  ],
])('mutants of %s', (_, makeOriginals, mutate) => {
  const originals = makeOriginals();
  const outcomes = readUnderCap(seeded(MUTANTS, (random) => mutate(random.pick(originals), random)));
  expect(outcomes.filter((outcome) => outcome.startsWith('CRASH'))).toEqual([]);
  const read = outcomes.filter((outcome) => outcome === 'read').length;
  expect(Math.min(read, MUTANTS - read)).toBeGreaterThan(MUTANTS / 10);
});

capped('small files that claim much are refused', () => {
  const claim = (tags, fields = {}) => makeTiff([{ width: 2, height: 2, at: () => 0, ...fields, tags }]);
  const large = { 256: [4, [16000]], 257: [4, [16000]], 278: [4, [16000]] };
  const files = [
    [claim(large, { compression: 5 }), /cannot hold 16000 x 16000/],
    [claim({ ...large, 273: [4, [0]], 279: [4, [0]] }), /not enough memory/],
    [claim({ ...large, 277: [3, [60000]] }), /the limit is 1,073,741,824/],
    [claim({ 32997: [4, [2 ** 30]] }), /the limit is 131,072/],
    [claim({ 322: [4, [2 ** 30]], 323: [4, [2 ** 30]] }, { compression: 8, tile: [16, 16] }), /cannot hold/],
    [Buffer.from(`${'x\n'.repeat(2 ** 17 + 1)}1\n2\n3\n4\n`), /the limit is 131,072/],
    [Buffer.from(','.repeat(2 ** 22 + 9)), /the limit is 4,194,304/],
  ];
  expect(readUnderCap(files.map(([bytes]) => bytes))).toEqual(
    files.map(([, message]) => expect.stringMatching(message)),
  );
});
