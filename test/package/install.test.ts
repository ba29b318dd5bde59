import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const root = mkdtempSync(join(tmpdir(), 'dualtree-package-'));
const tool = (name) => resolve('node_modules/.bin', name);
let tarball = '';

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

beforeAll(() => {
  run('.', 'npm', 'pack', '--pack-destination', root);
  tarball = join(root, readdirSync(root)[0]);
});
afterAll(() => rmSync(root, { recursive: true, force: true }));

test('publint finds nothing', () => {
  expect(run('.', tool('publint'), 'run', tarball, '--strict')).toContain('All good');
});

test('the types resolve for every kind of consumer', () => {
  expect(run('.', tool('attw'), tarball)).toContain('No problems found');
});

const TOUR = '113600 true 3 true two-pass true';

function install(folder, type, ...packages) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type, private: true }));
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
  for (const file of ['speech.wav', 'camera.png']) cpSync(join('samples', file), join(folder, file));
  cpSync('test/package/consumer.ts', join(folder, 'consumer.ts'));
}

// The git install takes the last commit, and builds the kernels from their source.
describe.each([
  ['tarball', () => tarball],
  ['git', () => `git+${pathToFileURL('.').href.replace(/\/$/, '')}`],
])('installed from %s', (name, source) => {
  const folder = join(root, name);

  beforeAll(() => install(folder, 'module', source()));

  test('the command runs, with images and workers', () => {
    const dualtree = (...args) => run(folder, 'npx', '--no', '--', 'dualtree', ...args);
    expect(JSON.parse(dualtree('verify', 'camera.png', '--json')).passed).toBe(true);
    dualtree('denoise', 'speech.wav', 'camera.png', '-o', 'clean');
    expect(readdirSync(join(folder, 'clean')).sort()).toEqual(['camera.png', 'speech.wav']);
  });

  test('a strict TypeScript program compiles with neither the types of the DOM nor those of Node, and runs', () => {
    const flags = '--strict --exactOptionalPropertyTypes --module nodenext --target es2022 --lib es2022';
    run(folder, tool('tsc'), ...flags.split(' '), 'consumer.ts');
    const program = "import { tour } from './consumer.js'; console.log(await tour());";
    expect(run(folder, process.execPath, '--input-type=module', '-e', program).trim()).toBe(TOUR);
  });
});

describe('in a CommonJS project', () => {
  const folder = join(root, 'commonjs');
  const local = (name, ...args) => run(folder, join(folder, 'node_modules/.bin', name), ...args);
  const printTour = "require('./consumer').tour().then(console.log)";

  beforeAll(() => {
    install(folder, 'commonjs', tarball, 'typescript@5', 'ts-node@10', 'jest@30');
    const compilerOptions = {
      strict: true,
      module: 'commonjs',
      moduleResolution: 'node10',
      target: 'es2022',
      lib: ['es2022'],
      types: [],
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['consumer.ts'] }));
  });

  test('ts-node runs a program', () => {
    expect(run(folder, process.execPath, '-r', 'ts-node/register', '-e', printTour).trim()).toBe(TOUR);
  });

  test('moduleResolution node10 finds the types, and require works without its help for ES modules', () => {
    local('tsc');
    const flags = process.features.require_module ? ['--no-experimental-require-module'] : [];
    expect(run(folder, process.execPath, ...flags, '-e', printTour).trim()).toBe(TOUR);
  });

  test('Jest runs it with no configuration', () => {
    local('tsc');
    const check = `test('tour', async () => expect(await require('./consumer.js').tour()).toBe('${TOUR}'), 60000);`;
    writeFileSync(join(folder, 'tour.test.js'), check);
    expect(JSON.parse(local('jest', '--json'))).toMatchObject({ success: true, numPassedTests: 1 });
  });
});
