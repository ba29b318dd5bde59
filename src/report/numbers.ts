/** Numbers as a page shows them. */

const withMinus = (text: string): string => text.replace(/-/g, '−');

/** For a terminal, where a number may be copied into a program. */
export const withHyphens = (text: string): string => text.replaceAll('−', '-');

/** With no sign on what rounds to zero. */
export function fixed(value: number, decimals: number): string {
  return withMinus(Number(value.toFixed(decimals)).toFixed(decimals));
}

/** At most `digits` significant digits, with an exponent if the number is very large or small. */
export function significant(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-4 && size < 1e7);
  return withMinus(plain ? String(rounded) : rounded.toExponential().replace('+', ''));
}

export function percent(share: number, decimals = 2): string {
  return `${fixed(100 * share, decimals)}%`;
}
