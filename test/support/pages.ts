import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { bundled } from './cli.js';
import { project } from './project.js';

export const PAGES = [
  'README.md',
  'samples/README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const read = (page) => readFileSync(page, 'utf8');
export const blocksOf = (page, language) =>
  [...read(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].filter((match) => match[1] === language).map((match) => match[2]);

export const commandsOf = (page) =>
  blocksOf(page, 'sh')
    .flatMap((block) => block.replaceAll('\\\n', '').split('\n'))
    .filter((line) => /^(npx dualtree|node samples)/.test(line));

export function expectCommandsToSucceed(page) {
  const { folder } = project();
  expect(commandsOf(page)).not.toEqual([]);
  for (const command of commandsOf(page)) {
    const line = command.replaceAll('npx dualtree', `"${process.execPath}" "${bundled('cli.js')}"`);
    const { status, stderr } = spawnSync(line, { cwd: folder, shell: true, encoding: 'utf8', maxBuffer: 2 ** 28 });
    expect(status, `${command}\n${stderr}`).toBe(0);
  }
}
