import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { addNoise, denoise, denoiseRgb, estimateNoise, estimateNoiseByLevel } from '../../src/index.js';
import { readSignals, writeSignals } from '../../src/io/index.js';
import { gaussian, pattern, rumble } from '../denoise/support.js';
import { workspace } from '../support/cli.js';
import { maxError } from '../support/numbers.js';

const AUDIO = { kind: 'audio', format: 'wav', rate: 8000, encoding: 'pcm', depth: 24 };
const STEP = 2 ** -23;

/** Writes channels, and returns them as the file holds them. */
async function save(path, signals, source) {
  await writeSignals(path, { channels: signals.map((signal) => ({ name: '', ...signal })), source });
  return (await readSignals(path)).channels;
}

const tone = (length, seed) =>
  addNoise(
    Float64Array.from({ length }, (_, i) => 0.3 * Math.sin(i / 5)),
    0.02,
    seed,
  );
const photo = (seed, white = 255) => {
  const { data, shape } = addNoise(pattern([24, 30]), 1, seed);
  return { data: data.map((value) => (white * (value + 8)) / 20), shape };
};

describe('audio', () => {
  test('a WAV keeps its format, and is the batch result, from a file or a pipe', async () => {
    const { path, run, read } = workspace();
    const noisy = await save(path('in.wav'), [tone(50_001, 1), tone(50_001, 2)], AUDIO);
    expect(run(['denoise', 'in.wav', '-o', 'out.wav', '--sigma', '0.02']).stdout).toMatch(/sigma 0.02, as given/);
    const { channels, source } = await readSignals(path('out.wav'));
    expect(source).toEqual(AUDIO);
    for (const c of [0, 1])
      expect(maxError(channels[c].data, denoise(noisy[c], { sigma: 0.02 }).data)).toBeLessThan(STEP);
    expect(
      run(['denoise', '-', '-o', '-', '--sigma', '0.02'], { input: read('in.wav') }).bytes.equals(read('out.wav')),
    ).toBe(true);
  });

  test('the estimate is printed, starts at the first sound, and is the same through a pipe', async () => {
    const { path, run, read, json } = workspace();
    const signal = tone(170_000, 1);
    signal.data.fill(0, 0, 85_000);
    const [{ data }] = await save(path('in.wav'), [signal], AUDIO);
    expect(json(['denoise', 'in.wav', '-o', 'out.wav', '--method', 'wiener']).sigma).toBe(
      estimateNoise(data.subarray(85_000, 165_000)),
    );
    const piped = run(['denoise', '-', '-o', '-', '--method', 'wiener'], { input: read('in.wav') });
    expect(piped.stderr).toMatch(/estimated sigma 0.0(19|20)/);
    expect(piped.bytes.equals(read('out.wav'))).toBe(true);
  });

  test("16 bits with hum are the library's result to a step, and the hum is reported", async () => {
    const { path, run } = workspace();
    const { data, shape } = tone(30_000, 1);
    const humming = data.map((value, i) => value + 0.1 * Math.sin((2 * Math.PI * 50 * i) / AUDIO.rate));
    const [noisy] = await save(path('in.wav'), [{ data: humming, shape }], { ...AUDIO, depth: 16 });
    expect(run(['denoise', 'in.wav', '-o', 'out.wav']).stdout).toMatch(/Removed mains hum.*50 Hz. --mains keep/);
    const [result] = (await readSignals(path('out.wav'))).channels;
    expect(maxError(result.data, denoise(noisy, { rate: AUDIO.rate }).data)).toBeLessThan(0.51 * 2 ** -15);
  });

  test('a sigma in the wrong units gets a warning', async () => {
    const { path, run } = workspace();
    await save(path('in.wav'), [tone(100, 1)], AUDIO);
    expect(run(['denoise', 'in.wav', '-o', 'out.wav', '--sigma', '25']).stderr).toMatch(/full scale 1/);
  });

  test('output flows before the input ends', async () => {
    const { path, start, read } = workspace();
    await save(path('in.wav'), [tone(60_000, 1)], AUDIO);
    const child = start(['denoise', '-', '-o', '-', '--sigma', '0.02']);
    child.stdin.write(read('in.wav').subarray(0, -90_000));
    await new Promise((resolve) => child.stdout.on('data', resolve));
    child.stdin.end(read('in.wav').subarray(-90_000));
    expect((await once(child, 'close'))[0]).toBe(0);
  });

  test.each(['spectral', 'bayes'])('--noise measures each level in a quiet stretch, for %s', async (method) => {
    const { path, json, run } = workspace();
    const [{ data }] = await save(path('in.wav'), [{ data: rumble(16_000, 0.01), shape: [16_000] }], AUDIO);
    const sigma = estimateNoiseByLevel(data.subarray(4000, 12_000));
    const command = ['denoise', 'in.wav', '-o', 'out.wav', '--method', method, '--noise'];
    expect(json([...command, '0.5-1.5']).channels[0].sigmaByLevel).toEqual(sigma);
    // The spectral method takes the stretch's fine spectrum, and the others a sigma for each level.
    const expected = denoise(data, method === 'spectral' ? { noise: [0.5, 1.5], rate: 8000 } : { sigma, method });
    expect(maxError((await readSignals(path('out.wav'))).channels[0].data, expected.data)).toBeLessThan(STEP);
    expect(run([...command, '1-3'])).toMatchObject({ status: 2, stderr: expect.stringMatching(/lasts 2 s/) });
  });
});

