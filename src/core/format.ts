/** Numbers in words, so that messages, tables and pages put them alike. */

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function rounded(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

export function formatHertz(hertz: number): string {
  return hertz >= 1000 ? `${rounded(hertz / 1000, 6)} kHz` : `${rounded(hertz, 6)} Hz`;
}

/** Such as `2 to 4 kHz`. */
export function formatBand([low, high]: readonly [number, number]): string {
  const [unit, scale] = low >= 1000 ? ['kHz', 1000] : ['Hz', 1];
  return `${rounded(low / scale)} to ${rounded(high / scale)} ${unit}`;
}

/** A path as words about an input begin. */
export function inputName(path: string): string {
  return path === '-' ? 'standard input' : path.replaceAll('\n', '\\n');
}
