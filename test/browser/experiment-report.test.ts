import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { PICTURE_SIDE } from '../../src/measure/change.js';
import { launchChromium } from '../support/chromium.js';
import { sample, workspace } from '../support/cli.js';

const browser = await launchChromium();
afterAll(() => browser.close());

test("an experiment's report stands alone, with pictures that show and sounds that play", async () => {
  const { run, write, path } = workspace();
  const picture = '<script>.png';
  write(picture, readFileSync(sample('chelsea.png')));
  const inputs = [picture, ...['camera.png', 'tabla.wav', 'ecg.csv'].map(sample)];
  expect(run(['experiment', ...inputs, '--method', 'bayes,two-pass', '--report', 'report.html']).status).toBe(0);

  const url = pathToFileURL(path('report.html')).href;
  const page = await browser.newPage();
  const complaints = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('request', (request) => /^(data|file):/.test(request.url()) || complaints.push(request.url()));
  await page.goto(url);

  const text = await page.locator('body').innerText();
  for (const words of [picture, 'mean of 2 images', 'mean of 2 signals', 'Residual']) expect(text).toContain(words);
  expect(text).not.toMatch(/NaN|Infinity|undefined/);
  expect(await page.locator('script').count()).toBe(0);
  // Two curves for each of four files and two means, and four views of the table's signal.
  expect(await page.locator('.plot').count()).toBe(16);
  expect(await page.evaluate(() => [...document.images].map((image) => image.naturalWidth))).toEqual(
    Array(8).fill(PICTURE_SIDE),
  );
  const durations = await page.evaluate(() =>
    Promise.all(
      [...document.querySelectorAll('audio')].map(
        (audio) =>
          new Promise((resolve, reject) => {
            Object.assign(audio, {
              preload: 'metadata',
              onloadedmetadata: () => resolve(audio.duration),
              onerror: reject,
            });
            audio.load();
          }),
      ),
    ),
  );
  expect(durations).toEqual(Array(4).fill(expect.closeTo(100_001 / 44_100, 2)));
  await page.setViewportSize({ width: 360, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  expect(complaints).toEqual([]);
});
