/** The messages between the page and a worker. */
import type { Jobs } from '../worker/main.js';

export type JobName = keyof Jobs;
export type Argument<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type Outcome<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;

export interface Request {
  name: JobName;
  argument: unknown;
}

export type Reply = { progress: number } | { outcome: unknown } | { error: string };

/** The arrays and bitmaps in a message. They are moved and not copied, so the sender must have no more use for them. */
export function transferablesOf(value: unknown): Transferable[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  if (value instanceof ImageBitmap) return [value];
  return typeof value === 'object' && value ? [...new Set(Object.values(value).flatMap(transferablesOf))] : [];
}
