import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = [
  'core',
  'numeric',
  'filters',
  'design',
  'engine',
  'transform',
  'stream',
  'measure',
  'denoise',
  'experiment',
  'formats',
  'report',
  'io',
  'cli',
];
const layerOf = (path) => LAYERS.indexOf(path.split(sep)[0]);

test('imports run one way', () => {
  const files = readdirSync('src', { recursive: true }).filter((path) => path.endsWith('.ts') && layerOf(path) >= 0);
  const upward = files.flatMap((file) =>
    [...readFileSync(join('src', file), 'utf8').matchAll(/(?:from |import\()'(\.[^']*)'/g)]
      .map(([, target]) => join(dirname(file), target))
      .filter((target) => layerOf(target) > layerOf(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect(files.length).toBeGreaterThan(50);
  expect(upward).toEqual([]);
});
