/** Checks a description of a source that came from a caller or from a coefficient file. */
import { checkChoice, checkInteger } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import { parseDtype } from './numpy/dtype.js';
import type { Source, TableSource } from './types.js';
import { checkAudioSource } from './wav/write.js';

export function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

function demand(holds: unknown, what: string): void {
  if (!holds) throw new DualtreeError(`The source's ${what}.`);
}

function checkTable({ layout, kept, decimals }: TableSource, channels: number, length: number): void {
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
  const rows = layout.oneRow ? 1 : length;
  let previous = -1;
  for (const [k, column] of kept.entries()) {
    demand(typeof column?.name === 'string' && isTextList(column.cells), 'kept columns must be text');
    demand(column.cells.length === rows, `kept column has ${column.cells.length} cells, and the table ${rows} rows`);
    previous = checkInteger("A kept column's position", column.position, previous + 1, channels + k);
  }
}

export function checkSource(source: Source, channels: number, shape: readonly number[]): void {
  checkChoice("The source's kind", source?.kind, ['audio', 'image', 'table', 'array']);
  demand(typeof source.format === 'string', 'format must be text');
  demand(source.rate === undefined || (Number.isFinite(source.rate) && source.rate > 0), 'rate must be above 0');
  if (source.kind === 'audio') checkAudioSource(source);
  else if (source.kind === 'table') checkTable(source, channels, shape[0]);
  else if (source.kind === 'array') {
    demand(typeof source.dtype === 'string' && 'biuf'.includes(parseDtype(source.dtype).kind), 'dtype must be real');
  } else {
    demand([8, 16, 32].includes(source.depth), 'depth must be 8, 16 or 32');
    demand(typeof (source.profile ?? '') === 'string', 'profile must be text');
  }
}
