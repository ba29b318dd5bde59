/** Bad input or usage. The message names the cause and the fix, and is fit to show to a user as it is. */
export class DualtreeError extends Error {
  override readonly name: string = 'DualtreeError';
}

/** A value as an error message quotes it: short, and on one line. */
export function quote(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}

/**
 * An option as a message names it, such as `gaps: 'bridge'` between backticks. The command shows the same mark as its
 * flag, here --gaps bridge.
 */
export function option(name: string, value?: string | number | boolean | readonly number[]): string {
  const shown = typeof value === 'string' ? `'${value}'` : Array.isArray(value) ? `[${value.join(', ')}]` : value;
  return `\`${name}${value === undefined ? '' : `: ${shown}`}\``;
}
