import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(path, 'utf8');

test('every row of the table of papers leads to code and a test that exist', () => {
  const rows = read('docs/papers.md').match(/^\|.*\.test\.ts.*$/gm);
  expect(rows.length).toBeGreaterThan(20);
  for (const row of rows) {
    const [, name, source, tests, title] = /`(\w+)` in `(\S+)` \| `(\S+)`: "(.*)" \|$/.exec(row);
    expect(read(`src/${source}`), row).toMatch(new RegExp(`export (function|class) ${name}\\b`));
    expect(read(`test/${tests}`), row).toContain(title);
  }
});
