import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { compareFiles, denoiseFile, denoiseFiles, readSignals, verifyFile, writeSignals } from '../../src/io/index.js';
import { denoiseReport } from '../../src/report/index.js';
import { fixture, sample, workspace } from '../support/cli.js';
import { maxError } from '../support/numbers.js';

const SOURCES = ['audio.wav', 'image.png', 'table.csv', 'array.npy'];

describe('denoiseFile', () => {
  test.each(SOURCES)('writes the bytes that the command writes for %s', async (name) => {
    const { path, run, read } = workspace();
    await denoiseFile(fixture(`sources/${name}`), path(`a-${name}`));
    expect(run(['denoise', fixture(`sources/${name}`), '-o', `b-${name}`]).status).toBe(0);
    expect(read(`a-${name}`).equals(read(`b-${name}`))).toBe(true);
  });

  test('names options where the command names flags', async () => {
    const { path, run } = workspace();
    const { warnings } = await denoiseFile(fixture('sources/audio.wav'), path('out.wav'), { sigma: 5 });
    expect(warnings.join()).toContain('`sigma: 5` removes');
    expect(run(['denoise', fixture('sources/audio.wav'), '-o', 'out.wav', '--sigma', '5']).stderr).toContain(
      'so --sigma 5 removes',
    );
  });

  test('reports progress, and leaves nothing when it is aborted', async () => {
    const { path, list } = workspace();
    const controller = new AbortController();
    const onProgress = (fraction) => fraction > 0 && controller.abort();
    const job = denoiseFile(sample('tabla.wav'), path('out.wav'), {
      sigma: 0.01,
      threads: 1,
      onProgress,
      signal: controller.signal,
    });
    await expect(job).rejects.toMatchObject({ name: 'AbortError' });
    expect(list()).toEqual([]);
  });

  test('keeps an excerpt whose parts add up, for a report with one scale', async () => {
    const { path } = workspace();
    const result = await denoiseFile(sample('speech.wav'), path('out.wav'), {
      sigma: 0.02,
      method: 'wiener',
      excerpt: true,
    });
    const [[before], [after]] = await Promise.all(
      [sample('speech.wav'), path('out.wav')].map(async (name) => (await readSignals(name)).channels),
    );
    expect(maxError(result.change.before[0].data, before.data)).toBe(0);
    expect(maxError(result.change.after[0].data, after.data)).toBeLessThan(1 / 32768);
    const removed = result.change.envelopes[0].removed.series();
    expect(Math.max(...removed.y)).toBeCloseTo(
      before.data.reduce((most, value, i) => Math.max(most, value - after.data[i]), 0),
      4,
    );
    const ticks = denoiseReport(result)
      .figures()
      .slice(0, 2)
      .map(({ svg }) => svg.match(/<g text-anchor="end">.*?<\/g>/)[0]);
    expect(ticks[0]).toBe(ticks[1]);
  });
});

test('denoiseFiles refuses two inputs that may get one name, before any work', async () => {
  const { path, list } = workspace();
  await expect(denoiseFiles([path('x.gif'), path('x.gif.png')], path('out'))).rejects.toThrow(
    /both be written to .*x\.gif\.png/,
  );
  expect(list()).toEqual([]);
});

test('verifyFile and compareFiles return a failure, and where it lies', async () => {
  const { path } = workspace();
  const signals = await readSignals(fixture('sources/image.png'));
  const [height, width] = signals.channels[0].shape;
  signals.channels[1].data[width + 2] ^= 1;
  await writeSignals(path('copy.png'), signals);
  expect(await compareFiles(fixture('sources/image.png'), path('copy.png'))).toMatchObject({
    passed: false,
    maxError: 1,
    maxErrorAt: [1, 2],
    shape: [height, width],
  });
  const { checks } = await verifyFile(path('copy.png'), { banks: ['db2', 'hilbert2'] });
  expect(checks).toMatchObject([
    { transform: 'dwt', passed: true },
    { transform: 'dtcwt', passed: true },
  ]);
});

test('--figures saves each plot as an SVG that stands alone, and as a PNG of it', async () => {
  const { run, path, read, write } = workspace();
  write('<b>.csv', `${Array.from({ length: 64 }, (_, i) => Math.sin(i)).join('\n')}\n`);
  expect(run(['verify', '<b>.csv', '--figures', 'figures']).stderr).toContain('Wrote 2 figures');
  const svg = await sharp(read('figures/02-error.svg')).metadata();
  const png = await sharp(path('figures/02-error.png')).metadata();
  expect([svg.format, png.width, png.height]).toEqual(['svg', 3 * svg.width, 3 * svg.height]);
});

test('a report is written even if nobody reads what is printed', async () => {
  const { start, exists } = workspace();
  const child = start(['shift', '--filters', 'db2', '--levels', '2', '--report', 'r.html'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  child.stdout.destroy();
  await new Promise((done) => child.on('close', done));
  expect(exists('r.html')).toBe(true);
});
