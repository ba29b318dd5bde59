/** The workbench with input that is wrong or awkward, by keyboard, and on a phone. */
import { readFileSync, truncateSync } from 'node:fs';
import sharp from 'sharp';
import { afterAll, describe, expect, it } from 'vitest';
import { WORKBENCH_LIMITS } from '../../src/core/workbench-limits.js';
import { decodeSignals } from '../../src/formats/index.js';
import { launchChromium } from '../support/chromium.js';
import { sample } from '../support/cli.js';
import { noise } from '../support/numbers.js';
import { chunk, fmt, riff } from '../support/wav.js';
import { workbench } from '../support/workbench.js';
import { button, choose, field, final, goTo, pick } from '../support/workbench-page.js';

const browser = await launchChromium();
afterAll(() => browser.close());

const VIEWS = ['Open', 'Explore', 'Denoise', 'Filters', 'Take away'];
const SOON = { timeout: 30_000 };

/** Waits for a view's slowest part. */
async function show(page, view) {
  await goTo(page, view);
  if (view === 'Denoise') await final(page);
  if (view === 'Filters') await page.locator('.steps').waitFor();
  if (view === 'Take away') await page.locator('.figures:not(.stale) img').first().waitFor();
}

const ticksOf = async (page) => (await page.locator('.axis .surface span').allTextContents()).map(Number);

describe('opening', () => {
  it('a page from `dualtree view` opens its file at once', async () => {
    const { page, run, visit, path } = await workbench(browser);
    expect(run(['view', 'samples/guitar.wav', '-o', 'guitar.html']).status).toBe(0);
    await visit(path('guitar.html'));
    await field(page, 'Level 1').waitFor();
    await expect.poll(() => page.title(), SOON).toBe('guitar.wav · dualtree');
  });

  it('a file can be chosen, and each test signal opens', async () => {
    const { page } = await workbench(browser);
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Choose a file').click()]);
    await chooser.setFiles(sample('brick.png'));
    await page.locator('.file-name').getByText('512 × 512').waitFor();
    for (const name of ['chimes.wav', 'zone-plate.png', 'doppler.csv']) {
      await goTo(page, 'Open');
      await button(page, name).click();
      await expect.poll(() => page.title(), SOON).toBe(`${name} · dualtree`);
    }
  });

  it('a JPEG opens through the browser, and the page says that the command may differ', async () => {
    const bench = await workbench(browser);
    await sharp(sample('chelsea.png')).toFile(bench.path('cat.jpg'));
    await bench.open('cat.jpg');
    const { name, bytes } = await bench.save('Denoised', []);
    await bench.page.getByText('The command has another decoder').waitFor();
    expect([name, (await decodeSignals(bytes)).channels[2].shape]).toEqual(['cat-denoised.png', [300, 451]]);
  });

  it("bad input gets the library's message, and the file before it stays open", async () => {
    const bench = await workbench(browser);
    await bench.open('ecg.csv');
    for (const [name, content] of [
      ['empty.wav', ''],
      ['cut.png', readFileSync(sample('camera.png')).subarray(0, 5000)],
      ['cut.wav', readFileSync(sample('speech.wav')).subarray(0, 30)],
      ['words.csv', 'nothing\nbut\nwords\n'],
    ]) {
      bench.write(name, content);
      await bench.drop(name);
      await bench.page.getByRole('heading', { name }).waitFor();
      const { message } = await decodeSignals(bench.read(name)).catch((error) => error);
      const shown = await bench.page.getByRole('alert').textContent();
      // Further on, a message may name an option, and the page its control.
      expect(shown.toLowerCase()).toContain(message.split('`')[0].toLowerCase());
    }
    expect((await bench.save('Coefficients')).name).toBe('ecg-coefficients.npz');
  });

  it('a table with empty cells is refused until they are bridged, which the command then says too', async () => {
    const bench = await workbench(browser);
    const rows = Array.from(noise(200), (value, i) => `${i / 100},${i === 50 ? '' : value.toFixed(3)}\n`);
    bench.write('gaps.csv', `time,volts\n${rows.join('')}`);
    await bench.drop('gaps.csv');
    expect(await bench.page.getByRole('alert').textContent()).toContain('Empty cells: bridge');
    await choose(bench.page, 'Empty cells', 'bridge');
    const { command, bytes } = await bench.save('Denoised');
    expect(command).toContain('--gaps bridge');
    expect(String(bytes).split('\n')[51]).toBe('0.5,');
  });

  it('a file past the stated size is refused, with the command to use', async () => {
    const bench = await workbench(browser);
    await bench.page.getByText(`up to ${WORKBENCH_LIMITS.bytes / 1e6} MB`).waitFor();
    truncateSync(bench.write('long talk.wav', ''), WORKBENCH_LIMITS.bytes + 1);
    await bench.drop('long talk.wav');
    expect(await bench.page.getByRole('alert').locator('code').textContent()).toBe(
      "dualtree denoise 'long talk.wav' -o 'long talk-denoised.wav'",
    );
  });

  it('a bad filter file and a design that cannot be had leave the bank as it was', async () => {
    const { page, ...bench } = await workbench(browser);
    bench.write('bank.json', '{ "taps": ');
    await bench.drop('bank.json');
    expect(await page.getByRole('alert').textContent()).toMatch(/bank\.json: .*JSON/);
    await goTo(page, 'Filters');
    await field(page, 'Taps').fill('7');
    await button(page, 'Design and use').click();
    expect(await page.getByRole('alert').textContent()).toMatch(/taps.*even/i);
    expect(await page.locator('.bank-facts h2').textContent()).toBe('qshift_b');
  });
});

