import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { project } from './support/project.js';

it('npm start shows both samples and the three-way comparison, and writes the pages that it names', () => {
  const { folder, path } = project();
  const tsx = createRequire(import.meta.url).resolve('tsx/cli');
  const output = execFileSync(process.execPath, [tsx, 'samples/tour.ts'], { cwd: folder, encoding: 'utf8' });
  expect(output).toMatch(/^2 +2 to 4 kHz /m);
  expect(output.match(/Reconstruction error: \d\.\de-1\d .*passed/g)).toHaveLength(2);
  expect(output).toMatch(/DWT, db4.*\ndual tree, near_sym_b \+ qshift_b.*\ndual tree, hilbert4/);
  const named = [...output.matchAll(/(?:^ {2}|denoise )out\/(\S+)/gm)].map(([, name]) => name);
  expect(readdirSync(path('out')).sort()).toEqual(named.sort());
  expect(readFileSync(path('out/workbench.html'), 'utf8').match(/ data-file="/g)).toHaveLength(8);
});
