import { DualtreeError } from '../core/errors.js';
import { counted } from '../core/format.js';

/** What a file may hold. Each is checked against the header, before anything of that size is allocated. */
export const LIMITS = {
  /** 16384 x 16384. */
  pixels: 2 ** 28,
  /** Over all channels, when a file is read whole. A streamed WAV has no limit. */
  samples: 2 ** 30,
  /** The arrays of an `.npz` together, in bytes. */
  unpackedBytes: 2 ** 35,
  /** An image, or a pipe that is not streamed, which are held in memory as they are. */
  wholeFileBytes: 2 ** 31,
  /** The JSON of a coefficient file, which carries the kept columns of a table. */
  metaCharacters: 500_000_000,
  /** As many as a WAV header can state. */
  channels: 65_535,
  /** Directories of a TIFF: its pages and their thumbnails. */
  pages: 2 ** 17,
  profileBytes: 2 ** 24,
  /** A table that is a single row may be this wide. */
  lineCells: 2 ** 22,
  titleLines: 2 ** 17,
  tableRows: 2 ** 24,
  tableColumns: 2 ** 14,
  tableBytes: 2 ** 28,
  filterFileBytes: 2 ** 20,
} as const;

export function checkLimit(count: number, limit: number, noun: string, fix: string): void {
  if (count <= limit) return;
  throw new DualtreeError(`it has ${counted(count, noun)}, and the limit is ${limit.toLocaleString('en-US')}. ${fix}`);
}