it('markup in a file name and a column name stays text, in the page and in the shell', async () => {
  const bench = await workbench(browser);
  const { page } = bench;
  const [name, column] = ["-<img id=made src=x> it's $HOME.csv", '<b id=made>volts</b>'];
  bench.write(name, `${column},other\n${Array.from(noise(300), (value) => `${value},${-value}\n`).join('')}`);
  await bench.open(name);
  for (const view of VIEWS) {
    await show(page, view);
    expect(await page.locator('#made').count()).toBe(0);
    if (VIEWS.indexOf(view) < 3) expect(await page.locator('main').textContent()).toContain(column);
  }
  await pick(page, 'Figures of', 'Levels');
  const figure = page.locator('.figures:not(.stale) .figure').first();
  const svg = String((await bench.downloadBy(() => figure.getByText('SVG').click())).bytes);
  expect(svg).toContain('id=made');
  expect(svg).not.toMatch(/<(b|img) /);
  expect(String((await bench.save('Denoised')).bytes)).toContain(column);
});

it('long work shows its progress, can be cancelled, and can be taken up again', async () => {
  const bench = await workbench(browser);
  const { page } = bench;
  const samples = Int16Array.from(noise(2 ** 22), (value) => 3000 * value);
  bench.write('long.wav', riff(fmt({ rate: 44_100 }), chunk('data', Buffer.from(samples.buffer))));
  await bench.open('long.wav');
  await goTo(page, 'Denoise');
  // From within the page, since the work might end before a click from outside arrived.
  await page.waitForFunction(() => {
    const cancel = document.querySelector('progress[aria-label="Denoising"][value] + button');
    cancel?.click();
    return cancel;
  });
  await button(page, 'Finish').waitFor();
  expect(await page.getByRole('progressbar').count()).toBe(0);
  expect(await page.getByRole('status').textContent()).toBe('Preview');
  await button(page, 'Finish').click();
  await final(page);
  await bench.save('Denoised', ['Command line']);
});

