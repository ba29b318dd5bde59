import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { afterAll, expect, test } from 'vitest';
import { serve } from '../../scripts/serve.js';
import { dtcwt } from '../../src/index.js';
import { readCoefficients, readSignals } from '../../src/io/index.js';
import { forwardReport } from '../../src/report/index.js';
import { launchChromium } from '../support/chromium.js';
import { sample, workspace } from '../support/cli.js';

const browser = await launchChromium();
const site = await serve({ samples: 'samples', dist: process.env.DUALTREE_BUNDLE });
afterAll(async () => {
  await browser.close();
  site.server.close();
});

/** A page with the built entries as `globalThis.dualtree`. */
async function openPage() {
  const page = await browser.newPage();
  await page.goto(`${site.origin}/samples/worklet/index.html`);
  const entries = ['index', 'formats', 'report'].map((name) => `await import('/dist/${name}.js')`);
  await page.evaluate(`(async () => { globalThis.dualtree = Object.assign({}, ${entries}); })()`);
  return page;
}

function png16() {
  const data = Buffer.from(Uint16Array.from({ length: 40 * 30 }, (_, i) => 257 + 53 * i).buffer);
  return PNG.sync.write(
    { width: 40, height: 30, data },
    { bitDepth: 16, colorType: 0, inputColorType: 0, inputHasAlpha: false },
  );
}

test.each([
  ['a WAV', () => readFileSync(sample('speech.wav')), '16-bit PCM WAV'],
  ['a CSV', () => readFileSync(sample('ecg.csv')), 'table'],
  ['a 16-bit PNG', png16, '16-bit PNG'],
])('a page decodes %s, transforms it, stores the pyramid and shows the report', async (_, bytesOf, kind) => {
  const { write } = workspace();
  const page = await openPage();
  const there = await page.evaluate(async (base64) => {
    const { decodeSignals, dtcwt, encodeCoefficients, forwardReport } = globalThis.dualtree;
    const { channels, source } = await decodeSignals(Uint8Array.from(atob(base64), (mark) => mark.charCodeAt(0)));
    const pyramids = channels.map((channel) => dtcwt(channel, { levels: 2 }));
    const report = forwardReport({ channels, source, pyramids });
    const stored = await encodeCoefficients(pyramids[0]);
    return {
      text: report.text,
      html: report.html(),
      stored: btoa(Array.from(stored, (byte) => String.fromCharCode(byte)).join('')),
    };
  }, bytesOf().toString('base64'));

  const { channels, source } = await readSignals(write('input', bytesOf()));
  const pyramids = channels.map((channel) => dtcwt(channel, { levels: 2 }));
  expect(there.text).toBe(forwardReport({ channels, source, pyramids }).text);
  const [stored] = (await readCoefficients(write('stored.npz', Buffer.from(there.stored, 'base64')))).pyramids;
  expect(stored.lowpass).toEqual(pyramids[0].lowpass);
  await page.setContent(there.html);
  expect(await page.locator('.lead').innerText()).toContain(kind);
  expect(await page.locator('.plot, .picture').count()).toBeGreaterThan(1);
  await page.close();
});

test("denoiseImage takes a canvas's pixels, and gives what a canvas takes", async () => {
  const page = await openPage();
  const [before, after] = await page.evaluate(() => {
    const { addNoise, denoiseImage } = globalThis.dualtree;
    const context = new OffscreenCanvas(48, 40).getContext('2d');
    const colour = [200, 90, 40, 255];
    const noisy = addNoise(
      Array.from({ length: 4 * 48 * 40 }, (_, i) => colour[i % 4]),
      10,
    ).data;
    const image = new ImageData(
      Uint8ClampedArray.from(noisy, (value, i) => (i % 4 === 3 ? 255 : value)),
      48,
      40,
    );
    context.putImageData(denoiseImage(image), 0, 0);
    const errorOf = ({ data }) =>
      Math.sqrt(data.reduce((sum, value, i) => sum + (value - colour[i % 4]) ** 2, 0) / data.length);
    return [errorOf(image), errorOf(context.getImageData(0, 0, 48, 40))];
  });
  expect(after).toBeLessThan(before / 4);
  await page.close();
});
