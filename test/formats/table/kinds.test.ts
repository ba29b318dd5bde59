/** Tables as instruments, loggers and libraries write them. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decodeSignals, encodeSignals } from '../../../src/formats/index.js';
import { fixture } from '../../support/cli.js';

const file = (name) => readFileSync(fixture(`tables/${name}`));
const read = (content, options) => decodeSignals(Buffer.from(content), options);
const written = async (signals, extension = 'txt') => String(Buffer.from(await encodeSignals(signals, extension)));
const namesOf = ({ channels }) => channels.map(({ name }) => name);
const valuesOf = ({ channels }) => channels.map(({ data }) => [...data]);
const rows = (count, row) => Array.from({ length: count }, (_, i) => `${row(i)}\n`).join('');
const wave = (i) => (2 + Math.sin(i)).toFixed(3);
const BRIDGE = { gaps: 'bridge' };

test.each([
  ['hash-labels.csv', 128, undefined, { v: [0, 0.841] }],
  ['spectrum-wavelength.csv', 256, undefined, { Intensity: [199.32, 212.64] }],
  ['openbci-wrapping-index.txt', 400, 250, { 'EXG Channel 0': [-5022.44], 'EXG Channel 1': [8998.67], Other: [192] }],
  ['arduino-arrow-2.txt', 256, 50, { 'column 2': [512, 523, 526], 'column 3': [311, 301, 300] }],
  ['arduino-labels.txt', 256, undefined, { ax: [0, 0.11], ay: [3.11, 3.01] }],
  ['labview-no-x.lvm', 256, undefined, { Force: [0.000123], Accel: [3.113061] }],
  ['labview-multi-x.lvm', 256, 1000, { Force: [0.000123], Accel: [3.113061] }],
  ['tek-side-settings.csv', 256, 10_000, { 'column 5': [0.00012, 0.11311, 0.13848] }],
  ['rigol-start-increment.csv', 256, undefined, { CH1: [0.000123, 0.113, 0.138] }],
  ['keysight-x-axis.csv', 256, 200_000, { 1: [0.000123], 2: [3.113061] }],
  ['physio-clock.csv', 256, 360, { MLII: [0, 0.113], V5: [3.113, 3.015] }],
])('%s', async (name, length, rate, openings) => {
  const table = await read(file(name));
  expect([namesOf(table), table.source.rate, table.warnings]).toEqual([Object.keys(openings), rate, []]);
  for (const { name, data } of table.channels)
    expect([data.length, ...data.subarray(0, openings[name].length)]).toEqual([length, ...openings[name]]);
  expect(await read(await written(table, name))).toEqual(table);
});

test.each([
  'hash-labels.csv',
  'spectrum-wavelength.csv',
  'arduino-arrow-2.txt',
  'arduino-labels.txt',
  'labview-no-x.lvm',
  'labview-multi-x.lvm',
  'physio-clock.csv',
  'pandas-numbered-header.csv',
  'two-column-gap.csv',
  'gap-in-one-column.csv',
  'dated-first-nan.csv',
])('%s comes back byte for byte', async (name) => {
  expect(await written(await read(file(name), BRIDGE), name)).toBe(String(file(name)));
});

describe('gaps', () => {
  test.each([
    ['two-column-gap.csv', /line 42 has an empty cell.*`gaps: 'bridge'`/, 256],
    ['gap-in-one-column.csv', /line 42 has an empty cell in column "v".*`gaps: 'bridge'`/, 256],
    ['dated-first-nan.csv', /line 2 has "NaN" in column "temp".*`gaps: 'bridge'`/, 200],
  ])('%s', async (name, message, length) => {
    await expect(read(file(name))).rejects.toThrow(message);
    expect((await read(file(name), BRIDGE)).channels[0].shape).toEqual([length]);
  });

  test.each([
    ['v\nNA\n1\nNaN\n-\n7\ninf\n', [1, 1, 3, 5, 7, 7]],
    ['v\n1\n-1.#IND\n5\n2\n', [1, 3, 5, 2]],
    ['v\n1\n""\n5\n2\n', [1, 3, 5, 2]],
    ['v\n1\n\n5\n2\n', [1, 3, 5, 2]],
    ['v\n1\n\n5\n\n2\n', [1, 5, 2]],
    ['v,w\n,\n1,9\n,\n5,3\n2,4\n', [1, 1, 3, 5, 2]],
    ['1,nan,5,2\n', [1, 3, 5, 2]],
  ])('are bridged by a straight line: %j', async (content, values) => {
    expect(valuesOf(await read(content, BRIDGE))[0]).toEqual(values);
  });

  test('a format with no gaps gets the bridge, with a word', async () => {
    const heard = [];
    const bytes = await encodeSignals(await read('v\n1\nNA\n5\n2\n', BRIDGE), 'npy', {
      onWarning: (text) => heard.push(text),
    });
    expect([valuesOf(await read(bytes)), heard]).toEqual([[[1, 3, 5, 2]], [expect.stringMatching(/has no gaps/)]]);
  });

  test('an empty row is a gap where the times jump, and the rate stays right', async () => {
    const text = `time,v\n${rows(20, (i) => (i === 7 ? ',' : `${i / 10},${wave(i)}`))}`;
    await expect(read(text)).rejects.toThrow(/line 9 has an empty cell/);
    const table = await read(text, BRIDGE);
    expect([table.source.rate, table.warnings, await written(table)]).toEqual([10, [], text]);
  });

  test.each([
    ['v\n1\nERR\n5\n2\n', /line 3 has "ERR"/],
    ['a b\n1.5 2\n3.5\n2.5 7\n1.5 4\n', /line 3 has 1 cell.*Write NaN/],
  ])('what is no gap is not bridged: %j', async (content, message) => {
    await expect(read(content, BRIDGE)).rejects.toThrow(message);
  });
});

describe('a first row of numbers', () => {
  test("pandas' 0,1 is the header, with a word", async () => {
    const table = await read(file('pandas-numbered-header.csv'));
    expect(valuesOf(table).map((data) => [data.length, data[0]])).toEqual([
      [256, 100.0001],
      [256, 103.1131],
    ]);
    expect(table.warnings).toEqual([expect.stringContaining('`header: true`')]);
    expect((await read(file('pandas-numbered-header.csv'), { header: true })).warnings).toEqual([]);
    expect((await read(file('pandas-numbered-header.csv'), { header: false })).channels[0].shape).toEqual([257]);
  });

  test.each([
    ['one column', `0\n${rows(20, (i) => 100 + i / 7 + 0.01)}`, 20, /taken for the names/],
    ['three columns', `0,1,2\n${rows(20, (i) => [i, i + 1, i + 2].map(wave))}`, 20, /taken for the names/],
    [
      'among whole numbers like it',
      `0,1\n${rows(20, (i) => [(i * 7) % 5, (i * 3) % 4])}`,
      21,
      /read as samples.*`header: true`/,
    ],
    ['a size', `256,2\n${rows(20, (i) => [wave(i), wave(2 * i)])}`, 21, /unlike the rows below.*`header: true`/],
    ['wavelengths', `450.5,500.5\n${rows(20, (i) => [wave(i), wave(2 * i)])}`, 21, /line 1 is unlike.*`header: true`/],
    ['counts under the names', `a,b\n200,200\n${rows(20, (i) => [wave(i), wave(2 * i)])}`, 21, /line 2 is unlike/],
    ['a count', `20\n${rows(20, (i) => [wave(i), wave(2 * i)])}`, 20, /line 1 has 1 cell.*title/],
  ])('%s', async (_, content, length, message) => {
    const { channels, warnings } = await read(content, { delimiter: 'comma' });
    expect([channels[0].shape, warnings]).toEqual([[length], [expect.stringMatching(message)]]);
  });

  test('the start of an axis is samples, with no word', async () => {
    const { channels, warnings } = await read(rows(20, (i) => `${i / 10},${Math.cos(i)}`));
    expect([channels[0].shape, warnings]).toEqual([[20], []]);
  });
});

describe('the longest block', () => {
  const main = `time,v\n${rows(40, (i) => `${i / 10},${wave(i)}`)}`;
  const small = 'load,reading\n100,5000\n200,9000\n300,14000\n';

  test.each([
    ['under 2000 settings', rows(2000, (i) => `Setting ${i},${i}`) + main, []],
    ['under a table', `${small}\n${main}`, [/longest block of numbers, from line 7.*3 rows of numbers from line 2/]],
    ['above a table', `${main}\n${small}`, [/from line 43 on.*left out.*`skip: 42`/]],
    ['above 60 settings', main + rows(60, (i) => `Setting ${i},${i}`), [/from line 42 on.*left out/]],
    ['with a row commented out', main.replace('\n2,', '\n#1.95,7\n2,'), [/line 22 amid the samples is a comment/]],
  ])('%s', async (_, content, messages) => {
    const table = await read(content);
    expect([namesOf(table), table.channels[0].shape, table.source.rate]).toEqual([['v'], [40], 10]);
    expect(table.warnings).toEqual(messages.map((message) => expect.stringMatching(message)));
  });

  test('a log that starts again is refused, and skip reads the rest and writes all of it back', async () => {
    await expect(read(main + main)).rejects.toThrow(/line 42 has "time,v" amid the samples.*`skip: 41`/);
    const table = await read(main + main, { skip: 41 });
    expect([namesOf(table), table.warnings, await written(table)]).toEqual([['v'], [], main + main]);
    await expect(read(main, { skip: 41 })).rejects.toThrow(/only 41 lines/);
    await expect(read(main, { skip: -1 })).rejects.toThrow(/skip must be a whole number/);
  });

  test('a column that starts late has gaps, and is no text', async () => {
    const text = `a,b\n${rows(3000, (i) => `${wave(i)},${i < 2000 ? '' : wave(2 * i)}`)}`;
    await expect(read(text)).rejects.toThrow(/line 2 has an empty cell in column "b"/);
  });
});

test.each([
  ['falling', 'q', (i) => 4000 - 1.9 * i - 0.003 * i * i, true],
  ['in equal ratios', 'f', (i) => 10 * 1.2 ** i, true],
  ['a counter that wraps', 'c', (i) => i % 16, true],
  ['a decay', 'q', (i) => 100 * 0.9 ** i, false],
  ['a running total', 'q', (i) => i * i + (i % 3), false],
])('a first column: %s', async (_, name, value, isAxis) => {
  const table = await read(`${name},v\n${rows(40, (i) => `${value(i)},${wave(i)}`)}`);
  expect([namesOf(table), table.warnings.length]).toEqual(isAxis ? [['v'], 0] : [[name, 'v'], 1]);
});

test.each([
  ['units in brackets, among blanks', 'Time (ms)  Force (N)\n', (i) => `${i * 2}  ${wave(i)}`, ['Force (N)'], 500],
  ['a rule under the names', 'time force\n---- -----\n', (i) => `${i / 4} ${wave(i)}`, ['force'], 4],
  [
    'two rows under the names',
    'id,flow,head\n,l/s,m\n,Avg,Avg\n',
    (i) => `${i},${wave(i)},${wave(2 * i)}`,
    ['flow', 'head'],
    undefined,
  ],
  ['an axis with a unit of time', 'delay (us),v\n', (i) => `${i * 5},${wave(i)}`, ['v'], 200_000],
  ['an axis with a unit of speed', 'u (m/s),v\n', (i) => `${i * 5},${wave(i)}`, ['v'], undefined],
  ['stamps in brackets', '', (i) => `[10:00:${10 + i}.000] a=${wave(i)},b=${wave(2 * i)}`, ['a', 'b'], 1],
  [
    'stamps and a blank',
    '',
    (i) => `10:00:${10 + i} ${i % 7},${i % 5},${i % 3}`,
    ['column 2', 'column 3', 'column 4'],
    1,
  ],
  ['stamps and labels', '', (i) => `10:00:${10 + i}.000 -> x: ${wave(i)} y: ${wave(2 * i)}`, ['x', 'y'], 1],
  ['a comma after three decimals', 'v,\n', (i) => `${wave(i)},`, ['v'], undefined],
  ['one label', '', (i) => `Temp = ${wave(i)}`, ['Temp'], undefined],
  ['labels under a name', 'tag,v\n', (i) => `id=${i % 3},${wave(i)}`, ['v'], undefined],
  ['labels that all start like comments', 'tag,v\n', (i) => `#${i},${wave(i)}`, ['v'], undefined],
  [
    'units that name an axis again',
    'TIMESTAMP,RECORD,AirT,RH\nTS,RN,Deg C,%\n,,Avg,Smp\n',
    (i) => `10:00:${10 + i},${i},${wave(i)},${wave(2 * i)}`,
    ['AirT', 'RH'],
    1,
  ],
  ['a counter before the times', 'Logger 7,Time,v\n', (i) => `${i + 1},10:00:${10 + i},${wave(i)}`, ['v'], 1],
  ['times twice', 'time,seconds_elapsed,v\n', (i) => `${1.7e12 + 100 * i},${i / 10},${wave(i)}`, ['v'], 10],
  [
    'a date in parts',
    'YY MM DD hh min v\n',
    (i) => `2024 03 ${9 + (i >> 3)} ${(i % 8) * 3} 00 ${wave(i)}`,
    ['v'],
    undefined,
  ],
  ['a minimum that is no minute', 'max,min\n', (i) => `${(i * 7) % 5},${(i * 3) % 4}`, ['max', 'min'], undefined],
  [
    'a date and a time in one number',
    'stamp,v\n',
    (i) => `20240309${10 + (i >> 1)}${i % 2 ? 30 : '00'},${wave(i)}`,
    ['v'],
    undefined,
  ],
  ['classes as numbers', 'subject_id,v,label\n', (i) => `${i >> 3},${wave(i)},${(i * i) % 3}`, ['v'], undefined],
  ['fractions that are no classes', 'v,trigger\n', (i) => `${wave(i)},${wave(2 * i)}`, ['v', 'trigger'], undefined],
  ["pandas' index, shuffled", ',v\n', (i) => `${(i * 7) % 20},${wave(i)}`, ['v'], undefined],
  ["pandas' times that have passed", ',v\n', (i) => `0 days 00:00:${10 + i}.500000,${wave(i)}`, ['v'], 1],
  ['milliseconds after a colon', 'Time,v\n', (i) => `03/09/2024 10:00:00:${100 + 20 * i},${wave(i)}`, ['v'], 50],
  ['blanks after the sign', 'a,b\n', (i) => `+ ${wave(i)},- ${wave(2 * i)}`, ['a', 'b'], undefined],
  ['a setting in a comment', '# columns: 2\n', (i) => `${wave(i)} ${wave(2 * i)}`, ['column 1', 'column 2'], undefined],
  ['an axis that falls, and so is no time', '', (i) => `${4000 - i / 4},${wave(i)}`, ['column 2'], undefined],
  ['a comment in one row', 'time\tv\tComment\n', (i) => `${i}\t${wave(i)}${i === 0 ? '\tstart' : ''}`, ['v'], 1],
])('names and rates: %s', async (_, head, row, names, rate) => {
  const table = await read(head + rows(20, row));
  expect([namesOf(table), table.channels[0].shape, table.source.rate, table.warnings]).toEqual([names, [20], rate, []]);
  const again = await read(await written(table));
  expect([namesOf(again), valuesOf(again)]).toEqual([names, valuesOf(table)]);
});

test.each([
  ['shift-jis.csv', '圧力'],
  ['shift-jis-refused.csv', 'pressure'],
])('%s asks for its encoding', async (name, first) => {
  expect((await read(file(name))).warnings).toEqual([expect.stringContaining('`encoding`')]);
  const table = await read(file(name), { encoding: 'shift_jis' });
  expect([namesOf(table)[0], table.warnings]).toEqual([first, []]);
});

test('Western text asks for none', async () => {
  expect((await read(Buffer.from('Größe (°C),µV²\n1.5,2\n0.5,7\n2.5,1\n', 'latin1'))).warnings).toEqual([]);
});

test('control characters are written as text', async () => {
  expect(await written(await read(file('escape-in-name.csv')))).toMatch(/^\\u001b\[31mred\n/);
});
