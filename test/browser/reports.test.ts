import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { getFilters } from '../../src/index.js';
import { writeSignals } from '../../src/io/index.js';
import { launchChromium } from '../support/chromium.js';
import { sample, workspace } from '../support/cli.js';
import { noise } from '../support/numbers.js';
import { noiseOf } from '../support/pyramids.js';

const NAME = '<script>';
const COLUMN = '<script>alert(1)</script>';

const REPORTS = [
  ['forward', `${NAME}.wav`],
  ['forward', `${NAME}.png`],
  ['forward', `${NAME}.csv`, '--transform', 'dwt'],
  ['forward', `${NAME}.npy`],
  ['forward', `${NAME}.npy`, '--axes', '2,0', '--transform', 'swt'],
  ['forward', `${NAME}.npy`, '--axes', '1'],
  ['denoise', `${NAME}.csv`, '-o', 'out.csv'],
  ['denoise', `${NAME}.wav`, '-o', 'out.wav'],
  ['denoise', `${NAME}.png`, '-o', 'out.png'],
  ['verify', `${NAME}.wav`],
  ['verify', `${NAME}.png`, `${NAME}.png`],
  ['verify', `${NAME}.csv`],
  ['verify', `${NAME}.wav`, '--filters', `${NAME}.json,hilbert4,db2`],
  ['shift', '--filters', `${NAME}.json,db4`],
  ['shift', `${NAME}.csv`],
  ['shift', `${NAME}.png`, '--levels', '2'],
  ['filters', `${NAME}.json`],
  ['filters', 'hilbert4'],
  ['filters'],
  ['design', 'wss-equiripple', '--order', '6', '--moments', '2', '--passband', '0.42'],
  ['design', 'near-symmetric', '--taps', '10', '--moments', '3', '--delay', '4.5', '--all'],
];

const browser = await launchChromium();
afterAll(() => browser.close());

async function makeReport(command) {
  const { run, write, path } = workspace();
  write(`${NAME}.wav`, readFileSync(sample('speech.wav')));
  write(`${NAME}.png`, readFileSync(sample('chelsea.png')));
  write(`${NAME}.csv`, `${COLUMN},quiet\n${[...noise(300)].map((value) => `${value},0\n`).join('')}`);
  write(`${NAME}.json`, JSON.stringify({ ...getFilters('qshift_b'), design: { method: NAME } }));
  const source = { kind: 'array', format: 'npy', dtype: '<f8' };
  await writeSignals(path(`${NAME}.npy`), { channels: [{ name: 'x', ...noiseOf([16, 20, 24]) }], source });
  expect(run([...command, '--report', 'report.html']).status).toBe(0);
  return pathToFileURL(path('report.html')).href;
}

/** Runs in the page. Lists the lettering of plots that is too small, leaves the page, or overlaps other lettering. */
function layoutFaults() {
  const width = document.documentElement.clientWidth;
  const faults = document.documentElement.scrollWidth > width ? ['the page scrolls sideways'] : [];
  for (const plot of document.querySelectorAll('.plot')) {
    const texts = [...plot.querySelectorAll('text')]
      .map((text) => ({ words: text.textContent, box: text.getBoundingClientRect() }))
      .filter(({ box }) => box.width > 0);
    if ([...plot.querySelectorAll('text.label')].filter((label) => label.textContent).length < 2)
      faults.push('no axis label');
    for (const [i, { words, box }] of texts.entries()) {
      if (box.height < 11 || box.left < 0 || box.right > width) faults.push(`${words} cannot be read`);
      for (const other of texts.slice(0, i)) {
        const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
        const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
        if (across > 0 && down > 2) faults.push(`${words} overlaps ${other.words}`);
      }
    }
  }
  return faults;
}

it.each(REPORTS.map((command) => [command.join(' '), command]))('%s opens cleanly', async (line, command) => {
  const url = await makeReport(command);
  const page = await browser.newPage();
  const complaints = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on(
    'request',
    (request) => request.url() === url || request.url().startsWith('data:') || complaints.push(request.url()),
  );
  await page.goto(url);

  expect(await page.locator('script').count()).toBe(0);
  expect(await page.locator('.plot, .picture').count()).toBeGreaterThan(0);
  expect(await page.evaluate(() => [...document.images].every((image) => image.naturalWidth > 0))).toBe(true);
  const text = await page.locator('body').innerText();
  expect(text).not.toMatch(/NaN|Infinity|undefined/);
  if (line.includes(NAME)) expect(text).toContain(line.includes('.csv') ? COLUMN : NAME);
  for (const [width, media] of [
    [1280, 'screen'],
    [700, 'screen'],
    [360, 'screen'],
    [688, 'print'],
  ]) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ media });
    expect(await page.evaluate(layoutFaults), `${width} px, ${media}`).toEqual([]);
  }
  expect(complaints).toEqual([]);
  await page.close();
});

it('the energy table fits beside the picture in a window of 900 pixels', async () => {
  const page = await browser.newPage({ viewport: { width: 900, height: 700 } });
  await page.goto(await makeReport(['forward', `${NAME}.png`]));
  expect(await page.$eval('.grid .scroll', (box) => box.scrollWidth - box.clientWidth)).toBe(0);
  await page.close();
});
