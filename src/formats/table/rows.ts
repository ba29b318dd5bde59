/** Text to rows of cells. */
import { CsvError, parse } from 'csv-parse/browser/esm/sync';
import { DualtreeError } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../limits.js';

/** `#`, `%` or `//` starts a comment, but a spreadsheet's #N/A is a cell. */
export const COMMENT = /^[ \t]*(?:#(?![A-Z/0]+[!?]|N\/A)|%|\/\/).*$/m;

export interface Line {
  text: string;
  /** From 1. */
  number: number;
  /** Where it starts in the text. */
  offset: number;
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

/** The first lines that hold anything, up to `count` that are no comments. A quoted cell may span lines. */
export function firstLines(text: string, count: number): Line[] {
  const lines: Line[] = [];
  const spanning = /(?:[^"\n]{0,500}(?<![^,;\t\n])"[^"]{0,500}"){1,100}[^\n]*/y;
  for (let offset = 0, number = 1, found = 0; offset < text.length && found < count && lines.length < 100 * count; ) {
    let line = text.slice(offset, lineEnd(text, offset));
    const comment = COMMENT.test(line);
    spanning.lastIndex = offset;
    if (!comment && line.split('"').length % 2 === 0) line = spanning.exec(text)?.[0] ?? line;
    if (/[^\s,;|"]/.test(line)) {
      lines.push({ text: line, number, offset });
      if (!comment) found++;
    }
    offset += line.length + 1;
    number += line.split('\n').length;
    // Very wide rows say enough in fewer lines.
    if (offset > 2 ** 21 && found >= 8) break;
  }
  return lines;
}

type Visit = (cells: string[], line: number) => void;

function splitPlain(line: string, delimiter: string): string[] {
  return delimiter === ' ' ? line.trim().split(/[ \t]+/) : line.split(delimiter).map((cell) => cell.trim());
}

function forEachQuotedRow(text: string, delimiter: string, firstLine: number, visit: Visit): void {
  // Runs of blanks count as one delimiter, except within quotes.
  const squeeze = (run: string): string => (run[0] === '"' ? run : ' ');
  const plain = delimiter === ' ' ? text.replace(/"[^"\n]*"|[ \t]{2,}|\t/g, squeeze).replace(/^ | $/gm, '') : text;
  try {
    parse(plain, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      on_record: (record: string[], { lines }) => {
        const cells = record.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
        if (cells.some(Boolean)) visit(cells, firstLine + lines - 1);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new DualtreeError('a cell opens a quotation mark that is never closed.');
  }
}

/** Calls `visit` with the trimmed cells of each row that has any, and its line number counted from `firstLine`. */
export function forEachRow(text: string, delimiter: string, firstLine: number, visit: Visit): void {
  if (text.includes('"')) {
    forEachQuotedRow(text, delimiter, firstLine, visit);
    return;
  }
  // Most tables of numbers have no quotes, and splitting them directly is several times faster.
  for (let start = 0, end = 0, line = firstLine; start < text.length; start = end + 1, line++) {
    end = lineEnd(text, start);
    const cells = splitPlain(text.slice(start, end), delimiter);
    if (cells.some(Boolean)) visit(cells, line);
  }
}

export function splitLine(line: string, delimiter: string): string[] {
  let cells: string[] = [];
  try {
    forEachRow(line, delimiter, 1, (row) => {
      cells = row;
    });
  } catch {
    // A title may hold a stray quotation mark.
    return splitPlain(line, delimiter);
  }
  return cells.length > 0 ? cells : [''];
}
