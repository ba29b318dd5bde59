/** Each view in turn: drop a file, change a setting, save. `save` holds the file to that of the command that is shown. */
import { afterAll, describe, expect, it } from 'vitest';
import { getFilters } from '../../src/index.js';
import { writeSignals } from '../../src/io/index.js';
import { DESIGN_METHODS } from '../../src/workbench/model/designs.js';
import { launchChromium } from '../support/chromium.js';
import { pngPixels } from '../support/formats.js';
import { noiseOf } from '../support/pyramids.js';
import { workbench } from '../support/workbench.js';
import { button, choose, field, final, goTo, pick, type } from '../support/workbench-page.js';

const browser = await launchChromium();
afterAll(() => browser.close());

const COMMAND = ['Command line'];

const writeArray = (path, shape) =>
  writeSignals(path, {
    channels: [{ name: 'x', ...noiseOf(shape) }],
    source: { kind: 'array', format: 'npy', dtype: '<f8' },
  });

describe('Explore', () => {
  it('scales the levels of stereo audio, and splits them', async () => {
    const bench = await workbench(browser);
    const { page } = bench;
    await bench.open('tabla.wav');
    await choose(page, 'Levels', '4');
    await field(page, 'Include level 1').uncheck();
    await field(page, 'Level 3').fill('0.5');
    await final(page);
    const { command, bytes } = await bench.save('Edited');
    expect(command).toBe('dualtree edit tabla.wav -o tabla-edited.wav --gain 1=0,3=0.5 --levels 4');
    expect(bytes.equals(bench.read('tabla.wav'))).toBe(false);
    await bench.save('Levels', COMMAND);
    await bench.save('Coefficients');
  });

  it('sharpens a colour picture with another transform', async () => {
    const bench = await workbench(browser);
    const { page } = bench;
    await bench.open('chelsea.png');
    expect(await page.locator('.direction-row').first().locator('canvas').count()).toBe(6);
    await choose(page, 'Transform', 'DWT');
    await choose(page, 'Bank', 'sym8');
    await field(page, 'Level 2').fill('1.5');
    expect(await page.locator('.direction-row').first().locator('canvas').count()).toBe(3);
    expect((await bench.save('Edited')).command).toContain('--gain 2=1.5 --transform dwt --filters sym8');
    await bench.save('Levels', COMMAND);
  });

  it('subtracts the baseline of a table', async () => {
    const bench = await workbench(browser);
    await bench.open('ecg.csv');
    await field(bench.page, 'Subtract baseline').check();
    expect((await bench.save('Edited')).command).toContain('--baseline');
  });

  it.each([[[700]], [[40, 52]], [[3, 600]], [[4, 40, 52]], [[40, 52, 3]]])('takes an array of %j', async (shape) => {
    const bench = await workbench(browser);
    await writeArray(bench.path('x.npy'), shape);
    await bench.open('x.npy');
    await goTo(bench.page, 'Explore');
    await field(bench.page, 'Level 1').fill('0.25');
    await final(bench.page);
    for (const title of ['Edited', 'Denoised', 'Coefficients']) await bench.save(title, COMMAND);
  });
});

