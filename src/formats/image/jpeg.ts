/** The resolution in a JPEG's JFIF segment, which follows the two bytes that open the file. */
import { latin1, pack } from '../fields.js';
import { viewOf } from '../samples.js';
import type { Resolution } from '../types.js';

const UNITS = ['none', 'inch', 'cm'] as const;

function hasJfif(jpeg: Uint8Array): boolean {
  return /^\xff\xd8\xff\xe0..JFIF\0.{7}/s.test(latin1(jpeg, 0, 18));
}

export function jfifResolution(jpeg: Uint8Array): Resolution | undefined {
  if (!hasJfif(jpeg)) return undefined;
  const [unit, x, y] = [UNITS[jpeg[13]], viewOf(jpeg).getUint16(14), viewOf(jpeg).getUint16(16)];
  // Square pixels with no unit are how JFIF says nothing.
  return unit && x > 0 && y > 0 && (unit !== 'none' || x !== y) ? { x, y, unit } : undefined;
}

/** The pieces of a JPEG that has this resolution, if JFIF's whole numbers of 16 bits can hold it. */
export function labelJpeg(jpeg: Uint8Array, resolution: Resolution | undefined): Uint8Array[] {
  if (!resolution) return [jpeg];
  const [x, y] = [Math.round(resolution.x), Math.round(resolution.y)];
  if (Math.min(x, y) < 1 || Math.max(x, y) > 65535) return [jpeg];
  const unit = Uint8Array.of(UNITS.indexOf(resolution.unit));
  const head = pack(['\xff\xd8\xff\xe0', [2, 16], 'JFIF\0\x01\x02', unit, [2, x], [2, y], '\0\0'], true);
  return [head, jpeg.subarray(hasJfif(jpeg) ? 4 + viewOf(jpeg).getUint16(4) : 2)];
}
