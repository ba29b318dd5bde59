import { describe, expect, test } from 'vitest';
import { applyGains, dtcwt, dwt, editSignals, idtcwt, idwt, mra } from '../../src/index.js';
import { editFile, readSignals, writeSignals } from '../../src/io/index.js';
import { fixture, workspace } from '../support/cli.js';
import { maxError, noise } from '../support/numbers.js';

const FLOAT_AUDIO = { kind: 'audio', format: 'wav', rate: 8000, encoding: 'float', depth: 64 };
const stereo = (length) => ({
  channels: [1, -0.5].map((gain) => ({
    name: '',
    data: noise(length).map((value) => 0.1 * gain * value),
    shape: [length],
  })),
  source: FLOAT_AUDIO,
});
const LOG = `time (s),a,note,b\n${Array.from(noise(64), (value, i) => `${i / 10},${value.toFixed(3)},x${i},${i % 7}.5\n`).join('')}`;

describe('audio, which is streamed', () => {
  test('--gain scales the levels that it names, as the batch transform does', async () => {
    const { path, run } = workspace();
    const input = stereo(70_000);
    await writeSignals(path('in.wav'), input);
    expect(run('edit in.wav -o out.wav --gain 1=0,2-3=0.5,lowpass=2'.split(' ')).stdout).toContain('8 levels');
    for (const [c, { data }] of (await readSignals(path('out.wav'))).channels.entries()) {
      const expected = idtcwt(applyGains(dtcwt(input.channels[c]), [0, 0.5, 0.5, 1, 1, 1, 1, 1], 2));
      expect(maxError(data, expected.data)).toBeLessThan(1e-14);
    }
  });

  test('split gives each part of the multiresolution analysis as a channel', async () => {
    const { path } = workspace();
    const input = stereo(500);
    await writeSignals(path('in.wav'), input);
    const { names } = await editFile(path('in.wav'), path('out.wav'), { split: true, levels: 2, filters: 'hilbert2' });
    expect(names.slice(2, 4)).toEqual(['left lowpass', 'right level 1']);
    const parts = input.channels.flatMap((channel) => {
      const { highpasses, lowpass } = mra(channel, { levels: 2, filters: 'hilbert2' });
      return [...highpasses, lowpass];
    });
    const { channels } = await readSignals(path('out.wav'));
    expect(channels).toHaveLength(6);
    for (const [c, { data }] of channels.entries()) expect(maxError(data, parts[c].data)).toBeLessThan(1e-13);
  });
});

test('keep drops the rest, and takes as many levels as it names', () => {
  const input = stereo(40);
  const { channels, settings } = editSignals(input, { keep: [3, 4], filters: 'db2' });
  const expected = idwt(applyGains(dwt(input.channels[0], { filters: 'db2', levels: 4 }), [0, 0, 1, 1], 0));
  expect([settings.transform, maxError(channels[0].data, expected.data)]).toEqual(['dwt', 0]);
});

test("--split keeps a table's other columns in their places, and its parts add up", async () => {
  const { write, run, read, path } = workspace();
  write('log.csv', LOG);
  expect(run('edit log.csv -o out.csv --split --levels 1'.split(' ')).status).toBe(0);
  const lines = String(read('out.csv')).split('\n');
  expect(lines[0]).toBe('time (s),a level 1,a lowpass,note,b level 1,b lowpass');
  expect(lines[3]).toMatch(/^0\.2,[^,]+,[^,]+,x2,/);
  const [[a], [high, low]] = await Promise.all(
    ['log.csv', 'out.csv'].map(async (name) => (await readSignals(path(name))).channels),
  );
  expect(
    maxError(
      high.data.map((value, i) => value + low.data[i]),
      a.data,
    ),
  ).toBeLessThan(1e-6);
});

test("a picture's signed parts go to a TIFF whole, and a clamp is announced", async () => {
  const { run, path } = workspace();
  const image = fixture('sources/image.png');
  expect(run(['edit', image, '-o', 'out.png', '--gain', 'lowpass=0']).stderr).toMatch(/left the range 0 to \d+/);
  await editFile(image, path('out.tif'), { split: true, levels: 1 });
  const [[first], [high, low]] = await Promise.all(
    [image, path('out.tif')].map(async (name) => (await readSignals(name)).channels),
  );
  expect(
    maxError(
      high.data.map((value, i) => value + low.data[i]),
      first.data,
    ),
  ).toBeLessThan(0.01);
  await expect(editFile(image, path('parts.png'), { split: true, levels: 1 })).rejects.toThrow(/\.tif/);
});

test.each([
  ['', /give --gain, --keep, --baseline or --split/],
  ['--gain 1', /1=0,2=0.5/],
  ['--gain 0=1', /from 1 to 30/],
  ['--keep 4-3', /range such as 3-4/],
  ['--keep 5 --levels 3', /Level 5 is named.*Raise --levels/],
])('edit %s is refused, and writes nothing', (flags, message) => {
  const { write, run, list } = workspace();
  write('log.csv', LOG);
  expect(run(`edit log.csv -o out.csv ${flags}`.trim().split(' '))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(list()).toEqual(['log.csv']);
});

test('--baseline leaves the peaks of each column, and the times', async () => {
  const { path, run, write, read } = workspace();
  const peak = (i) => 4 * Math.exp(-(((i - 300) / 5) ** 2));
  const rows = Array.from({ length: 600 }, (_, i) => `${i},${(10 - i / 100 + peak(i)).toFixed(4)}\n`);
  const dips = rows.map((row) => row.replace(',', ',-'));
  write('dips.csv', `time,counts\n${dips.join('')}`);
  write('in.csv', `time,counts\n${rows.join('')}`);
  expect(run('edit in.csv -o out.csv --baseline'.split(' ')).stdout).toContain('baseline subtracted');
  const [{ data }] = (await readSignals(path('out.csv'))).channels;
  expect(
    maxError(
      data,
      rows.map((_, i) => peak(i)),
    ),
  ).toBeLessThan(0.08);
  run('edit dips.csv -o flat.csv --baseline --peaks down'.split(' '));
  const [flat] = (await readSignals(path('flat.csv'))).channels;
  expect(
    maxError(
      flat.data.map((value) => -value),
      data,
    ),
  ).toBeLessThan(1e-3);
  expect(String(read('out.csv'))).toMatch(/^time,counts\n0,.*\n1,/);
});
