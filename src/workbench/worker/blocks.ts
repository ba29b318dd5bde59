/** A file in blocks that can be worked on apart, each with a margin that is thrown away. */
import type { Box, Layout } from '../model/file.js';

export interface Cutting {
  side: number;
  margin: number;
}

export interface Block {
  core: Box;
  padded: Box;
}

/** For a transform. Blocks start at multiples of 2^levels, so their coefficients lie where the whole's do. */
export function cuttingForLevels(levels: number, { kind }: Layout): Cutting {
  const margin = (kind === 'signal' ? 16 : 3) * 2 ** levels;
  return { side: Math.max(kind === 'signal' ? 2 ** 17 : 512, 2 ** (levels + 2)), margin };
}

/** Each core and its padded span. One at an end reaches further inwards, so that none has less to go by. */
function spansAlong(length: number, { side, margin }: Cutting): [start: number, length: number][][] {
  const padded = side + 2 * margin;
  const step = length <= padded ? length : side;
  const lastStart = Math.max(0, margin * Math.floor((length - padded) / margin));
  return Array.from({ length: Math.ceil(length / step) }, (_, i) => {
    const start = Math.max(0, Math.min(lastStart, i * step - margin));
    const end = Math.min(length, Math.max(start + padded, (i + 1) * step + margin));
    return [
      [i * step, Math.min(step, length - i * step)],
      [start, end - start],
    ];
  });
}

export function blocksOf(layout: Layout, cutting: Cutting): Block[] {
  return spansAlong(layout.height, cutting).flatMap((rows) =>
    spansAlong(layout.width, cutting).map((columns) => {
      const [core, padded] = rows.map(([top, height], i) => ({
        top,
        height,
        left: columns[i][0],
        width: columns[i][1],
      }));
      return { core, padded };
    }),
  );
}

export function overlaps(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

export function distance(a: Box, b: Box): number {
  return Math.hypot(a.left + a.width / 2 - b.left - b.width / 2, a.top + a.height / 2 - b.top - b.height / 2);
}
