import { DualtreeError, option } from '../../core/errors.js';
import { checkFinite } from '../samples.js';
import type { Channel, KeptColumn, ReadOptions } from '../types.js';
import type { Block } from './block.js';
import { type Body, bridge, type Column, describeFlaw, emptyColumn, readBody, type Skipped, store } from './body.js';
import { isMissing } from './cells.js';
import { chosenPositions, prepareColumns, type Sorted, sortColumns } from './columns.js';
import type { Header } from './header.js';
import { kindOfCells } from './kinds.js';
import { type Dialect, type Line, type Place, splitSamples } from './rows.js';

const BRIDGE = option('gaps', 'bridge');

export interface Structure {
  dialect: Dialect;
  block: Block;
  header: Header;
  /** Where the body starts: after the header, and so perhaps with empty rows. */
  start: Place;
}

export interface Columns extends Pick<Sorted, 'signals' | 'rate'> {
  kept: KeptColumn[];
  /** The names of all the columns that are written back. */
  names: string[];
}

/** One row of samples, perhaps after a label. */
export function readRow({ first }: Block, { dialect, decimal }: Body): Columns {
  const cells = splitSamples(first.text, dialect);
  while (cells.at(-1) === '') cells.pop();
  const labelled = /^\p{L}/u.test(cells[0]) && !isMissing(cells[0]);
  const start = labelled ? 1 : 0;
  const signal = emptyColumn(start, 'number', labelled ? cells[0] : 'row');
  signal.values = new Float64Array(cells.length - start);
  for (let c = start; c < cells.length; c++) {
    const flawed = signal.firstFault ?? signal.firstGap;
    store(signal, c - start, cells[c], first.number, decimal);
    if (flawed !== (signal.firstFault ?? signal.firstGap)) signal.label = `column ${c + 1}`;
  }
  return {
    signals: [signal],
    kept: labelled ? [{ name: '', position: 0, cells: [cells[0]] }] : [],
    rate: undefined,
    names: [],
  };
}

/** Says which lines amid the samples gave no row, unless an axis shows that none is missing. */
function reportSkipped(
  { blank, empty, comments }: Skipped,
  rows: number,
  complete: boolean,
  body: Body,
  block: Block,
  warnings: string[],
): void {
  const amid = blank.filter((line) => line > block.first.number);
  // A blank line after every row is just a way to end lines.
  if (!complete && amid.length > 0 && amid.length < rows - 1) {
    const fix = block.types.length === 1 ? `give ${BRIDGE}` : 'write NaN in each column';
    warnings.push(`line ${amid[0]} holds no sample and is skipped. If a sample is missing there, ${fix}.`);
  }
  if (!complete && empty.length > 0)
    warnings.push(
      `line ${empty[0]} has only empty cells and is skipped. If samples are missing there, give ${BRIDGE}.`,
    );
  const holdsRow = ({ text }: Line): boolean =>
    kindOfCells(splitSamples(text.replace(/^[\s#%/]+/, ''), body.dialect), block.types) === 'samples';
  const dropped = comments.filter((line) => line.number > block.first.number && (!complete || holdsRow(line)));
  if (dropped.length > 0) {
    const more = dropped.length > 1 ? `, like ${dropped.length - 1} more` : '';
    warnings.push(`line ${dropped[0].number} amid the samples is a comment, and is left out${more}.`);
  }
}

function toKept({ name, position, cells = [], quoted }: Column): KeptColumn {
  return { name, position, cells, ...(quoted.length > 0 && { quoted: quoted.length === cells.length || quoted }) };
}

export function readColumns(
  body: Body,
  { block, header }: Structure,
  options: ReadOptions,
  warnings: string[],
): Columns {
  const chosen =
    options.columns &&
    chosenPositions(
      options.columns,
      block.types.map((_, c) => header.names[c] ?? ''),
    );
  const read = (asGaps: ('blank' | 'empty')[]) => {
    const columns = prepareColumns(block, header, chosen);
    const notes: string[] = [];
    return { columns, notes, ...readBody(body, columns, asGaps), ...sortColumns(columns, chosen, notes) };
  };
  let result = read([]);
  const { blank, empty } = result.skipped;
  const isAmid = (line: number): boolean => line > block.first.number;
  // In a single column, a blank line and an empty cell look the same.
  const blanks = options.gaps && block.types.length === 1 && blank.some(isAmid) && blank.length < result.rows - 1;
  if (!result.complete && (blanks || empty.some((line) => options.gaps || isAmid(line))))
    result = read(blanks ? ['blank', 'empty'] : ['empty']);
  const { columns, signals, rate, notes } = result;
  reportSkipped(result.skipped, result.rows, result.complete, body, block, warnings);
  warnings.push(...notes.filter((text) => options.rate === undefined || !text.includes(' rate')));
  const isSignal = new Set(signals);
  // Neither a delimiter at the end of each line makes a column, nor a name with nothing under it.
  const holds = (column: Column): boolean =>
    isSignal.has(column) ||
    Boolean(column.cells?.some(Boolean)) ||
    (column.name !== '' && column.position < block.types.length);
  const written = columns.slice(0, columns.findLastIndex(holds) + 1);
  return {
    signals,
    rate,
    kept: written.filter((column) => !isSignal.has(column)).map(toKept),
    names: written.map(({ name }) => name),
  };
}

/** Refuses the first cell that is no sample, and says how to get past a gap. */
export function checkSignals(signals: readonly Column[], bridging: boolean): void {
  const flaws = signals.flatMap(({ firstFault, firstGap, label }) =>
    [firstFault, bridging ? undefined : firstGap].flatMap((flaw) => (flaw ? [{ ...flaw, label }] : [])),
  );
  if (flaws.length === 0) return;
  const first = flaws.reduce((earliest, flaw) => (flaw.line < earliest.line ? flaw : earliest));
  const others = signals.length > 1 ? `, or choose others with ${option('columns')}` : '';
  const fix = isMissing(first.cell)
    ? ` Give ${BRIDGE} to bridge the gaps and write them back as they are${others}.`
    : '';
  throw new DualtreeError(describeFlaw(first, first.label) + fix);
}

export function toChannel(
  { values = new Float64Array(0), name, position, gaps, label }: Column,
  { precision }: ReadOptions,
): Channel {
  if (gaps.rows.length === values.length) throw new DualtreeError(`${label} has no number at all.`);
  if (gaps.rows.length > 0) bridge(values);
  const data = precision === 'float32' ? Float32Array.from(values) : values.slice();
  const channel = { name: name || `column ${position + 1}`, data, shape: [data.length] };
  checkFinite(channel, `in float32, ${label}`);
  return channel;
}
