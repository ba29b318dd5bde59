import { expect, test } from 'vitest';
import { formatCsv } from '../../../src/formats/table/write.js';
import { readSignals, writeSignals } from '../../../src/io/index.js';
import { workspace } from '../../support/cli.js';

async function rewrite(content, name = 'out.txt', edit = (value) => value + 1e-15) {
  const space = workspace();
  const signals = await readSignals(space.write('in', content));
  for (const channel of signals.channels) channel.data = channel.data.map(edit);
  await writeSignals(space.path(name), signals);
  return String(space.read(name));
}

test.each([
  'time,v\n0.0,1.50\n0.1,0.00\n0.2,-2.25\n',
  '\ufeffLog\r\nZeit;Ort;v\r\n0,0;"a;b";1,5\r\n0,1;Köln;2,0\r\n0,2;;-3,5\r\n',
  '# time v\n0 5\n1 3\n2 9\n',
  'time\tv\n(ms)\t(V)\n0\t5\n1\t3\n2\t9\n',
  'ecg,1.5,2.0,0.5\n',
  '3\n1\n2\n',
])('a table comes back as it was, without rounding noise: %j', async (content) => {
  expect(await rewrite(content)).toBe(content);
});

test('changed values keep all their digits', async () => {
  expect(await rewrite('v\n1\n2\n', 'out.csv', (value) => value / 3)).toBe(`v\n${1 / 3}\n${2 / 3}\n`);
});

test('the extension chooses the delimiter', async () => {
  expect(await rewrite('a\tb\n1,5\t2\n0,5\t7\n', 'out.csv')).toBe('a;b\n1,5;2\n0,5;7\n');
  expect(await rewrite('a,b\n1.5,2\n0.5,7\n', 'out.TSV')).toBe('a\tb\n1.5\t2\n0.5\t7\n');
});

test('text never becomes a formula, and negative numbers stay numbers', async () => {
  expect(await rewrite('=title()\n@name,=1+1\n+cmd,-1.5\n-2+3,4.0\n')).toBe(
    "'=title()\n'@name,'=1+1\n'+cmd,-1.5\n'-2+3,4.0\n",
  );
  expect(formatCsv([['=A1', 'a;=B1', 'say "x"', -1]])).toBe(`'=A1,"a;=B1","say ""x""",-1\n`);
});