describe('Denoise', () => {
  it('takes the noise from a stretch that is chosen with the mouse', async () => {
    const bench = await workbench(browser);
    const { page } = bench;
    await bench.open('speech.wav');
    await goTo(page, 'Denoise');
    await field(page, 'Strength').fill('1.5');
    await choose(page, 'Noise', 'From a stretch');
    await field(page, 'From').waitFor();
    const { x, y, width } = await page.locator('.lanes .surface').first().boundingBox();
    await page.mouse.move(x + 0.1 * width, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 0.2 * width, y + 20, { steps: 3 });
    await page.mouse.up();
    await final(page);
    const { command } = await bench.save('Denoised');
    const [from, to] = /--strength 1.5 --noise ([\d.]+)-([\d.]+)$/.exec(command).slice(1).map(Number);
    // The recording lasts 7.1 s.
    expect(from).toBeCloseTo(0.71, 1);
    expect(to).toBeCloseTo(1.42, 1);
  });

  it('wipes between a picture and the very pixels that are saved', async () => {
    const bench = await workbench(browser);
    const { page } = bench;
    await bench.open('camera.png');
    await goTo(page, 'Denoise');
    await choose(page, 'Method', 'bivariate');
    await choose(page, 'Noise', 'Given sigma');
    await type(page, 'Sigma', '20');
    await final(page);
    await page.locator('.picture[data-pending="0"]').waitFor();
    await field(page, 'Wipe between before and after').fill('30');
    const layers = await page.$$eval('.picture canvas', (canvases) =>
      canvases.map((canvas) => {
        const [left, top] = [canvas.width, canvas.height].map((side) => Math.round(side / 2 - 256));
        const { data } = canvas.getContext('2d').getImageData(left, top + 300, 512, 1);
        return { clip: canvas.style.clipPath, row: [...data] };
      }),
    );
    const { bytes, command } = await bench.save('Denoised');
    expect(command).toContain('--method bivariate --sigma 20');
    const rowOf = (png) => pngPixels(png).data.slice(4 * 512 * 300, 4 * 512 * 301);
    expect(layers).toEqual([
      { clip: 'inset(0px 70% 0px 0px)', row: rowOf(bench.read('camera.png')) },
      { clip: 'inset(0px 0px 0px 30%)', row: rowOf(bytes) },
    ]);
  });

  it('denoises a colour picture by default', async () => {
    const bench = await workbench(browser);
    await bench.open('chelsea.png');
    expect((await bench.save('Denoised', COMMAND)).command).toBe(
      'dualtree denoise chelsea.png -o chelsea-denoised.png',
    );
  });

  it('denoises a table, and says what it found', async () => {
    const bench = await workbench(browser);
    const { page } = bench;
    await bench.open('ecg.csv');
    await goTo(page, 'Denoise');
    await choose(page, 'Mains hum', 'Keep');
    await field(page, 'Remove spikes').check();
    await final(page);
    const shown = Number(await page.locator('.found dd').first().textContent());
    const { command } = await bench.save('Denoised');
    expect(command).toContain('--mains keep --spikes remove');
    expect(shown / bench.json(command.split(' ').slice(1)).sigma).toBeCloseTo(1, 2);
  });
});

describe('Filters', () => {
  it.each(Object.entries(DESIGN_METHODS))('designs by %s, and uses the bank at once', async (method, { title }) => {
    const bench = await workbench(browser);
    const { page } = bench;
    await bench.open('ecg.csv');
    await field(page, 'Level 1').fill('0');
    await goTo(page, 'Filters');
    await choose(page, 'Design method', title);
    await button(page, 'Design and use').click();
    await page.getByRole('heading', { name: method }).waitFor();
    await page.locator('.found:not(.stale)').getByText('passed').waitFor();
    await page.locator('.sheet:not(.stale) .charts canvas').first().waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
    await bench.save('Filter file');
    expect((await bench.save('Edited')).command).toMatch(new RegExp(`^dualtree design ${method} .*\\n.* --filters `));
  });

  it('takes a bank of the catalog, and a filter file', async () => {
    const bench = await workbench(browser);
    const { page } = bench;
    await bench.open('ecg.csv');
    await goTo(page, 'Filters');
    await choose(page, 'Bank', 'hilbert4');
    await bench.save('Filter file');
    bench.write('my bank.json', JSON.stringify(getFilters('qshift_c')));
    await bench.drop('my bank.json');
    await page.getByRole('heading', { name: 'my bank.json' }).waitFor();
    expect((await bench.save('Coefficients')).command).toContain("--filters 'my bank.json'");
  });
});

describe('Take away', () => {
  it.each(['Denoising', 'Levels', 'Scalogram', 'Bank'])('saves a figure of %s as SVG and as PNG', async (subject) => {
    const bench = await workbench(browser);
    const { page } = bench;
    await bench.open('ecg.csv');
    await goTo(page, 'Take away');
    await pick(page, 'Figures of', subject);
    const figure = page.locator('.figures:not(.stale) .figure').first();
    const svg = await bench.downloadBy(() => figure.getByText('SVG').click());
    const png = await bench.downloadBy(() => figure.getByText('PNG').click());
    const { width, data } = pngPixels(png.bytes);
    expect(png.name).toBe(svg.name.replace(/svg$/, 'png'));
    expect(width).toBe(3 * Number(/^<svg[^>]* width="(\d+)"/.exec(String(svg.bytes))[1]));
    expect(new Set(data).size).toBeGreaterThan(50);
  });
});
