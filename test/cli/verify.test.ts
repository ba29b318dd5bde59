import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { encodeWav } from '../../src/formats/wav/encode.js';
import { checkReconstruction, filterNames, getFilters } from '../../src/index.js';
import { readCoefficients, readSignals, writeCoefficients, writeSignals } from '../../src/io/index.js';
import { sample, workspace } from '../support/cli.js';
import { noise } from '../support/numbers.js';

const SPEECH = sample('speech.wav');
const PCM = { kind: 'audio', format: 'wav', rate: 8000, encoding: 'pcm', depth: 16 };
const stereo = (length) => [1, 2].map((seed) => noise(length, seed).map((value) => Math.round(value * 9999) / 32768));

function failure(run, args) {
  const { status, stdout } = run([...args, '--json']);
  expect(status).toBe(1);
  return JSON.parse(stdout);
}

describe('verify on one file', () => {
  it('streams a WAV, with the figures of the batch check', async () => {
    const result = workspace().json(['verify', SPEECH, '--filters', 'qshift_32']);
    const batch = checkReconstruction((await readSignals(SPEECH)).channels[0], { filters: 'qshift_32' });
    expect(result).toMatchObject({ passed: true, streamed: true, levels: 8, maxErrorAt: batch.maxErrorAt });
    expect(result.maxError).toBeCloseTo(batch.maxError, 14);
    expect(result.snrDb).toBeCloseTo(batch.snrDb, 5);
    expect(result.energyRatio).toBeCloseTo(batch.energyRatio, 12);
  });

  it.each([
    [1, 1],
    [300, 5],
    [70_000, 8],
  ])('gives %d frames of unknown length in a pipe %d levels, as forward would', (length, levels) => {
    const input = Buffer.from(encodeWav(stereo(length), PCM));
    for (const at of [4, 40]) input.writeUInt32LE(0xffffffff, at);
    const result = workspace().json(['verify', '-', '--filters', 'hilbert4'], { input });
    expect(result).toMatchObject({ passed: true, streamed: true, shape: [length], levels });
    expect(result.channels.map(({ name }) => name)).toEqual(['left', 'right']);
  });

  it.each([
    ['--boundary', 'periodic'],
    ['--padding', 'both'],
  ])('falls back to the batch transform for %s %s, from a pipe too', (...flags) => {
    const result = workspace().json(['verify', '-', ...flags], { input: readFileSync(SPEECH) });
    expect(result).toMatchObject({ passed: true, streamed: false, [flags[0].slice(2)]: flags[1] });
  });

  it('prints where the largest error of a picture is, and fails a tolerance that is too tight', () => {
    const { status, stdout } = workspace().run(['verify', sample('chelsea.png'), '--tolerance', '1e-20']);
    expect(status).toBe(1);
    expect(stdout).toMatch(/at row \d+, column \d+ of (red|green|blue)[\s\S]*FAILED/);
  });

  it('fails a slightly damaged bank, and refuses a broken one', () => {
    const { run, write } = workspace();
    const bank = structuredClone(getFilters('qshift_b'));
    bank.lowpass[6] += 1e-8;
    write('slight.json', JSON.stringify(bank));
    bank.lowpass[6] += 1e-3;
    write('broken.json', JSON.stringify(bank));
    expect(run(['verify', SPEECH, '--filters', 'slight.json'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("The bank's own defect accounts for that"),
    });
    const list = failure(run, ['verify', SPEECH, '--filters', 'qshift_32,slight.json,wss4']);
    expect([list.filters, ...list.results.map(({ passed }) => passed)]).toEqual(['slight.json', true, false, true]);
    expect(run(['verify', SPEECH, '--filters', 'broken.json']).status).toBe(2);
  });

  it.each(['float64', 'float32'])('checks the whole catalog in one pass over a pipe, in %s', (precision) => {
    const input = encodeWav(stereo(3001), PCM);
    const { passed, results } = workspace().json(['verify', '-', '--filters', 'all', '--precision', precision], {
      input,
    });
    expect(passed).toBe(true);
    expect(filterNames().filter((name, i) => ![results[i].filters, results[i].first].includes(name))).toEqual([]);
  });

  it('passes silence with no null in the JSON, and names a NaN', () => {
    const { run, write } = workspace();
    write('silence.wav', encodeWav([new Float64Array(100)], PCM));
    expect(run(['verify', 'silence.wav', '--json'])).toMatchObject({
      status: 0,
      stdout: expect.not.stringContaining('null'),
    });
    write('nan.wav', encodeWav([Float64Array.of(0, 0, Number.NaN)], { ...PCM, encoding: 'float', depth: 32 }));
    expect(run(['verify', 'nan.wav'])).toMatchObject({ status: 2, stderr: expect.stringContaining('NaN at index 2') });
  });
});

describe('verify on two files', () => {
  it('passes sound coefficients, and finds a damaged one', async () => {
    const { run, json, path } = workspace();
    run(['forward', SPEECH, '-o', 'c.npz', '--filters', 'qshift_32']);
    expect(json(['verify', SPEECH, 'c.npz'])).toMatchObject({ passed: true, filters: 'qshift_32' });
    const coefficients = await readCoefficients(path('c.npz'));
    coefficients.pyramids[0].highpasses[0][0].data[50_000] += 1e-5;
    await writeCoefficients(path('c.npz'), coefficients);
    expect(failure(run, ['verify', SPEECH, 'c.npz'])).toMatchObject({ passed: false, maxErrorAt: [50_000] });
  });

  it('finds one wrong bit in a WAV', () => {
    const { run, json, write } = workspace();
    const channels = stereo(100_000);
    write('a.wav', encodeWav(channels, PCM));
    const same = json(['verify', 'a.wav', '-'], { input: encodeWav(channels, PCM) });
    expect(same).toMatchObject({ passed: true, maxError: 0, streamed: true });
    channels[1][77_777] += 2 ** -15;
    write('b.wav', encodeWav(channels, PCM));
    const expected = { maxError: 2 ** -15, maxErrorAt: [77_777], maxErrorChannel: 'right' };
    expect(failure(run, ['verify', 'a.wav', 'b.wav'])).toMatchObject(expected);
  });

  it('compares a colour picture with an array, and allows a float32 copy its rounding', async () => {
    const { run, json, path } = workspace();
    run(['forward', sample('chelsea.png'), '-o', 'c.npz']);
    run(['inverse', 'c.npz', '-o', 'copy.npy']);
    expect(json(['verify', sample('chelsea.png'), 'copy.npy'])).toMatchObject({ passed: true, tolerance: 1e-12 });
    const channels = [{ name: 'x', data: noise(50), shape: [50] }];
    for (const dtype of ['f8', 'f4'])
      await writeSignals(path(`${dtype}.npy`), {
        channels,
        source: { kind: 'array', format: 'npy', dtype: `<${dtype}` },
      });
    expect(json(['verify', 'f8.npy', 'f4.npy'])).toMatchObject({ passed: true, tolerance: 1e-5 });
  });

  it('names both sizes of files that do not match', () => {
    const { run, write } = workspace();
    for (const length of [90_000, 100]) write(`${length}.wav`, encodeWav(stereo(length), PCM));
    expect(run(['verify', '90000.wav', '100.wav'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/90000.* 100 /),
    });
    expect(run(['verify', '100.wav', '90000.wav'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/100 .*90000/),
    });
    expect(run(['verify', '100.wav', sample('camera.png')]).stderr).toMatch(/2 channels of 100 .* 512 x 512/);
  });
});
