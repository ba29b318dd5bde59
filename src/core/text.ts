/** Plain text that is safe to show, and tables of it. */

// Control characters but the line feed, and the marks that reorder or break a line.
const UNPRINTABLE = /(?!\n)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/gu;

/** Text with its control characters spelled out, so that a name in a file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** In columns of a terminal. */
export function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, '').replace(WIDE, '..')].length;
}

/**
 * Aligned columns under a header. `align` has an `l` or an `r` per column; by default the first column is set
 * left and the others, which usually hold numbers, right.
 */
export function formatTable(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
  align = 'l',
): string {
  const lines = [header, ...rows].map((row) => row.map((cell) => printable(String(cell)).replaceAll('\n', ' ')));
  const widths = header.map((_, i) => lines.reduce((most, row) => Math.max(most, widthOf(row[i] ?? '')), 0));
  const pad = (cell: string, i: number): string => {
    const gap = ' '.repeat(Math.max(0, (widths[i] ?? 0) - widthOf(cell)));
    return align[i] === 'l' ? cell + gap : gap + cell;
  };
  return lines.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
