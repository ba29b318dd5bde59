import { describe, expect, test } from 'vitest';
import { readSignals } from '../../../src/io/index.js';
import { sample, workspace } from '../../support/cli.js';

async function read(content, options = {}) {
  const { channels, source, warnings } = await readSignals(workspace().write('table', content), options);
  return {
    data: channels.map(({ data }) => [...data]),
    names: channels.map(({ name }) => name),
    rate: source.rate,
    kept: source.kept.map(({ name }) => name),
    warnings,
  };
}

const PLAIN = 'time,volts\n0.0,1.5\n0.1,-2.25\n0.2,1300\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('one table, saved in many ways', () => {
  test.each([
    ['commas', PLAIN],
    ['no last line end', PLAIN.trim()],
    ['Windows line ends', PLAIN.replaceAll('\n', '\r\n')],
    ['doubled carriage returns', PLAIN.replaceAll('\n', '\r\r\n')],
    ['old Mac line ends', PLAIN.replaceAll('\n', '\r')],
    ['a byte-order mark', `\ufeff${PLAIN}`],
    ['UTF-16', utf16(`\ufeff${PLAIN}`)],
    ['big-endian UTF-16', utf16(`\ufeff${PLAIN}`).swap16()],
    ['UTF-16 with no mark', utf16(PLAIN)],
    ['tabs', PLAIN.replaceAll(',', '\t')],
    ['commas and tabs', PLAIN.replaceAll(',', ',\t')],
    ['commas and blanks', PLAIN.replaceAll(',', ', ')],
    ['aligned blanks', PLAIN.replaceAll(',', '    ').replaceAll('\n', '\n  ')],
    ['pipes', PLAIN.replaceAll(',', '|')],
    ['semicolons and decimal commas', PLAIN.replaceAll(',', ';').replaceAll('.', ',')],
    ['blanks and decimal commas', PLAIN.replaceAll(',', ' ').replaceAll('.', ',')],
    ['quoted decimal commas', 'time,volts\n"0,0","1,5"\n"0,1","-2,25"\n"0,2",1300\n'],
    ['grouped thousands', 'time;volts\n0,0;1,5\n0,1;-2,25\n0,2;1.300,0\n'],
    ["accountants' numbers", 'time,volts\n0.0,1.5\n0.1,(2.25)\n0.2,"1,300.00"\n'],
    ['other minus signs and exponents', 'time,volts\n0.0,0.15D+01\n0.1,\u22122.25\n0.2,+1.3E3\n'],
    ["Excel's sep line", `sep=;\n${PLAIN.replaceAll(',', ';')}`],
    ['titles', `Bench 4, 5" tube\nRate,10\nExport,\n\n${PLAIN}`],
    ['comments and empty rows', '# log\ntime,volts\n\n0.0,1.5\n% pause\n,\n0.1,-2.25\n0.2,1300\n\n'],
    ["NumPy's commented header", '# time volts\n0.0e+00 1.5e+00\n1.0e-01 -2.25e+00\n2.0e-01 1.3e+03\n'],
    ['a delimiter at each line end', PLAIN.replaceAll('\n', ',\n')],
    ['a row of units', 'time,volts\nms,V\n0,1.5\n100,-2.25\n200,1300\n'],
    ["pandas' index", ',time,volts\n0,0.0,1.5\n1,0.1,-2.25\n2,0.2,1300\n'],
    ["R's row names", '"time" "volts"\n"1" 0.0 1.5\n"2" 0.1 -2.25\n"3" 0.2 1300\n'],
    ['times last', 'volts,time\n1.5,0.0\n-2.25,0.1\n1300,0.2\n'],
    ['labels', 'time,note,volts\n0.0,"a, b",1.5\n0.1,"two\nlines",-2.25\n0.2,,1300\n'],
    ['clock times over midnight', 'at,volts\n23:59:59.9,1.5\n00:00:00.0,-2.25\n00:00:00.1,1300\n'],
    [
      'ISO times',
      'at,volts\n2024-05-01T10:00:00.0Z,1.5\n2024-05-01T12:00:00.1+02:00,-2.25\n2024-05-01T10:00:00.2Z,1300',
    ],
    [
      'a date and a time',
      'd;c;volts\n01.05.2024;10:00:00,0;1,5\n01.05.2024;10:00:00,1;-2,25\n01.05.2024;10:00:00,2;1300',
    ],
    ['Unix milliseconds', 'timestamp,volts\n1700000000000,1.5\n1700000000100,-2.25\n1700000000200,1300\n'],
  ])('%s', async (_, content) => {
    expect(await read(content)).toMatchObject({ data: [[1.5, -2.25, 1300]], names: ['volts'], rate: 10, warnings: [] });
  });
});

