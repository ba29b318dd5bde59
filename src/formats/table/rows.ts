/** Text to lines, and lines to cells. Unlike a CSV parser, this can start at any line and bears a stray quotation mark. */
import { checkLimit, LIMITS } from '../limits.js';

/** `#`, `%` or `//` starts a comment, but a spreadsheet's #N/A is a cell. */
export const COMMENT = /^[ \t]*(?:#(?![A-Z/0]+[!?]|N\/A)|%|\/\/)/;

export interface Place {
  /** Of the line, from 1. */
  number: number;
  /** Where the line starts in the text. */
  offset: number;
}

/** A line of the text, or several where a quoted cell spans them. */
export interface Line extends Place {
  text: string;
}

/** How a line is cut into cells. */
export interface Dialect {
  delimiter: string;
  /** What follows a time stamp at the start of each row in place of the delimiter, such as ` -> `. */
  afterStamp?: string;
  /** By column: what stands before each number, such as `ax:`. */
  labels?: string[];
}

/** It has no cell with anything in it. */
export function isBlank({ text }: Line): boolean {
  return !/[^\s,;|"]/.test(text);
}

function lineEnd(text: string, start: number): number {
  const end = text.indexOf('\n', start);
  return end < 0 ? text.length : end;
}

/** Refuses a line with too many cells before it is split. */
export function checkLineLengths(text: string): void {
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = lineEnd(text, start);
    if (end - start <= LIMITS.lineCells) continue;
    const separator = /[,;|\t] ?| +/g;
    separator.lastIndex = start;
    let cells = 1;
    while (separator.test(text) && separator.lastIndex <= end) cells++;
    checkLimit(cells, LIMITS.lineCells, 'cell', 'That is for one line: put the samples in a column.');
  }
}

/** The mark that closes the cell which opens at `open`, or -1. Two marks in a row stand for one. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at >= 0 && /^[\s,;|]?$/.test(text.charAt(at + 1)) ? at : -1;
}

function quotedLineEnd(text: string, start: number): number {
  let end = lineEnd(text, start);
  for (let at = text.indexOf('"', start); at >= 0 && at < end; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (before >= start && text[before] === ' ') before--;
    if (before >= start && !',;|\t'.includes(text[before])) continue;
    at = Math.max(at, closingQuote(text, at));
    if (at > end) end = lineEnd(text, at);
  }
  return end;
}

export function placeAfter({ text, number, offset }: Line): Place {
  return { number: number + (text.includes('\n') ? text.split('\n').length : 1), offset: offset + text.length + 1 };
}

export function* linesOf(text: string, from: Place, end = text.length): Generator<Line> {
  for (let { number, offset } = from; offset < Math.min(end, text.length); ) {
    const line = { text: text.slice(offset, lineEnd(text, offset)), number, offset };
    if (line.text.includes('"') && !COMMENT.test(line.text))
      line.text = text.slice(offset, quotedLineEnd(text, offset));
    ({ number, offset } = placeAfter(line));
    yield line;
  }
}

/** The trimmed cells of a line. `quoted` gains the positions of those that were in quotation marks. */
export function splitLine(line: string, delimiter: string, quoted?: number[]): string[] {
  const spaced = delimiter === ' ';
  if (!line.includes('"'))
    return spaced ? line.trim().split(/[ \t]+/) : line.split(delimiter).map((cell) => cell.trim());
  const text = spaced ? line.trim() : line;
  const separator = spaced ? /[ \t]+/g : new RegExp(`[${delimiter}]`, 'g');
  const cells: string[] = [];
  for (let at = 0; ; at = separator.lastIndex) {
    while (text[at] === ' ' || (text[at] === '\t' && delimiter !== '\t')) at++;
    const close = text[at] === '"' ? closingQuote(text, at) : -1;
    separator.lastIndex = Math.max(at, close);
    const next = separator.exec(text);
    const cell = text.slice(at, next?.index).trim();
    const enclosed = close === at + cell.length - 1 && close > at;
    if (enclosed) quoted?.push(cells.length);
    cells.push(enclosed ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell);
    if (!next) return cells;
  }
}

/** A time of day, perhaps with a date and in brackets, and the arrow, colon or blank after it. */
export const STAMP = /^(\[?(?:[\d/.-]{6,10}[T ])?\d\d?:\d\d:\d\d(?:[.,:]\d+)?\]?)( ?[-=]?> ?| ?[:-] | )/;

/** The cells of a row, with a time stamp as a cell of its own. */
export function splitRow(line: string, { delimiter, afterStamp }: Dialect, quoted?: number[]): string[] {
  const stamp = afterStamp && STAMP.exec(line);
  return stamp ? [stamp[1], ...splitLine(line.slice(stamp[0].length), delimiter)] : splitLine(line, delimiter, quoted);
}

/** The cells of a row of samples, without their labels. A number that lacks its label stops being one. */
export function splitSamples(line: string, dialect: Dialect, quoted?: number[]): string[] {
  const cells = splitRow(line, dialect, quoted);
  dialect.labels?.forEach((label, c) => {
    if (!label || !cells[c]) return;
    const name = label.trimEnd();
    cells[c] = cells[c].startsWith(name) ? cells[c].slice(name.length).trim() : `${cells[c]} (with no ${name})`;
  });
  return cells;
}
