import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bundled, fixture, sample, workspace } from '../support/cli.js';

test('--version is the package version, and every help has an example', () => {
  const { run } = workspace();
  expect(run(['--version']).stdout.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
  const { status, stdout } = run(['--help']);
  const commands = [
    ...stdout
      .split('Commands:')[1]
      .split('\n\n')[0]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name);
  expect([status, commands.slice(0, 2)]).toEqual([0, ['forward', 'inverse']]);
  for (const name of commands)
    expect(run([name, '--help']).stdout).toMatch(new RegExp(`Examples?:\\n {2}.*dualtree ${name}`));
});

test('--help loads no package but commander, and no engine', () => {
  const files = new Set(['./cli.js']);
  let code = '';
  for (const file of files) {
    const text = file.startsWith('.') ? readFileSync(bundled(file), 'utf8') : '';
    for (const [, imported] of text.matchAll(/^(?:import .*?|\} from )"(.+)";$/gm)) files.add(imported);
    code += text;
  }
  expect([...files].filter((file) => !/^(\.|node:)/.test(file))).toEqual(['commander']);
  expect(code.includes('WebAssembly.')).toBe(false);
});

test.each([
  [[], /Usage/],
  [['forwrd'], /Did you mean forward/],
  [['forward', 'a.wav'], /-o/],
  [['forward', 'a.wav', '-o', 'c.npz'], /Cannot read "a.wav": there is no such file/],
  [['forward', '.', '-o', 'c.npz'], /it is a folder/],
  [['forward', sample('ecg.csv'), '-o', '.'], /it is a folder/],
  [['forward', sample('ecg.csv'), '-o', 'no/c.npz'], /folder does not exist/],
  [['forward', sample('ecg.csv'), '-o', 'c.wav'], /\.npz/],
])('%j exits 2', (args, message) => {
  expect(workspace().run(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("control characters in users' text never reach the terminal", () => {
  const space = workspace();
  space.write('in.csv', 'a\x1b[2J\u202eb\n1\n5\n2\n');
  const runs = [['in.csv'], ['in.csv', '--json'], ['in.csv', '--levels', '\x1b[2J'], ['\x1b[2J\u009b']];
  for (const args of runs) {
    const { stdout, stderr } = space.run(['forward', ...args, '-o', 'c.npz']);
    expect(stdout + stderr).toContain('\\u001b[2J');
    expect(stdout + stderr).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  }
});

test('a closed pipe ends the command quietly', async () => {
  for (const args of [
    ['forward', sample('speech.wav'), '-o', '-'],
    ['inverse', fixture('coefficients/audio.npz'), '-o', 'out.wav'],
  ]) {
    const child = workspace().start(args);
    let messages = '';
    child.stderr.on('data', (text) => {
      messages += text;
    });
    child.stdout.destroy();
    expect([(await once(child, 'close'))[0], messages]).toEqual([0, '']);
  }
});

describe.skipIf(process.platform === 'win32')('on a POSIX system', () => {
  test.each(['./in', 'soft', 'hard', 'taps'])('the output %s is refused, since it is an input', (output) => {
    const space = workspace();
    symlinkSync(space.write('in', '1\n2\n'), space.path('soft'));
    linkSync(space.path('in'), space.path('hard'));
    space.write('taps', '0.7 0.7');
    const { status, stderr } = space.run(['forward', 'in', '--filters', 'taps', '-o', output]);
    expect([status, stderr, String(space.read('in'))]).toEqual([2, expect.stringMatching(/also an input/), '1\n2\n']);
  });

  test('a write that runs out of room leaves the old file, and nothing else', () => {
    const space = workspace();
    space.write('c.npz', 'old');
    const command = [process.execPath, bundled('cli.js'), 'forward', sample('speech.wav'), '-o', 'c.npz'];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 100; exec "$@"', 'sh', ...command], {
      cwd: space.folder,
    });
    expect([status, String(stderr)]).toEqual([2, expect.stringMatching(/^error: Cannot write "c.npz"/)]);
    expect([space.list(), String(space.read('c.npz'))]).toEqual([['c.npz'], 'old']);
  });
});

test.each([
  'forward in.csv -o c.npz',
  'verify in.csv',
  'edit in.csv -o out.csv --gain 1=0',
  'denoise in.csv -o out.csv',
  'denoise in.csv -o out/',
])('%s names a column that it takes for an axis', (command) => {
  const { run, write } = workspace();
  write('in.csv', `ramp,v\n${Array.from({ length: 40 }, (_, i) => `${20 + i / 4},${Math.sin(i)}\n`).join('')}`);
  const { stdout, stderr } = run(command.split(' '));
  expect(stdout + stderr).toContain('not transformed: ramp');
});
