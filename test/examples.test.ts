import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as design from '../src/design/index.js';
import * as formats from '../src/formats/index.js';
import * as main from '../src/index.js';
import * as io from '../src/io/index.js';
import * as report from '../src/report/index.js';
import { project } from './support/project.js';

const ENTRIES = { '': main, '/design': design, '/formats': formats, '/report': report, '/io': io };
const sources = readdirSync('src', { recursive: true })
  .filter((path) => path.endsWith('.ts') && !path.includes('kernels'))
  .map((path) => readFileSync(join('src', path), 'utf8'));

/** Of several functions of one name, the public one is that with an example. */
function documentationOf(name) {
  const pattern = new RegExp(
    `/\\*\\*((?:(?!\\*/).)*)\\*/\\nexport (?:async )?function\\*? ${name}(?:<[^(]*>)?\\((\\)?)`,
    'gs',
  );
  const found = sources.flatMap((source) => [...source.matchAll(pattern)]);
  const [, comment = '', closed] = found.find(([, text]) => text.includes('@example')) ?? found[0] ?? [];
  const text = comment.replace(/^ *\* ?/gm, '');
  return { text, takesArguments: !closed, example: /@example\s(.*?)(?=^@|$(?![\s\S]))/ms.exec(text)?.[1] };
}

const functions = Object.values(ENTRIES)
  .flatMap(Object.keys)
  .filter((name) => name !== 'DualtreeError')
  .map((name) => ({ name, ...documentationOf(name) }));

describe('every public function', () => {
  test.each(functions)(
    '$name documents its parameters and an example with a result',
    ({ text, takesArguments, example }) => {
      if (takesArguments) expect(text).toContain('@param');
      expect(example).toContain('// => ');
    },
  );

  test('has an example that gives what it says', () => {
    const blocks = functions.map(({ name, example = '' }) => {
      const code = example.replace(
        /^( *)(.*); \/\/ => (.*)$/gm,
        (_, indent, value, claim) => `${indent}check(${JSON.stringify(name)}, ${value}, ${JSON.stringify(claim)});`,
      );
      return `await (async () => {\n${code}\n})().catch((error) => console.log(${JSON.stringify(name)}, error));`;
    });
    const program = [
      "import { inspect } from 'node:util';",
      ...Object.entries(ENTRIES).map(([path, entry]) => `import { ${Object.keys(entry)} } from 'dualtree${path}';`),
      `function check(name, value, claim) {
        const shown = inspect(value, { breakLength: Infinity, compact: true, depth: 4 });
        if (shown !== claim) console.log(name, 'gives', shown, 'and claims', claim);
      }`,
      ...blocks,
    ].join('\n');
    const { folder, write } = project();
    const { status, stdout, stderr } = spawnSync(process.execPath, [write('examples.js', program)], {
      cwd: folder,
      encoding: 'utf8',
    });
    expect(functions.length).toBeGreaterThan(60);
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '', stderr: '' });
  });
});
