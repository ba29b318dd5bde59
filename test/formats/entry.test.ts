import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import zlib from 'node:zlib';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { crc32ByTable, joinCrc32 } from '../../src/formats/crc32.js';
import { decodeCoefficients, decodeSignals, encodeCoefficients, encodeSignals } from '../../src/formats/index.js';
import { readCoefficients, readSignals, writeCoefficients, writeSignals } from '../../src/io/index.js';
import { dtcwt } from '../../src/transform/index.js';
import { fixture, workspace } from '../support/cli.js';
import { noise } from '../support/numbers.js';

const valuesOf = (signals) => Array.from(signals, ({ data }) => [...data]);
const bandsOf = ({ pyramids }) =>
  valuesOf(pyramids.flatMap((pyramid) => [pyramid.lowpass, ...pyramid.highpasses.flat()]));

describe('bundled for a browser, and run without Node', () => {
  let formats = null;
  beforeAll(async () => {
    const options = { bundle: true, platform: 'browser', format: 'iife', globalName: 'formats', write: false };
    const { outputFiles } = await build({ ...options, entryPoints: ['src/formats/index.ts'], external: ['geotiff'] });
    formats = runInNewContext(`${outputFiles[0].text}; formats`, { TextDecoder, TextEncoder, atob, btoa });
  });

  test.each(['audio.wav', 'table.csv', 'array.npy'])('%s is read and written as in Node', async (name) => {
    const path = fixture(`sources/${name}`);
    const [signals, expected] = [await formats.decodeSignals(readFileSync(path)), await readSignals(path)];
    expect([valuesOf(signals.channels), signals.source]).toEqual([valuesOf(expected.channels), expected.source]);
    expect([...(await formats.encodeSignals(signals, name))]).toEqual([...(await encodeSignals(expected, name))]);
  });

  test('a PNG is read, and written back pixel for pixel', async () => {
    const path = fixture('sources/image.png');
    const bytes = await formats.encodeSignals(await formats.decodeSignals(readFileSync(path)), '.PNG');
    const [copy, original] = await Promise.all(
      [workspace().write('copy', bytes), path].map((file) => readSignals(file)),
    );
    expect(valuesOf(copy.channels)).toEqual(valuesOf(original.channels));
  });

  test('coefficients that NumPy compressed are read, and a changed bit is noticed', async () => {
    const path = fixture('coefficients/image-halved.npz');
    const bytes = readFileSync(path);
    expect(bandsOf(await formats.decodeCoefficients(bytes))).toEqual(bandsOf(await readCoefficients(path)));
    bytes[200] ^= 4;
    await expect(formats.decodeCoefficients(bytes)).rejects.toThrow(/damaged/);
  });
});

test.each(['wav', 'csv', 'npy', 'npz'])('encodeSignals gives the %s that writeSignals writes', async (extension) => {
  const { path, read } = workspace();
  const signals = await readSignals(fixture('sources/audio.wav'));
  await writeSignals(path(`out.${extension}`), signals);
  expect(Buffer.from(await encodeSignals(signals, extension))).toEqual(read(`out.${extension}`));
});

test('one pyramid goes to bytes and back, as it would to a file', async () => {
  const { path, read } = workspace();
  const pyramid = dtcwt({ data: noise(35), shape: [5, 7] }, { levels: 2 });
  const bytes = await encodeCoefficients(pyramid);
  await writeCoefficients(path('c.npz'), { pyramids: [pyramid] });
  expect(Buffer.from(bytes)).toEqual(read('c.npz'));
  expect((await decodeCoefficients(bytes.buffer)).pyramids).toEqual([pyramid]);
});

test('onWarning hears of clipping', async () => {
  const signals = await readSignals(fixture('sources/audio.wav'));
  signals.channels[0].data[3] = 2;
  const heard = [];
  await encodeSignals(signals, 'wav', { onWarning: (text) => heard.push(text) });
  expect(heard).toEqual([expect.stringMatching(/1 sample passed full scale/)]);
});

test.each([
  [() => decodeSignals('speech.wav'), /Uint8Array or an ArrayBuffer, not "speech.wav"/],
  [() => decodeSignals(new Blob(['1'])), /arrayBuffer\(\)/],
  [() => decodeSignals(new Uint8Array(0)), /it is empty/],
  [() => decodeSignals(Buffer.from('fLaC\0\0\0\x22')), /FLAC.*decodeAudioData/],
  [() => decodeSignals(Buffer.from('1\n2\n'), { colums: [1] }), /called columns/],
  [() => decodeCoefficients(Buffer.from('1\n2\n')), /not a coefficient file/],
  [() => encodeCoefficients(noise(4)), /Expected a pyramid/],
  [async () => encodeSignals(await readSignals(fixture('sources/audio.wav')), 'mp3'), /needs ffmpeg/],
  [async () => encodeSignals(await readSignals(fixture('sources/audio.wav'))), /names no format/],
])('a mistake is named: %#', async (call, message) => {
  await expect(call()).rejects.toThrow(message);
});

test.runIf(zlib.crc32)("checksums of parts join to zlib's of the whole", () => {
  const bytes = new Uint8Array(noise(9001).buffer);
  const cuts = [0, 1, 1, 7, 4099, 70_000, bytes.length];
  const parts = cuts
    .slice(1)
    .map((end, i) => ({ crc: crc32ByTable(bytes.subarray(cuts[i], end)), size: end - cuts[i] }));
  expect(joinCrc32(parts)).toBe(zlib.crc32(bytes));
});
