import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { serve } from '../../scripts/serve.js';
import * as dualtree from '../../src/index.js';
import { launchChromium } from '../support/chromium.js';
import { bundled } from '../support/cli.js';
import { maxError, noise } from '../support/numbers.js';
import { KINDS } from '../support/pyramids.js';

const browser = await launchChromium();
const site = await serve({ samples: 'samples', dist: process.env.DUALTREE_BUNDLE });
afterAll(async () => {
  await browser.close();
  site.server.close();
});

const FOR_A_PAGE = { bundle: true, minify: true, write: false, platform: 'browser', globalName: 'dualtree' };

test.each([
  ['{ dwt }', 55_000],
  ['*', 135_000],
])('a bundle of %s is under %d bytes gzipped', async (names, most) => {
  const contents = `export ${names} from './index.js';`;
  const { outputFiles } = await build({ ...FOR_A_PAGE, stdin: { contents, resolveDir: process.env.DUALTREE_BUNDLE } });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(most);
});

test("the main entry bundles with no shim, and gives Node's numbers", async () => {
  const { outputFiles, metafile } = await build({ ...FOR_A_PAGE, entryPoints: [bundled('index.js')], metafile: true });
  expect(Object.keys(metafile.inputs).filter((path) => !path.includes('.cache/dualtree-'))).toEqual([]);

  const compute = ([library, kinds, data]) => {
    const { createPlan, denoise } = library ?? globalThis.dualtree;
    const transforms = kinds.flatMap((kind) =>
      ['float64', 'float32'].flatMap((precision) =>
        [[1260], [35, 36], [9, 10, 14]].flatMap((shape) => {
          const plan = createPlan({ ...kind, precision, shape, levels: 2 });
          const pyramid = plan.forward(data);
          return [...pyramid.highpasses[1][0].data, ...plan.inverse(pyramid).data];
        }),
      ),
    );
    return { transforms, denoised: [...denoise({ data, shape: [35, 36] }, { sigma: 0.3 }).data] };
  };
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const data = [...noise(1260)];
  const [there, here] = [await page.evaluate(compute, [null, KINDS, data]), compute([dualtree, KINDS, data])];
  expect(maxError(there.transforms, here.transforms)).toBe(0);
  expect(maxError(there.denoised, here.denoised)).toBeLessThan(1e-6);
});

async function openSample() {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(`${site.origin}/samples/worklet/index.html`);
  return { page, errors };
}

test('the worklet page plays', async () => {
  const { page, errors } = await openSample();
  await page.getByRole('button', { name: 'Play' }).click();
  await page.getByRole('slider').first().fill('-12');
  expect(await page.locator('output').first().textContent()).toBe('-12 dB');
  await page.getByRole('button', { name: 'Stop' }).click();
  expect(await page.locator('#status').textContent()).toContain(
    `${dualtree.createProcessor({}, () => {}).latency} samples`,
  );
  expect(errors).toEqual([]);
});

test.each(['qshift_b', 'hilbert4'])("the worklet gives Node's samples with %s", async (filters) => {
  const gains = [0, 2, 1, 0.5, 1.5];
  const length = 128 * 160;
  const inputs = [1, 2].map((seed) => [...Float32Array.from(noise(128 * 90, seed))]);
  const { page, errors } = await openSample();
  // As text, which keeps the test runner from rewriting the import.
  await page.evaluate("import('./node.js').then((module) => Object.assign(globalThis, module))");
  const rendered = await page.evaluate(
    async ({ filters, gains, inputs, length }) => {
      const context = new OfflineAudioContext(2, length, 48000);
      const { node } = await globalThis.createEqualiser(context, { channels: 2, filters, gains });
      const buffer = context.createBuffer(2, inputs[0].length, 48000);
      for (const [channel, input] of inputs.entries()) buffer.getChannelData(channel).set(input);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(node).connect(context.destination);
      source.start();
      const result = await context.startRendering();
      return [0, 1].map((channel) => [...result.getChannelData(channel)]);
    },
    { filters, gains, inputs, length },
  );
  for (const [channel, input] of inputs.entries()) {
    const processor = dualtree.createProcessor({ filters, levels: gains.length }, ({ highpasses }) => {
      for (const [level, band] of highpasses.entries()) band.set(band.map((value) => value * gains[level]));
    });
    const expected = new Float32Array(length);
    expected.set(input);
    processor.process(expected, expected);
    expect(Math.max(...expected)).toBeGreaterThan(0.5);
    expect(maxError(rendered[channel], expected)).toBe(0);
  }
  expect(errors).toEqual([]);
});
