/** Readers for the fields of a bank that a user gave. Each returns a copy, or says what is wrong. */
import { DualtreeError, quote } from '../core/errors.js';
import type { Design } from './bank.js';

export type Fields = Readonly<Record<string, unknown>>;

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as Fields).length === 'number';
}

export function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !isArrayLike(value);
}

export function readList(label: string, value: unknown, min: number, max: number): unknown[] {
  if (!isArrayLike(value)) throw new DualtreeError(`${label} must be an array, not ${quote(value)}.`);
  if (value.length >= min && value.length <= max) return Array.from(value);
  throw new DualtreeError(`${label} must have ${min === max ? min : `${min} to ${max}`} values, not ${value.length}.`);
}

export function readNumbers(label: string, value: unknown, min: number, max: number): number[] {
  return readList(label, value, min, max).map((item, i) => {
    if (typeof item === 'number' && Number.isFinite(item)) return item;
    throw new DualtreeError(`${label}[${i}] must be a finite number, not ${quote(item)}.`);
  });
}

function readDesign(design: unknown): Design {
  if (!isRecord(design) || typeof design.method !== 'string')
    throw new DualtreeError('design must be an object with a "method" string, or be left out.');
  const parameters = Object.entries(design).filter(([, value]) => value !== undefined);
  for (const [key, value] of parameters)
    if (typeof value !== 'string' && typeof value !== 'boolean' && !Number.isFinite(value))
      throw new DualtreeError(`design's ${quote(key)} must be a string, number or boolean, not ${quote(value)}.`);
  return Object.fromEntries(parameters) as Design;
}

/** The optional name and design that every kind of bank may carry. */
export function readDescription({ name, design }: Fields): { name?: string; design?: Design } {
  if (name !== undefined && typeof name !== 'string')
    throw new DualtreeError(`A bank's name must be a string, not ${quote(name)}.`);
  return { ...(name && { name }), ...(design !== undefined && { design: readDesign(design) }) };
}
