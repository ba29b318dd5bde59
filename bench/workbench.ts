/**
 * How soon the workbench answers a slider on large files, and the longest task on the page's own thread, from the drop
 * of the file to its saving. It needs Chromium and `npm run build`. Exits 1 if a target is missed.
 */
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { addNoise } from '../src/index.js';
import { readSignals, writeSignals } from '../src/io/index.js';
import { launchChromium } from '../test/support/chromium.js';
import { button, drop, field, goTo } from '../test/support/workbench-page.js';

const PAGE = 'dist/workbench.html';
const TARGETS = { previewMs: 200, taskMs: 100, bytes: 1e6 };
const VIEWPORT = { width: 1440, height: 900 };
/** Where a slider is moved to, in turn. */
const VALUES = [0.3, 1.5, 0.6, 1.3, 1.7];
const SLIDER_STEP = 0.05;
/** Five halvings of five minutes leave about ten seconds. */
const ZOOMS = 5;

async function makePhotograph(path: string): Promise<void> {
  const raw = { width: 4000, height: 3000, channels: 3 } as const;
  const clean = await sharp('samples/chelsea.png').resize(raw.width, raw.height).removeAlpha().raw().toBuffer();
  const noisy = new Uint8ClampedArray(addNoise(new Float32Array(clean), 10).data);
  await sharp(noisy, { raw }).png({ compressionLevel: 1 }).toFile(path);
}

async function makeRecording(path: string): Promise<void> {
  const { channels, source } = await readSignals('samples/tabla.wav');
  const length = 300 * (source.rate as number);
  const looped = channels.map(({ name, data }, seed) => {
    const long = new Float32Array(length).map((_, i) => 0.8 * data[i % data.length]);
    return { name, ...addNoise(long, 0.005, seed) };
  });
  await writeSignals(path, { channels: looped, source });
}

/** Runs in the page: the milliseconds from a slider's move to the first frame that shows it. */
const MOVE = `(slider, value) => new Promise((resolve) => {
  const stage = document.querySelector('[data-pending]');
  const start = performance.now();
  const observer = new MutationObserver(() => {
    if (stage.dataset.pending === undefined) return;
    observer.disconnect();
    requestAnimationFrame(() => resolve(performance.now() - start));
  });
  observer.observe(stage, { attributeFilter: ['data-pending'] });
  slider.value = value;
  slider.dispatchEvent(new Event('input', { bubbles: true }));
})`;

const WATCH = `window.longest = 0;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) window.longest = Math.max(window.longest, duration);
  }).observe({ type: 'longtask' });`;

const settled = (page: Page): Promise<void> => page.locator('[data-pending="0"]').waitFor();
const misses: string[] = [];
/** Each drag ends a step further on than the last, or the page would still have its result. */
let drags = 0;

function summary(times: number[]): string {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  return `${sorted[sorted.length >> 1]} (${sorted[0]} to ${sorted.at(-1)})`;
}

/** As in a drag, each move follows the first answer to the one before. After the last, the rest of the view is awaited. */
async function slide(page: Page, name: string, label: string, inView: string): Promise<void> {
  await settled(page);
  const id = await field(page, label).getAttribute('id');
  const firsts: number[] = [];
  const offset = SLIDER_STEP * drags++;
  for (const value of VALUES)
    firsts.push(await page.evaluate(`(${MOVE})(document.getElementById('${id}'), '${(value + offset).toFixed(2)}')`));
  const start = performance.now() - firsts[firsts.length - 1];
  await page.waitForFunction(() => document.querySelector('[data-pending="0"]') !== null);
  console.log(`| ${name} | ${label} | ${inView} | ${summary(firsts)} | ${Math.round(performance.now() - start)} |`);
  if (Math.max(...firsts) >= TARGETS.previewMs) misses.push(`the preview of ${label} for ${name}, ${inView}`);
}

async function photograph(page: Page, name: string): Promise<void> {
  await slide(page, name, 'Level 3', 'all');
  await goTo(page, 'Denoise');
  await slide(page, name, 'Strength', 'the middle at full size');
}

async function recording(page: Page, name: string): Promise<void> {
  await page.locator('.share').first().waitFor();
  for (const [view, label] of [
    ['Explore', 'Level 3'],
    ['Denoise', 'Strength'],
  ]) {
    await goTo(page, view);
    for (let i = 0; i < ZOOMS; i++) await button(page, 'Zoom in').click();
    await slide(page, name, label, '9 s');
    await button(page, 'Fit').click();
    await slide(page, name, label, 'all');
  }
}

const CASES = [
  { name: '12 megapixels, colour', file: 'photograph.png', make: makePhotograph, use: photograph },
  { name: '5 minutes, stereo', file: 'recording.wav', make: makeRecording, use: recording },
];

const folder = mkdtempSync(join(tmpdir(), 'dualtree-bench-'));
const browser = await launchChromium();
try {
  console.log(`Chromium ${browser.version()}, headless, ${VIEWPORT.width} x ${VIEWPORT.height}.`);
  console.log(`Milliseconds. The first preview is the median and range of ${VALUES.length} moves.\n`);
  console.log('| file | slider | in view | first preview | all that is in view |\n|---|---|---|---|---|');
  const rows: string[] = [];
  for (const { name, file, make, use } of CASES) {
    await make(join(folder, file));
    const page = await browser.newPage({ viewport: VIEWPORT });
    page.setDefaultTimeout(600_000);
    await page.addInitScript(WATCH);
    await page.goto(pathToFileURL(PAGE).href);
    await button(page, 'Choose a file').waitFor();
    const start = performance.now();
    await drop(page, join(folder, file));
    await settled(page);
    const seconds = (performance.now() - start) / 1000;
    await use(page, name);
    await goTo(page, 'Take away');
    const save = page.getByRole('region', { name: 'Denoised' }).getByRole('button', { name: /^Save/ });
    await Promise.all([page.waitForEvent('download'), save.click()]);
    const longest: number = await page.evaluate('window.longest');
    // The browser reports no task under 50 ms.
    rows.push(`| ${name} | ${seconds.toFixed(1)} s | ${longest ? `${longest} ms` : 'under 50 ms'} |`);
    if (longest >= TARGETS.taskMs) misses.push(`the longest task for ${name}`);
    await page.close();
  }
  console.log(['\n| file | drop to first view | longest task |', '|---|---|---|', ...rows].join('\n'));
} finally {
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
}

const { size } = statSync(PAGE);
console.log(`\nThe page without samples: ${Math.round(size / 1000)} kB.`);
if (size >= TARGETS.bytes) misses.push("the page's size");
for (const miss of misses) console.error(`Missed: ${miss}.`);
process.exitCode = misses.length > 0 ? 1 : 0;
