/** Boundaries of the allpass banks. Their filters are symmetric, so the bands of a mirrored signal are mirrored. */
import { type Boundary, mirrors } from '../boundaries.js';
import {
  type Extension,
  evened,
  extension,
  type IndexMap,
  mirrorHalf,
  mirrorWhole,
  modulo,
  roundUp,
  wrap,
  ZERO,
} from '../extension.js';
import type { Layout } from '../stage.js';

function periodicLayout(length: number): Layout {
  const band = extension(Math.ceil(length / 2), wrap(Math.ceil(length / 2)));
  return { signal: extension(length, evened(length, wrap)), low: band, high: band };
}

/** The lowpass sits on the even samples and the highpass on the odd ones, and they share the signal's mirrors. */
export function wssLayout(length: number, boundary: Boundary): Layout {
  if (!mirrors(boundary)) return periodicLayout(length);
  const mirror = mirrorWhole(length);
  return {
    signal: extension(length, mirror),
    low: extension(Math.ceil(length / 2), (i) => mirror(2 * i) / 2),
    high: extension(Math.floor(length / 2), (i) => (length === 1 ? ZERO : (mirror(2 * i + 1) - 1) / 2)),
  };
}

/** Both bands have the period `length`. The highpass is antisymmetric, so it is zero on the mirror of an odd length. */
export function hssLayout(length: number, boundary: Boundary): Layout {
  if (!mirrors(boundary)) return periodicLayout(length);
  const highs = Math.floor(length / 2);
  const mirror: IndexMap = (i) => Math.min(modulo(i, length), modulo(-1 - i, length));
  return {
    signal: extension(length, mirrorHalf(length)),
    low: extension(length - highs, mirror),
    high: extension(
      highs,
      (i) => (mirror(i) < highs ? mirror(i) : ZERO),
      0,
      (i) => modulo(i, length) >= highs,
    ),
  };
}

/** Whole-sample mirroring pads a dual tree, since it keeps each sample in its own tree. */
function padded(length: number, source: IndexMap): Extension {
  const pad = mirrorWhole(length);
  return extension(length, (i) => pad(source(i)));
}

export function hilbertFirstLayout(length: number, boundary: Boundary): Layout {
  const even = roundUp(length, 2);
  const band = extension(even, mirrors(boundary) ? mirrorWhole(even) : wrap(even));
  return { signal: padded(length, band.source), low: band, high: band };
}

function interleaved(even: Extension, odd: Extension): Extension {
  return extension(
    even.length + odd.length,
    (i) => (i % 2 ? 2 * odd.source((i - 1) / 2) + 1 : 2 * even.source(i / 2)),
    0,
    odd.negates && ((i) => i % 2 !== 0 && odd.negates?.((i - 1) / 2) === true),
  );
}

/** Each tree is a signal of its own, of even length, with its own bank's boundary. */
export function hilbertLaterLayout(length: number, boundary: Boundary): Layout {
  const perTree = roundUp(length, 4) / 2;
  const wss = wssLayout(perTree, boundary);
  const hss = hssLayout(perTree, boundary);
  return {
    signal: padded(length, interleaved(wss.signal, hss.signal).source),
    low: interleaved(wss.low, hss.low),
    high: interleaved(wss.high, hss.high),
  };
}
