/** The workbench as one page. Its policy lets it run its own script and workers, and reach nothing. */
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { type BuildOptions, build } from 'esbuild';
import { COMMON, noticesOf } from './bundle.js';

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="5" fill="#0b66b0"/>' +
  '<path d="M2 14c3 0 3-2 4-2s1 6 2.5 6S10.5 5 12 5s2 13 3.5 13S17 12 18 12s1 2 4 2" fill="none" stroke="#fff" stroke-width="2"/></svg>';

async function bundled(entry: string, options: BuildOptions = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`src/workbench/${entry}`],
    bundle: true,
    minify: true,
    alias: COMMON.alias,
    legalComments: 'none',
    logLevel: 'warning',
    target: ['chrome111', 'firefox115', 'safari16.4'],
    ...options,
    write: false,
    metafile: true,
  });
  return { text: outputFiles[0].text.trim(), metafile };
}

export async function buildWorkbench(outdir: string): Promise<string> {
  const [page, worker, style] = await Promise.all([
    bundled('main.tsx'),
    bundled('worker/main.ts'),
    bundled('styles/index.css'),
  ]);
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(page.text).digest('base64')}' 'wasm-unsafe-eval'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    'img-src blob: data:',
    'connect-src data:',
    "form-action 'none'",
  ];
  const notices = `dualtree\n\n${readFileSync('LICENSE', 'utf8')}\n\n${noticesOf([page.metafile, worker.metafile])}`;
  // It has no closing tags, so that files can be added at its end.
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<title>dualtree workbench</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${style.text}</style>
<div id="app"></div>
<noscript>The workbench needs JavaScript.</noscript>
<script>${page.text}</script>
<script type="application/gzip" id="worker">${gzipSync(worker.text).toString('base64')}</script>
<script type="application/json" id="notices">${JSON.stringify(notices).replaceAll('<', '\\u003c')}</script>
`;
  mkdirSync(outdir, { recursive: true });
  const path = join(outdir, 'workbench.html');
  writeFileSync(path, html);
  return path;
}