it('a keyboard alone opens a signal, zooms, plays, sets a gain and saves', async () => {
  const { page, downloadBy } = await workbench(browser);
  const { keyboard } = page;
  const tabTo = async (target) => {
    await target.waitFor();
    for (let tabs = 0; !(await target.evaluate((element) => element === document.activeElement)); tabs++) {
      expect(tabs).toBeLessThan(60);
      await keyboard.press('Tab');
    }
  };
  await tabTo(button(page, 'chimes.wav'));
  await keyboard.press('Enter');
  await tabTo(page.getByRole('application'));
  const all = await ticksOf(page);
  for (const key of ['+', '+', 'ArrowRight']) await keyboard.press(key);
  const zoomed = await ticksOf(page);
  expect([zoomed[0] > 2, zoomed.at(-1) < 3.4]).toEqual([true, true]);
  await keyboard.press('0');
  expect(await ticksOf(page)).toEqual(all);
  await keyboard.press('Space');
  await button(page, 'Pause').waitFor();
  await tabTo(field(page, 'Level 2'));
  await keyboard.press('ArrowLeft');
  await tabTo(button(page, 'Take away'));
  await keyboard.press('Enter');
  const offer = page.getByRole('region', { name: 'Edited' });
  expect(await offer.locator('pre').textContent()).toContain('--gain 2=0.95');
  await tabTo(offer.getByRole('button', { name: 'Save .wav' }));
  expect((await downloadBy(() => keyboard.press('Enter'))).name).toBe('chimes-edited.wav');
});

it('the sound goes on from the same place when another track is chosen', async () => {
  const bench = await workbench(browser);
  const { page } = bench;
  await bench.open('speech.wav');
  await show(page, 'Denoise');
  await page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    window.played = [];
    AudioBufferSourceNode.prototype.start = function (time) {
      window.played.push([...this.buffer.getChannelData(0).subarray(0, 32)]);
      start.call(this, time);
    };
  });
  const { data } = (await decodeSignals(bench.read('speech.wav'))).channels[0];
  /** Where each piece that was played lies in the original, or -1. */
  const places = async () =>
    (await page.evaluate(() => window.played)).map((piece) =>
      data.findIndex((_, at) => piece.every((value, i) => value === data[at + i])),
    );
  const { width } = await page.locator('.lanes .surface').first().boundingBox();
  await page
    .locator('.lanes .surface')
    .first()
    .click({ position: { x: 0.2 * width, y: 20 } });
  await button(page, 'Play').click();
  await page.waitForFunction(() => window.played.length > 0);
  await pick(page, 'Listen to', 'Before');
  await expect.poll(async () => (await places()).some((at) => at >= 0), SOON).toBe(true);
  const heard = await places();
  const first = heard.findIndex((at) => at >= 0);
  expect(first).toBeGreaterThan(0);
  // Each piece lasts a quarter of a second, at 16 kHz.
  expect(heard[first] - 0.2 * data.length).toBeGreaterThan(0);
  expect(heard[first] - 0.2 * data.length).toBeLessThan(4000 * (first + 1));
});

it.each([
  ['tabla.wav', 'light'],
  ['camera.png', 'dark'],
])('every view of %s fits a phone, in %s', async (name, colorScheme) => {
  const bench = await workbench(browser, { viewport: { width: 360, height: 720 }, hasTouch: true, colorScheme });
  await bench.open(name);
  for (const view of VIEWS) {
    await show(bench.page, view);
    const { cutOff, red } = await bench.page.evaluate(() => ({
      // The wipe's slider is wider than its picture by half a handle, which the picture clips.
      cutOff: [...document.querySelectorAll('button, select, input:not(.wipe input), canvas, pre, .picture')]
        .filter((element) => element.getBoundingClientRect().right > innerWidth)
        .map((element) => element.outerHTML.slice(0, 80)),
      red: Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)),
    }));
    expect(cutOff, view).toEqual([]);
    expect(red < 128).toBe(colorScheme === 'dark');
  }
});
