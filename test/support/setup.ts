import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildWorkbench } from '../../scripts/build-workbench.js';
import { bundle } from '../../scripts/bundle.js';

/** Command-line tests run a fresh bundle of the source. It lies under node_modules to find its dependencies. */
export default async function setup() {
  mkdirSync('node_modules/.cache', { recursive: true });
  const folder = mkdtempSync(resolve('node_modules/.cache/dualtree-'));
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  await Promise.all([bundle(folder), buildWorkbench(folder)]);
  process.env.DUALTREE_BUNDLE = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
