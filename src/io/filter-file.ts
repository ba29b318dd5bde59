/** Filter files: JSON as `dualtree design` writes it, or a plain list of lowpass taps. */
import { DualtreeError, quote } from '../core/errors.js';
import type { FilterBank } from '../filters/bank.js';
import { resolveBank, toFilterFile } from '../filters/resolve.js';
import { readAll } from '../formats/byte-source.js';
import { LIMITS } from '../formats/limits.js';
import { isMissing } from '../formats/table/cells.js';
import { decodeText } from '../formats/text.js';
import { withInput } from './input.js';
import { writeAtomically } from './output.js';

const EXPECTED = 'A filter file holds JSON as `dualtree design` writes it, or a list of lowpass taps.';
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Taps as NumPy, MATLAB or a spreadsheet print them: in a row or a column, under a name or not. */
function parseTaps(text: string): number[] {
  // An assignment, as in h = [...], may come first.
  const lines = text
    .replace(/^\s*\w+\s*=\s*([\w.]*array)?/, '')
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/(#|%|\/\/).*/, '').replaceAll('\u2212', '-'));
  // With no point anywhere, and at most one comma between other separators, the commas are decimal.
  const decimalComma = lines.every((line) => !/\d\.|\.\d|,[^\s;,"]*,/.test(line));
  const taps: number[] = [];
  lines.forEach((line, index) => {
    const plain = decimalComma ? line.replace(/(\d),(\d)/g, '$1.$2') : line;
    const words = plain.split(/[\s,;"[\]()]+/).filter(Boolean);
    const other = words.find((word) => !NUMBER.test(word));
    if (other === undefined) for (const word of words) taps.push(Number(word));
    else if (taps.length > 0 || isMissing(other) || words.some((word) => NUMBER.test(word) && word.includes('.'))) {
      throw new DualtreeError(`${quote(other)} on line ${index + 1} is not a number. ${EXPECTED}`);
    }
  });
  if (taps.length === 0) throw new DualtreeError(`it holds no filter. ${EXPECTED}`);
  return taps;
}

export function parseFilterFile(bytes: Uint8Array): FilterBank {
  // Comment lines, and the fence round pasted code, are blanked so that the other lines keep their numbers.
  const text = decodeText(bytes)?.replace(/^[ \t]*(```|\/\/|#\s).*/gm, '');
  if (text === undefined) throw new DualtreeError(`it is not text. ${EXPECTED}`);
  if (!/\{\s*["'}]|^\s*\{/.test(text)) return resolveBank(parseTaps(text));
  let parsed: FilterBank;
  try {
    parsed = JSON.parse(text.trim());
  } catch (error) {
    throw new DualtreeError(`it is not valid JSON: ${(error as Error).message.replace(/\s+/g, ' ')}.`);
  }
  return resolveBank(parsed);
}

/**
 * Reads and checks a filter file: JSON, or a plain list of orthonormal lowpass taps.
 *
 * @param path The file, or `-` for standard input.
 * @returns A bank for the option `filters`.
 * @throws {DualtreeError} If the file cannot be read, or holds no valid bank.
 * @example
 * const { writeFile } = await import('node:fs/promises');
 * await writeFile('haar.txt', '0.7071067811865476\n0.7071067811865476\n');
 * const filters = await readFilterFile('haar.txt');
 * Math.round(idwt(dwt([3, 1, 4, 1], { filters })).data[2]); // => 4
 */
export function readFilterFile(path: string): Promise<FilterBank> {
  return withInput(path, async (source) => parseFilterFile(await readAll(source, LIMITS.filterFileBytes, EXPECTED)));
}

/**
 * Writes a bank as a filter file, which `readFilterFile` and `--filters` take.
 *
 * @param path The file, or `-` for standard output.
 * @param bank A designed bank, or one from the catalog.
 * @throws {DualtreeError} If the file cannot be written.
 * @example
 * await writeFilterFile('bank.json', getFilters('hilbert2'));
 * const filters = await readFilterFile('bank.json');
 * Math.round(idtcwt(dtcwt([3, 1, 4, 1], { filters })).data[2]); // => 4
 */
export async function writeFilterFile(path: string, bank: FilterBank): Promise<void> {
  await writeAtomically(path, `${JSON.stringify(toFilterFile(bank), null, 2)}\n`);
}
