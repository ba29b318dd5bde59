/** Which columns are signals, and which are kept as they are. */
import { DualtreeError, quote } from '../../core/errors.js';
import type { Column } from './body.js';
import { isNumber } from './cells.js';
import type { ColumnType, Structure } from './structure.js';
import { rateOf, rateOfMoments, roleByName, secondsPerUnit, spacingOf } from './time.js';

/** The positions that `--columns` names. A name wins over a number. */
export function chosenPositions(wanted: readonly (string | number)[], names: readonly string[]): Set<number> {
  const find = (item: string | number): number => {
    const fold = (name: string): string => name.normalize().toLowerCase();
    const named =
      typeof item === 'number' ? -1 : names.includes(item) ? names.indexOf(item) : names.map(fold).indexOf(fold(item));
    if (named >= 0) return named;
    if (/^\d+$/.test(String(item)) && Number(item) >= 1 && Number(item) <= names.length) return Number(item) - 1;
    const known = names.filter(Boolean).slice(0, 20).map(quote).join(', ');
    throw new DualtreeError(
      `it has no column ${quote(item)}. Give a number from 1 to ${names.length}${known && `, or one of ${known}`}.`,
    );
  };
  return new Set(wanted.map(find));
}

/** Empty columns, each set to gather what it may turn out to need. */
export function prepareColumns({ types, names }: Structure, chosen: Set<number> | undefined): Column[] {
  const first = types.findIndex((type) => type !== 'empty');
  return types.map((type, position) => {
    const name = names[position];
    const mayBeAxis = type === 'number' && types.length > 1 && (position === first || roleByName(name) !== undefined);
    const signal = chosen ? chosen.has(position) : type === 'number';
    return {
      position,
      name,
      label: `column ${name ? quote(name) : position + 1}`,
      decimals: 0,
      cells: !signal || (mayBeAxis && !chosen) ? [] : undefined,
      values: signal || mayBeAxis ? new Float64Array(0) : undefined,
    };
  });
}

/** Whether a column of numbers is times or an index, and the rate that it gives. `leading`: no signal precedes it. */
function asAxis(column: Column, unit: string, leading: boolean, warnings: string[]): { rate?: number } | undefined {
  const { values, name, label, decimals } = column;
  if (!values || !column.cells) return undefined;
  const role = roleByName(name);
  const spacing = spacingOf(values);
  const { ordered, step, jitter } = spacing;
  const timed = (): { rate?: number } => {
    const seconds = secondsPerUnit(`${name} ${unit}`, values[0]);
    return seconds && ordered ? { rate: rateOf(spacing, values.length, seconds, name || label, warnings) } : {};
  };
  // Even steps, up to the rounding of the last digit or of a float32.
  const rounding = Math.max(1.01 * 10 ** -decimals, 2e-7 * Math.abs(values[values.length - 1]));
  const even = ordered && values.length >= 3 && jitter <= Math.min(rounding, 0.4 * step);
  // A T that falls may be a temperature, and an n that rises a count, so a short name needs more evidence.
  const credible =
    even || ((ordered || values.length === 1) && (name.length > 3 || (leading && !name.startsWith('T'))));
  if (role === 'time' && credible) return timed();
  if (role === 'index' && credible && values.every(Number.isInteger)) return {};
  if (!leading) return undefined;
  if (role === 'time' && /^(time|zeit|date)/i.test(name)) {
    warnings.push(`${label} gives no sample rate: ${column.fault ?? 'its times are not in order.'}`);
    return {};
  }
  if (even) return name || (Number.isInteger(step) && values[0] < 1e9) ? {} : timed();
  if (ordered && values.length >= 16 && !name) {
    warnings.push(
      `${label} is in order, but in uneven steps, and is taken for a signal. If it is times, give --columns.`,
    );
  }
  return undefined;
}

/** Whether a column that is kept as text looks as if it was meant to be a signal. */
function isSpoiled({ cells = [] }: Column, type: ColumnType): boolean {
  if (type === 'empty') return cells.some((cell) => /\d/.test(cell));
  const some = cells.slice(0, 100);
  return type === 'text' && (some.some(isNumber) || some.every((cell) => /^\W{0,2}\d[\d.,]*\s?\D{0,4}$/.test(cell)));
}

/** Picks the signals from the filled columns, and finds the sample rate in the others. */
export function sortColumns(
  columns: readonly Column[],
  { types, units }: Structure,
  chosen: Set<number> | undefined,
  warnings: string[],
): { signals: Column[]; rate: number | undefined } {
  const ofType = (type: ColumnType): Column[] => columns.filter(({ position }) => types[position] === type);
  const moments = ofType('moment').filter(({ cells }) => cells);
  const dates = moments.map(({ cells = [] }) => cells);
  let rate = dates.length > 0 ? rateOfMoments(dates, moments[0].name || moments[0].label, warnings) : undefined;
  const numeric = ofType('number');
  const others: Column[] = [];
  for (const column of numeric) {
    // Unless its name says otherwise, the last column of numbers is the signal, whatever it looks like.
    const last = others.length === 0 && column === numeric.at(-1) && (dates.length > 0 || !roleByName(column.name));
    const leading = others.length === 0 && rate === undefined;
    const axis = last ? undefined : asAxis(column, units?.[column.position] ?? '', leading, warnings);
    if (axis) rate ??= axis.rate;
    else others.push(column);
  }
  if (chosen) return { signals: columns.filter(({ position }) => chosen.has(position)), rate };
  const spoiled = columns.filter((column) => isSpoiled(column, types[column.position]));
  const problems = spoiled.map(
    ({ label, cells = [] }) =>
      `${label} has cells that are no numbers, such as ${quote(cells.find((cell) => !isNumber(cell)))}`,
  );
  if (others.length === 0) {
    throw new DualtreeError(
      problems.length > 0
        ? `${problems[0]}. Remove units and text from it.`
        : 'it has times or an index, but no column of samples. --columns makes any column a signal.',
    );
  }
  warnings.push(...problems.map((problem) => `${problem}, so it is kept and not transformed.`));
  return { signals: others, rate };
}
