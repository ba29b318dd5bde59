/**
 * Sends SciPy's WAV test files and PngSuite through `forward` and `inverse`, and judges them with other decoders.
 * Usage: tsx scripts/check-formats.ts FOLDER, where FOLDER holds wav/ and png/.
 */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { interleave } from '../src/formats/samples.js';
import { readSignals } from '../src/io/index.js';
import { pngPixels, wavParts, wavValues } from '../test/support/formats.js';
import { maxError } from '../test/support/numbers.js';
import { bundle } from './bundle.js';

/** The files that are broken on purpose, and the cause that the error must name. */
const BROKEN: readonly [RegExp, RegExp][] = [
  [/early-eof-no-data/, /before its data chunk/],
  [/incomplete-chunk/, /middle of a chunk/],
  [/inconsistent/, /block align/],
];

const folder = process.argv[2];
if (!folder || !['wav', 'png'].every((kind) => existsSync(join(folder, kind)))) {
  console.error('Usage: tsx scripts/check-formats.ts FOLDER, where FOLDER holds wav/ and png/.');
  process.exit(2);
}

// The bundle lies under node_modules to find its dependencies.
mkdirSync('node_modules/.cache', { recursive: true });
const scratch = mkdtempSync(resolve('node_modules/.cache/formats-'));
const coefficients = join(scratch, 'coefficients.npz');

function dualtree(...args: string[]): { status: number | null; stderr: string } {
  return spawnSync(process.execPath, [join(scratch, 'cli.js'), ...args], { encoding: 'utf8' });
}

function roundTrip(path: string, extension: string): { bytes: Buffer; messages: string } {
  const rebuilt = join(scratch, `rebuilt.${extension}`);
  const runs = [dualtree('forward', path, '-o', coefficients), dualtree('inverse', coefficients, '-o', rebuilt)];
  for (const { status, stderr } of runs) assert.equal(status, 0, stderr);
  return { bytes: readFileSync(rebuilt), messages: runs.map(({ stderr }) => stderr).join('') };
}

async function checkWav(path: string): Promise<void> {
  const cause = BROKEN.find(([name]) => name.test(path))?.[1];
  if (cause) {
    const { status, stderr } = dualtree('forward', path, '-o', coefficients);
    assert.equal(status, 2);
    assert.match(stderr, cause);
    assert.ok(!existsSync(coefficients), 'an output was left');
    return;
  }
  const original = readFileSync(path);
  const { bytes, messages } = roundTrip(path, 'wav');
  assert.match(messages, /early-eof/.test(path) ? /^warning: .*cut short/ : /^$/);
  const [before, after] = [wavParts(original), wavParts(bytes)];
  assert.deepEqual(after.format, before.format);
  const { tag, frameBytes, channels } = before.format;
  const companded = tag > 3;
  if (companded) {
    // Mu-law has two codes for zero.
    const oneZero = (code: number): number => (code === 0x7f ? 0xff : code);
    assert.deepEqual(after.samples.map(oneZero), before.samples.map(oneZero));
    return;
  }
  const values = wavValues(original);
  assert.equal(maxError(interleave((await readSignals(path)).channels).data, values), 0, 'misread');
  // Past 40 bits, and in floating point, a step is smaller than the transform's rounding.
  const exact = tag === 1 && frameBytes / channels <= 5;
  assert.ok(maxError(wavValues(bytes), values) <= (exact ? 0 : 1e-12), 'the samples changed');
}

async function checkPng(path: string): Promise<void> {
  const original = readFileSync(path);
  const { bytes, messages } = roundTrip(path, 'png');
  assert.equal(messages, '');
  const [before, after] = [pngPixels(original), pngPixels(bytes)];
  // pngjs blacks out the colour that a tRNS chunk makes transparent, where the rebuilt file keeps it under alpha 0.
  if (original.includes('tRNS') && original[25] !== 3) {
    for (let i = 0; i < after.data.length; i += 4) if (after.data[i + 3] === 0) after.data.fill(0, i, i + 3);
  }
  assert.deepEqual(after, before);
}

const counts = { passed: 0, failed: 0 };
try {
  writeFileSync(join(scratch, 'package.json'), '{"type":"module"}');
  await bundle(scratch);
  for (const [kind, check] of Object.entries({ wav: checkWav, png: checkPng })) {
    for (const name of readdirSync(join(folder, kind)).filter((file) => file.endsWith(`.${kind}`))) {
      rmSync(coefficients, { force: true });
      try {
        await check(resolve(folder, kind, name));
        counts.passed++;
      } catch (error) {
        console.log(`FAIL ${name}: ${(error as Error).message.slice(0, 400)}`);
        counts.failed++;
      }
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
console.log(`${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
