/** Checks a description of a source that came from a caller or from a coefficient file. */
import { checkChoice, checkInteger, checkNumber } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import { sampleTypeOf } from './image/pixels.js';
import { LIMITS } from './limits.js';
import { parseDtype } from './numpy/dtype.js';
import type { Gaps, ImageSource, Source, TableSource } from './types.js';
import { checkAudioSource } from './wav/encode.js';

export function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

function demand(holds: unknown, what: string): void {
  if (!holds) throw new DualtreeError(`The source's ${what}.`);
}

function checkTable(
  { layout, kept, decimals, labels = [], gaps = [] }: TableSource,
  channels: number,
  length: number,
): void {
  checkChoice("The table's delimiter", layout?.delimiter, [',', ';', '\t', ' ', '|']);
  checkChoice("The table's decimal mark", layout.decimal, ['.', ',']);
  checkChoice("The table's line end", layout.newline, ['\n', '\r\n']);
  demand(
    /^([#%/]+ ?)?$/.test(layout.headerPrefix ?? '') && typeof (layout.headerPrefix ?? '') === 'string',
    'header has a wrong prefix',
  );
  demand(
    Array.isArray(layout.titles) && [...layout.titles, layout.units ?? []].every(isTextList),
    'titles must be text',
  );
  demand(
    Array.isArray(kept) && Array.isArray(decimals) && decimals.every(Number.isInteger),
    'columns are not described',
  );
  const { header, afterStamp = '' } = layout;
  const isHeader = (rows: unknown): boolean => Array.isArray(rows) && rows.length > 0 && rows.every(isTextList);
  demand(header === undefined || (isHeader(header?.rows) && isTextList(header.names)), 'header must be text');
  demand(typeof afterStamp === 'string' && /^[ :=>-]*$/.test(afterStamp) && isTextList(labels), 'labels must be text');
  const isGaps = (one: Gaps): boolean =>
    Array.isArray(one?.rows) && isTextList(one.cells) && one.rows.length === one.cells.length;
  demand(Array.isArray(gaps) && gaps.every(isGaps), 'gaps must list rows and their cells');
  const rows = layout.oneRow ? 1 : length;
  let previous = -1;
  for (const [k, column] of kept.entries()) {
    demand(typeof column?.name === 'string' && isTextList(column.cells), 'kept columns must be text');
    demand(column.cells.length === rows, `kept column has ${column.cells.length} cells, and the table ${rows} rows`);
    previous = checkInteger("A kept column's position", column.position, previous + 1, channels + k);
  }
}

function checkImage(source: ImageSource): void {
  const { depth, profile = '', extraBands = 0, resolution, tiff } = source;
  demand([8, 16, 32].includes(depth), 'depth must be 8, 16 or 32');
  demand(
    typeof (profile ?? '') === 'string' && /^[A-Za-z\d+/]*={0,2}$/.test(profile ?? ''),
    'profile must be text in base 64',
  );
  sampleTypeOf(source);
  checkInteger("The source's extraBands", extraBands, 0, LIMITS.channels);
  if (resolution !== undefined) {
    checkChoice("The resolution's unit", resolution?.unit, ['inch', 'cm', 'none']);
    for (const value of [resolution.x, resolution.y]) checkNumber('The resolution', value, { above: 0 });
  }
  const isValue = (value: unknown): boolean =>
    typeof value === 'string' || (Array.isArray(value) && value.every(Number.isFinite));
  demand(Object.values(tiff?.tags ?? {}).every(isValue), 'TIFF tags must be text or lists of numbers');
}

export function checkSource(source: Source, channels: number, shape: readonly number[]): void {
  checkChoice("The source's kind", source?.kind, ['audio', 'image', 'table', 'array']);
  demand(typeof source.format === 'string', 'format must be text');
  demand(source.rate === undefined || (Number.isFinite(source.rate) && source.rate > 0), 'rate must be above 0');
  if (source.kind === 'audio') checkAudioSource(source);
  else if (source.kind === 'table') checkTable(source, channels, shape[0]);
  else if (source.kind === 'array') {
    demand(typeof source.dtype === 'string' && 'biuf'.includes(parseDtype(source.dtype).kind), 'dtype must be real');
  } else checkImage(source);
}

/** Whether a reader of coefficient format 1, which knows fewer fields, would write this source back wrongly. */
export function outgrowsFormat1(source: Source, shape: readonly number[]): boolean {
  if (source.kind === 'table') return Boolean(source.gaps || source.labels || source.layout.afterStamp);
  if (source.kind !== 'image') return false;
  return shape.length > 2 || Boolean(source.sampleType || source.extraBands || source.tiff?.premultiplied);
}