test.each([
  ['one column', '3\n1\n2\n', [[3, 1, 2]]],
  ['one column that counts', '1\n2\n3\n4\n', [[1, 2, 3, 4]]],
  ['one value', '7', [[7]]],
  ['one row', '1,2,3,4.5\n', [[1, 2, 3, 4.5]]],
  ['one row of blanks', '1 2 3\n', [[1, 2, 3]]],
  ['one row with a label', 'ecg;1,5;2;3\n', [[1.5, 2, 3]]],
  ['one column of decimal commas', 'volts\n1,5\n7,25\n3,5\n', [[1.5, 7.25, 3.5]]],
  ['decimal commas that give themselves away', '1,5\n7\n3,05\n', [[1.5, 7, 3.05]]],
  [
    'two named columns of integers',
    'a,b\n1,5\n7,25\n3,5\n',
    [
      [1, 7, 3],
      [5, 25, 5],
    ],
  ],
  ['an index and integers', '0,5\n1,25\n2,5\n', [[5, 25, 5]]],
  [
    'two columns with no header',
    '0.5,1\n0.2,4\n0.9,2\n',
    [
      [0.5, 0.2, 0.9],
      [1, 4, 2],
    ],
  ],
  [
    'a falling temperature',
    'index,T,p\n0,30.5,1\n1,29.1,3\n2,28.8,2\n',
    [
      [30.5, 29.1, 28.8],
      [1, 3, 2],
    ],
  ],
  [
    "pandas' numbered columns",
    ',0,1\n0,0.5,7\n1,0.1,8\n2,0.3,2\n',
    [
      [0.5, 0.1, 0.3],
      [7, 8, 2],
    ],
  ],
  [
    'a late decimal comma',
    `a;b\n${'1;2\n'.repeat(1500)}0,5;3\n`,
    [
      [...Array(1500).fill(1), 0.5],
      [...Array(1500).fill(2), 3],
    ],
  ],
])('%s', async (_, content, data) => {
  expect(await read(content)).toMatchObject({ data, warnings: [], rate: undefined });
});

test('a long row is one signal, whatever the limit on columns', async () => {
  expect((await read(Array(50_000).fill('0.5').join(','))).data[0]).toHaveLength(50_000);
  await expect(read(`${Array(20_000).fill('0.5').join(',')}\n`.repeat(2))).rejects.toThrow(/20,000 columns.*16,384/);
});

test('rounded times give a round rate', async () => {
  expect((await readSignals(sample('ecg.csv'))).source.rate).toBe(360);
  const times = Array.from({ length: 2000 }, (_, i) => `${(i / 44100).toFixed(6)},${i % 7}`);
  expect((await read(times.join('\n'))).rate).toBe(44100);
});

test.each([
  ['days', 'date,x\n2024-01-30,1\n2024-01-31,5\n2024-02-01,2\n'],
  ['day first', 'date,x\n30/01/2024,1\n31/01/2024,5\n01/02/2024,2\n'],
  ['month first', 'date,x\n1/30/2024,1\n1/31/2024,5\n2/1/2024,2\n'],
  ['months in words', 'date,x\n30-Jan-24,1\n31-Jan-24,5\n01-Feb-24,2\n'],
  ["a spreadsheet's day numbers", 'date,x\n45321,1\n45322,5\n45323,2\n'],
])('dates give the rate: %s', async (_, content) => {
  const { rate, kept } = await read(content);
  expect(rate * 86400).toBeCloseTo(1, 9);
  expect(kept).toEqual(['date']);
});

