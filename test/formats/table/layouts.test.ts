/** Seeded tables in random layouts: the samples are right, or a message names the cause. */
import { expect, test } from 'vitest';
import { decodeSignals, encodeSignals } from '../../../src/formats/index.js';
import { draws } from '../../support/draws.js';
import { randomTable } from '../../support/tables.js';

const LAYOUTS = Number(process.env.LAYOUTS ?? 300);

/** The samples, with NaN where the source lists a gap. */
function samplesOf({ channels, source }) {
  return channels.map(({ data }, c) =>
    [...data].map((value, row) => (source.gaps?.[c].rows.includes(row) ? Number.NaN : value + 0)),
  );
}

async function check(table) {
  /** Reads it, and answers the one question that a message may ask. */
  const read = (bytes, options = {}) =>
    decodeSignals(bytes, options).catch((error) => {
      if (!/could be one number or two/.test(error.message)) throw error;
      const lone = table.values.length === 1 && !table.axis;
      return decodeSignals(bytes, { ...options, [lone ? 'decimal' : 'delimiter']: 'comma' });
    });
  const bytes = Buffer.from(table.text);
  const options = { gaps: 'bridge' };
  if (table.junk) return expect(read(bytes, options)).rejects.toThrow(`line ${table.junk} has "watchdog reset"`);
  if (table.firstGap)
    await expect(read(bytes)).rejects.toThrow(new RegExp(`line ${table.firstGap} has .*gaps: 'bridge'`));
  const result = await read(bytes, table.firstGap ? options : {});
  const expected = table.values.map((column) => column.map((value) => value + 0));
  expect(samplesOf(result)).toEqual(expected);
  if (table.names) expect(result.channels.map(({ name }) => name)).toEqual(table.names);
  if (table.axis) expect(result.source.kept[0].cells).toEqual(table.axis);
  if (table.rate) expect(result.source.rate).toBe(table.rate);
  expect(result.warnings.some((text) => text.includes('is left out'))).toBe(table.footer);
  const again = await read(Buffer.from(await encodeSignals(result, 'txt')), options);
  expect([samplesOf(again), again.source.kept]).toEqual([expected, result.source.kept]);
}

test('a table in any layout is read, written and read again, or its fault is named by its line', async () => {
  const failures = [];
  for (let seed = 0; seed < LAYOUTS; seed++)
    await check(randomTable(draws(seed))).catch((error) => failures.push(`seed ${seed}: ${error.message}`));
  expect(failures).toEqual([]);
});