test.each([8, 16])('a %d-bit picture keeps its depth and alpha, and is rounded and clamped', async (depth) => {
  const { path, json } = workspace();
  const white = 2 ** depth - 1;
  const source = { kind: 'image', format: 'png', depth, alpha: 3 };
  const noisy = await save(
    path('in.png'),
    [1, 2, 3, 4].map((seed) => photo(seed, white)),
    source,
  );
  expect(json(['denoise', 'in.png', '-o', 'out.png'])).toMatchObject({ method: 'nonlocal', estimated: true });
  const result = await readSignals(path('out.png'));
  expect(result.source).toEqual(source);
  expect(result.channels[3]).toEqual(noisy[3]);
  for (const [c, { data }] of denoiseRgb(noisy.slice(0, 3)).entries())
    expect(
      maxError(
        result.channels[c].data,
        data.map((value) => Math.max(0, Math.min(white, value))),
      ),
    ).toBeLessThanOrEqual(0.5);
});

test('a table keeps its times, and each column has its own noise', async () => {
  const { write, json, read } = workspace();
  const [small, large] = [1, 100].map((sigma) => gaussian([2000], sigma, sigma).data);
  write(
    'in.csv',
    `time,a,b\n${[...small].map((value, i) => `${(i / 10).toFixed(1)},${value},${large[i]}\n`).join('')}`,
  );
  const { channels } = json(['denoise', 'in.csv', '-o', 'out.csv']);
  expect(channels.map(({ sigma }) => Math.round(Math.log10(sigma)) + 0)).toEqual([expect.closeTo(0), 2]);
  const rows = String(read('out.csv'))
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect([rows[0], rows[11][0]]).toEqual([['time', 'a', 'b'], '1.0']);
  expect(
    maxError(
      rows.slice(1).map((row) => Number(row[2])),
      denoise(large, { method: 'two-pass' }).data,
    ),
  ).toBeLessThan(1e-9);
});

test('several inputs go to a folder, and a bad one does not stop the others', async () => {
  const { path, run, write, read, exists } = workspace();
  await save(path('a.wav'), [tone(3000, 1)], AUDIO);
  await save(path('b.png'), [photo(1)], { kind: 'image', format: 'png', depth: 8 });
  write('bad.wav', 'RIFF');
  const { status, stdout, stderr } = run([
    'denoise',
    'bad.wav',
    'a.wav',
    'b.png',
    '-o',
    'out',
    '--jobs',
    '2',
    '--json',
  ]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/error: bad\.wav/);
  expect(stderr).toMatch(/\[3\/3\]/);
  expect(JSON.parse(stdout).results.map(({ input, method }) => [input, method])).toEqual([
    ['bad.wav', undefined],
    ['a.wav', 'spectral'],
    ['b.png', 'nonlocal'],
  ]);
  expect(exists('out/bad.wav')).toBe(false);
  expect(run(['denoise', 'a.wav', 'b.png', '-o', 'alone', '--jobs', '1']).status).toBe(0);
  for (const name of ['a.wav', 'b.png']) expect(read(`out/${name}`).equals(read(`alone/${name}`))).toBe(true);
});

test.each([
  ['in.csv -o in.csv', /also an input/],
  ['in.csv gap.csv -o .', /also an input/],
  ['in.csv gap.csv -o out.csv', /folder/],
  ['in.csv ./in.csv -o out', /both be written/],
  ['gap.csv -o out.csv', /line 3/],
  ['in.csv -o out.csv --sigma -1', /from 0 up/],
  ['in.csv -o out.csv --noise 2-1', /later end/],
  ['in.csv -o out.csv --noise 0-1', /--rate/],
  ['in.csv -o out.csv --noise 0-1 --sigma 1', /cannot be used with/],
  ['in.csv -o out.csv --method nonlocal', /for images/],
  ['in.csv -o out.csv --filters db4 --transform dtcwt', /single-tree/],
])('denoise %s is refused, and writes nothing', (line, message) => {
  const { run, write, list } = workspace();
  write('in.csv', '1\n5\n2\n4\n');
  write('gap.csv', 'a,b\n1,5\n,2\n3,4\n7,1\n');
  expect(run(['denoise', ...line.split(' ')])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(list()).toEqual(['gap.csv', 'in.csv']);
});
