import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { decodeSignals } from '../../src/formats/index.js';
import { bundled, sample } from './cli.js';
import { pngPixels } from './formats.js';
import { maxError } from './numbers.js';
import { project } from './project.js';
import { drop, goTo, pick } from './workbench-page.js';

/** Node and Chromium may round `Math.sin`, `exp` and `log` differently, which shows in the last digits of a float. */
const ROUNDING = 1e-12;

/** A file's floats, and all the rest of it. The two PNG encoders pack the same pixels differently. */
async function contentOf(name, bytes) {
  if (name.endsWith('.png')) return { floats: [], rest: JSON.stringify(pngPixels(bytes)) };
  if (name.endsWith('.npy')) {
    const { channels } = await decodeSignals(bytes);
    return { floats: channels.flatMap(({ data }) => [...data]), rest: String(bytes.subarray(0, bytes.indexOf('\n'))) };
  }
  const text = bytes.toString('latin1');
  if (!/\.(json|csv)$/.test(name)) return { floats: [], rest: text };
  const number = /-?\d[\d.]*(e[+-]?\d+)?/g;
  return { floats: text.match(number).map(Number), rest: text.replace(number, '0') };
}

/**
 * A project folder, and the workbench from a `file:` URL in a browser that is offline. The calling test fails if the
 * page asks for anything, logs an error or opens a dialog. `options` are Playwright's, of a context.
 */
export async function workbench(browser, options = {}) {
  const space = project();
  const context = await browser.newContext({ offline: true, viewport: { width: 1280, height: 860 }, ...options });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const complaints = [];
  context.on('request', (request) => /^(file|blob|data):/.test(request.url()) || complaints.push(request.url()));
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => complaints.push(dialog.message()) && dialog.dismiss());
  onTestFinished(async () => {
    await context.close();
    expect(complaints).toEqual([]);
  });
  const visit = async (path) => {
    await page.goto(pathToFileURL(path).href);
    await page.getByRole('navigation').waitFor();
  };
  await visit(bundled('workbench.html'));

  async function downloadBy(act) {
    const [download] = await Promise.all([page.waitForEvent('download'), act()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  /** What a shell or Node makes of the text that the page shows, as the file `name`. */
  function madeBy(language, text, name) {
    rmSync(space.path(name), { force: true });
    const [program, args] =
      language === 'JavaScript'
        ? [process.execPath, [space.write('shown.js', text)]]
        : ['sh', ['-ec', `dualtree() { "${process.execPath}" "${bundled('cli.js')}" "$@"; }\n${text}`]];
    const { status, stderr } = spawnSync(program, args, { cwd: space.folder, encoding: 'utf8' });
    expect(status, `${text}\n${stderr}`).toBe(0);
    return space.read(name);
  }

  return {
    ...space,
    page,
    visit,
    downloadBy,
    /** Drops a file of the folder, or else a copy of the sample of that name. */
    async drop(name) {
      if (!existsSync(space.path(name))) space.write(name, readFileSync(sample(name)));
      await drop(page, space.path(name));
    },
    async open(name) {
      await this.drop(name);
      await page.locator('.file-name').getByText(basename(name), { exact: true }).waitFor();
    },
    /** Saves an item of Take away, and checks it against the command and the program beside it. */
    async save(title, languages = ['Command line', 'JavaScript']) {
      await goTo(page, 'Take away');
      const offer = page.getByRole('region', { name: title });
      const saved = await downloadBy(() => offer.getByRole('button', { name: /^Save/ }).click());
      const { floats, rest } = await contentOf(saved.name, saved.bytes);
      const shown = [];
      for (const language of languages) {
        await pick(page, 'Show', language);
        const text = await offer.locator('pre').textContent();
        const made = await contentOf(saved.name, madeBy(language, text, saved.name));
        expect(made.rest === rest, `the same file from ${text}`).toBe(true);
        expect(maxError(floats, made.floats), text).toBeLessThan(ROUNDING);
        shown.push(text);
      }
      return { ...saved, command: shown[0] };
    },
  };
}
