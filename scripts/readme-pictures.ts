/** Redraws docs/images from real reports and the workbench. It needs Chromium and a build: `npx tsx scripts/readme-pictures.ts`. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { launchChromium } from '../test/support/chromium.js';
import { button, choose, drop, field, final } from '../test/support/workbench-page.js';

const PICTURES = [
  { file: 'shifted-step.png', command: ['shift'], shown: 'section:last-of-type .grid' },
  {
    file: 'directions.png',
    command: ['forward', 'samples/camera.png', '--levels', '3'],
    shown: 'section:last-of-type',
  },
];
const BORDER = 24;

async function drawWorkbench(page: Page, path: string): Promise<void> {
  await page.setViewportSize({ width: 1200, height: 730 });
  await page.goto(pathToFileURL('dist/workbench.html').href);
  await button(page, 'Choose a file').waitFor();
  await drop(page, resolve('samples/tabla.wav'));
  await choose(page, 'Levels', '6');
  await field(page, 'Level 3').fill('2');
  await field(page, 'Lowpass').fill('0.5');
  await field(page, 'Lowpass').blur();
  await final(page);
  await page.locator('.share').nth(6).waitFor();
  await sharp(await page.screenshot())
    .png({ palette: true, dither: 0 })
    .toFile(path);
  console.log(path);
}

const folder = mkdtempSync(join(tmpdir(), 'dualtree-pictures-'));
const browser = await launchChromium();
try {
  mkdirSync('docs/images', { recursive: true });
  const page = await browser.newPage({ viewport: { width: 1100, height: 900 }, deviceScaleFactor: 1.5 });
  for (const { file, command, shown } of PICTURES) {
    const report = join(folder, 'report.html');
    execFileSync(process.execPath, ['--import', 'tsx', 'src/cli/main.ts', ...command, '--report', report], {
      stdio: 'pipe',
    });
    await page.goto(pathToFileURL(report).href);
    // The README has its own words around each picture.
    await page.addStyleTag({ content: 'section{border:0;padding:0}section>h2,section>p{display:none}' });
    await sharp(await page.locator(shown).screenshot())
      .extend({ top: BORDER / 2, bottom: BORDER, left: BORDER, right: BORDER, background: '#fff' })
      .png({ palette: true, quality: 70, dither: 0 })
      .toFile(join('docs/images', file));
    console.log(`docs/images/${file}`);
  }
  await drawWorkbench(page, 'docs/images/workbench.png');
} finally {
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
}
