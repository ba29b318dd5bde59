/** What the text of one cell stands for. */

export type DecimalMark = '.' | ',';

const MISSING =
  /^(|[+-]?(nan|inf|infinity|∞)|nat?|<na>|n\/a|null|none|ovf|-+|\?|#[A-Z/0]+[!?]?|-?1\.#(ind|inf|qnan)\d*)$/i;
const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}(([,'’\s]\d{3})+|(,\d\d)+,\d{3})(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};
const LONGEST_NUMBER = 400;

/** A gap, or a NaN or an infinity under one of its names. */
export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** Some programs quote with apostrophes. */
export function unquote(cell: string): string {
  return cell.length > 1 && cell[0] === "'" && cell.endsWith("'") ? cell.slice(1, -1) : cell;
}

/**
 * The number as JavaScript spells it, or undefined. It may have grouped thousands, full-width digits, blanks
 * after its sign, an accountant's minus, as in (1.5) and 1.5-, or Fortran's exponent.
 */
export function normalize(cell: string, decimal: DecimalMark): string | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  if (decimal === '.' && PLAIN.test(cell)) return cell;
  let text = unquote(cell)
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/^([+-]) +/, '$1')
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2')
    .replace(/(?<=[\d.])d(?=[+-]\d)/i, 'e');
  if (GROUPED[decimal].test(text)) text = text.replace(decimal === '.' ? /[,'’\s]/g : /[.'’\s]/g, '');
  if (decimal === ',') text = text.includes('.') ? '' : text.replace(',', '.');
  return PLAIN.test(text) ? text : undefined;
}

export function isNumber(cell: string): boolean {
  return (normalize(cell, '.') ?? normalize(cell, ',')) !== undefined;
}

/** The decimal places of a normalized number: 3 for 0.250, and for 2.5e-2. */
export function decimalPlaces(text: string): number {
  const mark = Math.max(text.indexOf('e'), text.indexOf('E'));
  const point = text.indexOf('.');
  const digits = point < 0 ? 0 : (mark < 0 ? text.length : mark) - point - 1;
  return digits - (mark < 0 ? 0 : Number(text.slice(mark + 1)));
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const CLOCK =
  /(?:^|[T\s_])(\d{1,4}):(\d\d)(?::(\d\d))?([.,]\d+|:\d{3})?\s?([ap]m)?\s?(?:Z|UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?)?$/i;
const DATE = /^(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})$/;

export type DateOrder = 'day first' | 'month first';

function dayOf(year: number, month: number, day: number): number {
  const valid = month >= 1 && month <= 12 && day >= 1 && day <= 31;
  return valid ? Date.UTC(year < 100 ? year + (year < 70 ? 2000 : 1900) : year, month - 1, day) / 1000 : Number.NaN;
}

function parseDate(text: string, order: DateOrder): number {
  const numeric = DATE.exec(text);
  if (numeric) {
    const [a, b, c] = [numeric[1], numeric[3], numeric[4]].map(Number);
    if (numeric[1].length === 4) return dayOf(a, b, c);
    if (numeric[4].length % 2 === 1) return Number.NaN;
    return order === 'day first' || numeric[2] === '.' ? dayOf(c, b, a) : dayOf(c, a, b);
  }
  if (/^\d{4}-\d\d$/.test(text)) return dayOf(Number(text.slice(0, 4)), Number(text.slice(5)), 1);
  // The days of a time that has passed, as pandas and Python print it.
  if (/^\d+ days?$/.test(text)) return 86400 * Number.parseInt(text, 10);
  // With the month in words: 5 Jan 2024, 05-Jan-24, January 5, 2024.
  const words = /^(?:(\d\d?)[-. ]+([a-z]{3})[a-z]*|([a-z]{3})[a-z]*\.? (\d\d?))[-,. ]+(\d\d|\d{4})$/i.exec(text);
  if (!words) return Number.NaN;
  return dayOf(
    Number(words[5]),
    MONTHS.indexOf((words[2] ?? words[3]).toLowerCase()) + 1,
    Number(words[1] ?? words[4]),
  );
}

/** A date, a time of day or both, as whole seconds and their fraction, which together pass a float's precision. */
export function parseMoment(text: string, order: DateOrder): [seconds: number, fraction: number] {
  if (text.length > 50) return [Number.NaN, 0];
  const bare = unquote(text);
  const cell = bare[0] === '[' && bare.endsWith(']') ? bare.slice(1, -1) : bare;
  const clock = CLOCK.exec(cell);
  if (!clock) return [parseDate(cell, order), 0];
  const [, first, second, third, fraction, half, sign, zoneHours = 0, zoneMinutes = 0] = clock;
  const date = cell.slice(0, clock.index).replace(/[, ]+$/, '');
  const hours = half ? (Number(first) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(first);
  // 01:02.5 is minutes and seconds.
  const time =
    third === undefined && fraction
      ? 60 * hours + Number(second)
      : 3600 * hours + 60 * Number(second) + Number(third ?? 0);
  const zone = (sign === '-' ? -1 : 1) * (3600 * Number(zoneHours) + 60 * Number(zoneMinutes));
  return [(date === '' ? 0 : parseDate(date, order)) + time - zone, Number(fraction?.replace(/[,:]/, '.') ?? 0)];
}

export function isMoment(cell: string): boolean {
  return !Number.isNaN(parseMoment(cell, 'day first')[0]) || !Number.isNaN(parseMoment(cell, 'month first')[0]);
}