test('code pages', async () => {
  expect((await read(Buffer.from('\x80 caf\xe9\n1\n2\n', 'latin1'))).names).toEqual(['€ café']);
  expect((await read(Buffer.from('\xd2\xee\xea\n1\n2\n', 'latin1'), { encoding: 'windows-1251' })).names).toEqual([
    'Ток',
  ]);
});

test('columns overrides, by name or number', async () => {
  const text = 'time,a,b\n0,1,5\n0.5,4,7\n1,2,3\n';
  expect(await read(text, { columns: ['B'] })).toMatchObject({ data: [[5, 7, 3]], kept: ['time', 'a'], rate: 2 });
  expect((await read(text, { columns: ['1', 2] })).names).toEqual(['time', 'a']);
  await expect(read(text, { columns: ['c'] })).rejects.toThrow(/no column "c".*1 to 3.*"time", "a", "b"/);
});

test.each([
  [
    '1,5\n7,25\n3,5\n',
    /line 1 could be one number or two.*`decimal: 'comma'`.*`delimiter: 'comma'`/,
    { decimal: 'comma' },
    [1.5, 7.25, 3.5],
  ],
  ['1,5\n7,25\n3,5\n', /one number or two/, { delimiter: 'comma' }, [1, 7, 3]],
  ['a\tb\n1,234\t5\n9,876\t7\n', /"1,234" on line 2.*`decimal: /, { decimal: 'point' }, [1234, 9876]],
  ['a;b\n1.234;5\n987;7\n', /"1.234" on line 2.*`decimal: /, { decimal: 'comma' }, [1234, 987]],
  ['0,1,2\n0.5,0.1,0.2\n0.3,0.9,0.4\n', /`header: true` or `header: false`/, { header: true }, [0.5, 0.3]],
])('an ambiguous table names the option that settles it: %j', async (content, message, options, first) => {
  await expect(read(content)).rejects.toThrow(message);
  expect((await read(content, options)).data[0]).toEqual(first);
});

test.each([
  ['a,b\n1.5,2\n3,\n5,6\n', /line 3 has an empty cell in column "b"/],
  ['a,b\r\n\r\n1.5,2\r\n# note\r\n3\r\n5,6\r\n7,1\r\n', /line 5 has an empty cell in column "b"/],
  ['1\n2\n3\nNaN\n4\n5\n', /line 4 has "NaN"/],
  ['NaN\n2\n3\n', /line 1 has "NaN"/],
  ['1\n2\n1e999\n', /line 3 has "1e999"/],
  ['1\n2\nabc\n4\n5\n', /line 3 has "abc"/],
  ['a,b\n#N/A,2\n3,4\n5,6\n', /line 2 has "#N\/A"/],
  ['0.5,1.2x\n0.1,3\n0.7,4\n', /line 1 has "1.2x"/],
  ['a,b\n1,2\n3,4,5\n6,7\n8,9\n', /line 3 has 3 cells/],
  ['a;b\n1,5;2\n3.5;4\n', /line 3 has "3.5".*decimal mark/],
  ['time,v\n0,1 mV\n1,2 mV\n2,5 mV\n', /column "v".*"1 mV"/],
  ['time,v\n0,\n1,\n2,\n', /no column of samples/],
  ['a,b\n1,"2\n3,4\n5,6\n', /quotation mark/],
  ['a,b\n', /empty/],
  ['\n\n', /empty/],
  ['', /empty/],
  [Buffer.from([1, 0, 2, 3, 0, 0, 4, 5, 0, 0, 0, 9]), /format is not known/],
])('a fault is named: %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test.each([
  ['time,v\n0,1\n1,4\n2,2\n9,5\n', /unevenly spaced/],
  ['date,v\n01/02/2024,1\n02/02/2024,4\n03/02/2024,2\n', /day or the month first.*`rate`/],
  ['a,b\n1,4\n7,2\n2,5\nTotal,11\n', /from line 5 on \("Total"\) is left out/],
  ['v\n1\n4\n\n2\n5\n', /line 4 holds no sample/],
])('a doubt is a warning: %j', async (content, message) => {
  expect((await read(content)).warnings).toEqual([expect.stringMatching(message)]);
});
