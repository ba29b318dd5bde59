import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { applyGains, dtcwt, idtcwt } from '../src/index.js';
import { readSignals } from '../src/io/index.js';
import { maxError } from './support/numbers.js';
import { blocksOf, expectCommandsToSucceed, PAGES, read } from './support/pages.js';
import { project } from './support/project.js';

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe.each(PAGES)('%s', (page) => {
  test('every link leads somewhere', () => {
    const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  for (const [index, code] of blocksOf(page, 'js').entries())
    test(`example ${index + 1} runs, and prints what it says`, () => {
      const { folder, write } = project();
      const { status, stdout, stderr } = spawnSync(process.execPath, [write('example.js', code)], {
        cwd: folder,
        encoding: 'utf8',
      });
      expect(status, stderr).toBe(0);
      for (const [, claim] of code.matchAll(/\/\/ => (.*)/g)) expect(stdout.split('\n')).toContain(claim);
    });
});

// The other pages' commands are in the slow suite.
test("the README's commands succeed", () => expectCommandsToSucceed('README.md'));

test('the README lists every page', () => {
  expect(PAGES.filter((page) => page.startsWith('docs/') && !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('the equaliser sample equals the batch edit, to the rounding of 16 bits', async () => {
  const { folder, path } = project();
  const args = ['samples/equaliser.js', 'samples/tabla.wav', 'out.wav', '-20', '0', '-40'];
  expect(spawnSync(process.execPath, args, { cwd: folder }).status).toBe(0);
  const [input, output] = [await readSignals('samples/tabla.wav'), await readSignals(path('out.wav'))];
  expect(output.channels).toHaveLength(2);
  for (const [c, channel] of input.channels.entries()) {
    const expected = idtcwt(applyGains(dtcwt(channel, { filters: 'hilbert4', levels: 3 }), [0.1, 1, 0.01]));
    expect(maxError(output.channels[c].data, expected.data)).toBeLessThan(0.501 / 32768);
  }
});
