/** Which columns are signals, and which are kept as they are. */
import { DualtreeError, option, quote } from '../../core/errors.js';
import type { Block } from './block.js';
import { type Column, describeFlaw, emptyColumn } from './body.js';
import { isNumber } from './cells.js';
import type { Header } from './header.js';
import { namesCodes, roleByName, secondsPerUnit, statedSeconds } from './names.js';
import { FEWEST_STEPS, isCounter, isNearlyEven, rateOf, type Spacing, spacingOf, spacingOfMoments } from './time.js';

/** The positions that the option `columns` names. A name wins over a number. */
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

/** A date has at most so many parts after its year. */
const MOST_PARTS = 6;

/** Whether the header says that whole numbers in a column are codes. pandas leaves only its index without a name. */
function mayHoldCodes(position: number, names: readonly string[]): boolean {
  if (position === 0 && names[0] === '' && names.length > 1 && names.slice(1).every(Boolean)) return true;
  return namesCodes(names[position] ?? '', names.slice(Math.max(0, position - MOST_PARTS), position));
}

/** Empty columns, each set to gather what it may turn out to need. Only a header that is wider than the rows adds any. */
export function prepareColumns(
  { types, studied }: Block,
  { names, units, titles }: Header,
  chosen: Set<number> | undefined,
): Column[] {
  const first = types.findIndex((type) => type === 'number' || type === 'moment');
  // LabVIEW says in a title what its axis measures.
  const dimension = titles.find(([key]) => /^x.dimension$/i.test(key))?.[1] ?? 'time';
  return Array.from({ length: Math.max(types.length, names.length) }, (_, position) => {
    const [type, name] = [types[position] ?? 'empty', names[position] ?? ''];
    const unit = units?.[position] ?? (/^x.value$/i.test(name) && /^time$/i.test(dimension) ? 's' : '');
    const echoes = (name !== '' && name === names[first]) || studied.every((cells) => cells[position] === cells[first]);
    const mayBeAxis =
      type === 'number' &&
      types.length > 1 &&
      (echoes || roleByName(name) !== undefined || mayHoldCodes(position, names));
    const signal = chosen ? chosen.has(position) : type === 'number';
    return {
      ...emptyColumn(position, type, name, unit),
      cells: !signal || (mayBeAxis && !chosen) ? [] : undefined,
      values: signal || mayBeAxis ? new Float64Array(0) : undefined,
    };
  });
}

interface Axis {
  spacing: Spacing;
  /** The seconds in its unit, if it is times in order. */
  seconds?: number;
}

/** Whether a column of numbers is times, an index or another axis. `leading`: no signal precedes it. `earlier`: the axis that does. */
function asAxis(column: Column, leading: boolean, earlier: Column | undefined, warnings: string[]): Axis | undefined {
  const { values, name, unit, label, decimals, cells } = column;
  if (!values || !cells) return undefined;
  const role = roleByName(name);
  const spacing = spacingOf(values, column.firstFault !== undefined);
  const { ordered, step, jitter, start } = spacing;
  const timed = (): Axis => ({ spacing, seconds: ordered ? secondsPerUnit(`${name} ${unit}`, start) : undefined });
  // Even steps, up to the rounding of the last digit or of a float32.
  const rounding = Math.max(1.01 * 10 ** -decimals, 2e-7 * (Math.abs(start) + step * values.length));
  const even =
    ordered &&
    values.length - column.gaps.rows.length >= (column.firstGap ? FEWEST_STEPS + 1 : 3) &&
    jitter <= Math.min(rounding, 0.4 * step);
  // A T that falls may be a temperature, and an n that rises a count, so a short name needs more evidence.
  const credible =
    even || ((ordered || values.length === 1) && (name.length > 3 || (leading && !name.startsWith('T'))));
  if (role === 'time' && credible) return timed();
  if (role === 'index' && ((credible && values.every((value) => !(value % 1))) || isCounter(values)))
    return { spacing };
  // Each signal may have its own copy of the axis.
  if (earlier && ordered && (name ? name === earlier.name : cells.every((cell, i) => cell === earlier.cells?.[i])))
    return { spacing };
  if (!leading) return column.position === 0 && isCounter(values) ? { spacing } : undefined;
  if (role === 'time' && /^(time|zeit|date)/i.test(name)) {
    const why = column.firstFault ? describeFlaw(column.firstFault, label) : 'its times are not in order.';
    warnings.push(`${label} gives no sample rate: ${why}`);
    return { spacing };
  }
  const nearlyEven =
    ordered && ((role === 'place' && name.length > 3) || ((!earlier || role === 'place') && isNearlyEven(values)));
  if ((even || nearlyEven) && statedSeconds(name, unit)) return timed();
  if (even) return name || values[1] < values[0] || (Number.isInteger(step) && start < 1e9) ? { spacing } : timed();
  if (nearlyEven || (!earlier && isCounter(values))) return { spacing };
  // One jump between two levels is in order too, and no axis.
  if (ordered && values.length >= 16 && !earlier && 2 * jitter < step * spacing.span)
    warnings.push(
      `${label} is in order, but in uneven steps, and is taken for a signal. If it is an axis, give ${option('columns')}.`,
    );
  return undefined;
}

