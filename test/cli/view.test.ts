import { chmodSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { WORKBENCH_LIMITS } from '../../src/core/workbench-limits.js';
import { bundled, sample, workspace } from '../support/cli.js';

const onPosix = test.skipIf(process.platform === 'win32');

/** `BROWSER` is always set, so that no test starts a real one. Temporary pages go into the workspace. */
function viewer() {
  const space = workspace();
  const view = (args, BROWSER = 'none', input = undefined) =>
    space.run(['view', ...args], { input, env: { ...process.env, BROWSER, TMPDIR: space.folder } });
  const browser = (script) => {
    chmodSync(space.write('browser', `#!/bin/sh\n${script}\n`), 0o755);
    return space.path('browser');
  };
  return { ...space, view, browser };
}

const filesIn = (page) =>
  [...String(page).matchAll(/<script [^>]*data-file="([^"]*)" data-opens>([^<]*)</g)].map(([, name, content]) => [
    decodeURIComponent(name),
    Buffer.from(content, 'base64'),
  ]);

test('the page is under 1 MB, and its policy names no address', () => {
  const page = readFileSync(bundled('workbench.html'), 'utf8');
  expect(Buffer.byteLength(page)).toBeLessThan(1e6);
  const [, policy] = /"Content-Security-Policy" content="([^"]*)"/.exec(page);
  expect(policy).toContain("default-src 'none'");
  const sources = policy.split('; ').flatMap((directive) => directive.split(' ').slice(1));
  expect(sources.filter((source) => !/^(blob:|data:|'(?!self).*')$/.test(source))).toEqual([]);
});

test('with no browser it prints the path of the page', () => {
  const { status, stdout, stderr } = viewer().view([]);
  expect([status, stdout.trim()]).toEqual([0, bundled('workbench.html')]);
  expect(stderr).toContain('No browser was started');
});

onPosix('it hands the browser a private page with the file inside', () => {
  const { view, browser, read } = viewer();
  const { status, stdout, stderr } = view([sample('ecg.csv')], browser('printf %s "$1" > asked'));
  const path = stdout.trim();
  expect([status, stderr.trim()]).toEqual([0, 'Opened in your browser:']);
  expect(String(read('asked'))).toBe(pathToFileURL(path).href);
  expect(filesIn(readFileSync(path))).toEqual([['ecg.csv', readFileSync(sample('ecg.csv'))]]);
  expect(statSync(dirname(path)).mode & 0o077).toBe(0);
});

onPosix('a browser that fails or is missing is not said to have opened it', () => {
  const { view, browser, path } = viewer();
  for (const program of [browser('exit 3'), path('missing')])
    expect(view([], program).stderr).toContain('No browser was started');
});

onPosix('-o writes the page and opens nothing, and a name cannot leave its attribute', () => {
  const { view, browser, write, read, exists } = viewer();
  const name = '"><b> & é.csv';
  write(name, '1\n2\n');
  expect(view([name, '-o', 'page.html'], browser('touch asked')).status).toBe(0);
  expect(filesIn(read('page.html'))).toEqual([[name, read(name)]]);
  expect(exists('asked')).toBe(false);
});

test('it works in a pipe', () => {
  const { bytes } = viewer().view(['-', '-o', '-'], 'none', '1\n2\n');
  expect(filesIn(bytes)).toEqual([['input', Buffer.from('1\n2\n')]]);
});

test.each([
  [['missing.wav', '-o', 'page.html'], /missing\.wav/],
  [['own.html', '-o', 'page.wav'], /does not end in \.html/],
  [['own.html', '-o', 'own.html'], /own\.html/],
  [['large.wav', '-o', 'page.html'], /more than the workbench takes.*dualtree denoise/],
])('view %j is refused, and writes nothing', (args, message) => {
  const { view, write, read, list } = viewer();
  write('own.html', '1\n');
  truncateSync(write('large.wav', ''), WORKBENCH_LIMITS.bytes + 1);
  const { status, stderr } = view(args);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
  expect([list(), String(read('own.html'))]).toEqual([['large.wav', 'own.html'], '1\n']);
});
