/** The workbench's page, with files inside it. */
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { DualtreeError } from '../core/errors.js';
import { checkOptions } from '../core/options.js';
import { WORKBENCH_LIMITS } from '../core/workbench-limits.js';
import { readAll } from '../formats/byte-source.js';
import { withInput } from './input.js';
import { writeAtomically } from './output.js';
import { checkOutputs } from './targets.js';

export interface WorkbenchOptions {
  /** A file that the page opens at once, or `-` for standard input. */
  file?: string;
  /** Files that the page offers as samples. */
  samples?: readonly string[];
}

/** From the bundle, from its CommonJS copy, and from the sources. */
const PLACES = ['./workbench.html', '../workbench.html', '../../dist/workbench.html'];
/** An opener that has not failed by then has found a browser, and may last as long as that does. */
const OPENER_MS = 1500;

function barePage(): string {
  const path = PLACES.map((place) => fileURLToPath(new URL(place, import.meta.url))).find(existsSync);
  if (path) return path;
  throw new DualtreeError('The workbench has not been built. Run npm run build.');
}

async function embedded(path: string, opens: boolean): Promise<Buffer> {
  const fix = 'That is more than the workbench takes. Use dualtree denoise, edit or scalogram.';
  const bytes = await withInput(path, (source) => readAll(source, WORKBENCH_LIMITS.bytes, fix));
  const name = encodeURIComponent(path === '-' ? 'input' : basename(path));
  const start = `<script type="application/octet-stream" data-file="${name}"${opens ? ' data-opens' : ''}>`;
  return Buffer.from(`${start}${Buffer.from(bytes).toString('base64')}</script>\n`);
}

async function pieces(options: WorkbenchOptions): Promise<Uint8Array[]> {
  checkOptions(options, ['file', 'samples']);
  const { file, samples = [] } = options;
  const opened = file === undefined ? [] : [embedded(file, true)];
  return [
    readFileSync(barePage()),
    ...(await Promise.all([...opened, ...samples.map((path) => embedded(path, false))])),
  ];
}

/**
 * Writes the workbench as one page, which works from disk or from any static host.
 *
 * @param path - The page to write, or `-` for standard output.
 * @param options - A `file` to open at once, and `samples` to offer. Whoever gets the page gets those files too.
 * @throws DualtreeError if a file cannot be read or is too large, or the page cannot be written.
 * @example
 * const { readFile } = await import('node:fs/promises');
 * await writeWorkbench('speech.html', { file: 'samples/speech.wav' });
 * (await readFile('speech.html', 'utf8')).includes('speech.wav'); // => true
 */
export async function writeWorkbench(path: string, options: WorkbenchOptions = {}): Promise<void> {
  const page = await pieces(options);
  checkOutputs([path], [options.file, ...(options.samples ?? [])]);
  await writeAtomically(path, page);
}

function opener(): string[] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return BROWSER === 'none' ? undefined : [BROWSER];
  if (process.platform === 'darwin') return ['open'];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return DISPLAY || WAYLAND_DISPLAY ? ['xdg-open'] : undefined;
}

function showInBrowser(path: string): Promise<boolean> {
  const [command, ...flags] = opener() ?? [];
  if (!command) return Promise.resolve(false);
  return new Promise((resolve) => {
    const child = spawn(command, [...flags, pathToFileURL(path).href], { stdio: 'ignore', detached: true });
    const end = (opened: boolean): void => {
      clearTimeout(timer);
      child.unref();
      resolve(opened);
    };
    const timer = setTimeout(end, OPENER_MS, true);
    child.on('error', () => end(false)).on('exit', (code) => end(code === 0));
  });
}

/**
 * Opens the workbench in the default browser, or in the program that `BROWSER` names; `BROWSER=none` opens nothing.
 *
 * @param file - To open in it. The page then goes into a temporary folder that only this user can read.
 * @returns The page's path, and whether a browser took it.
 * @throws DualtreeError if the file cannot be read or is too large.
 * @example
 * process.env.BROWSER = 'none';
 * (await openWorkbench()).opened; // => false
 */
export async function openWorkbench(file?: string): Promise<{ path: string; opened: boolean }> {
  let path = barePage();
  if (file !== undefined) {
    const page = await pieces({ file });
    path = join(mkdtempSync(join(tmpdir(), 'dualtree-view-')), 'workbench.html');
    await writeAtomically(path, page);
  }
  return { path, opened: await showInBrowser(path) };
}