/** Whether a column that is kept as text looks as if it was meant to be a signal. */
function isSpoiled({ cells = [], type, name }: Column, left: Column | undefined): boolean {
  if (type === 'setting' || left?.type === 'setting') return name !== '' && cells.some(isNumber);
  if (type === 'empty') return cells.some((cell) => isNumber(cell) || /^\W{0,2}\d/.test(cell));
  const some = cells.slice(0, 100);
  return (
    type === 'text' && (some.some(isNumber) || some.every((cell) => /^[^\w#]{0,2}\d[\d.,]*\s?\D{0,4}$/.test(cell)))
  );
}

export interface Sorted {
  signals: Column[];
  rate: number | undefined;
  /** Whether an axis shows that no row is missing. */
  complete: boolean;
}

/** A step and its double differ from their mean by a third of it, or more. */
const MOST_JITTER_OF_COMPLETE = 0.3;

/** Picks the signals from the filled columns, and finds the sample rate in the others. */
export function sortColumns(columns: readonly Column[], chosen: Set<number> | undefined, warnings: string[]): Sorted {
  let rate: number | undefined;
  let complete = false;
  const note = ({ spacing, seconds }: Axis, { name, label }: Column): void => {
    if (seconds && rate === undefined) rate = rateOf(spacing, seconds, name || label, warnings);
    complete ||= spacing.ordered && spacing.span > 1 && spacing.jitter <= MOST_JITTER_OF_COMPLETE * spacing.step;
  };
  const moments = columns.filter(({ type, cells }) => type === 'moment' && cells);
  const spacing =
    moments.length > 0 &&
    spacingOfMoments(
      moments.map(({ cells = [] }) => cells),
      moments[0].name || moments[0].label,
      warnings,
    );
  if (spacing) note({ spacing, seconds: 1 }, moments[0]);
  const numeric = columns.filter(({ type }) => type === 'number');
  const names = columns.map(({ name }) => name);
  const others: Column[] = [];
  let earlier: Column | undefined;
  for (const column of numeric) {
    // Unless its name says otherwise, the last column of numbers is the signal, whatever it looks like.
    const role = roleByName(column.name);
    const last = others.length === 0 && column === numeric.at(-1) && (moments.length > 0 || !role || role === 'place');
    const notes: string[] = [];
    const axis = last ? undefined : asAxis(column, others.length === 0 && rate === undefined, earlier, notes);
    if (axis) {
      note(axis, column);
      earlier ??= column;
    } else if (!last && mayHoldCodes(column.position, names) && column.values?.every((value) => !(value % 1))) continue;
    else others.push(column);
    warnings.push(...notes);
  }
  if (chosen) return { signals: columns.filter(({ position }) => chosen.has(position)), rate, complete };
  const problems = columns
    .filter((column, c) => isSpoiled(column, columns[c - 1]))
    .map(({ label, cells = [] }) => {
      const text = cells.find((cell) => cell && !isNumber(cell));
      return text ? `${label} has cells that are no numbers, such as ${quote(text)}` : `${label} is mostly empty`;
    });
  if (others.length === 0) {
    throw new DualtreeError(
      problems.length > 0
        ? `${problems[0]}. Remove units and text from it.`
        : `it has times or an index, but no column of samples. ${option('columns')} makes any column a signal.`,
    );
  }
  warnings.push(
    ...problems.map(
      (problem) => `${problem}, so it is kept and not transformed. ${option('columns')} chooses the signals.`,
    ),
  );
  return { signals: others, rate, complete };
}
