/** How a file's channels are shown: as signals or as pictures, one part at a time. */
import { DualtreeError } from '../../core/errors.js';
import { sizeOf } from '../../core/signal.js';
import type { Signals } from '../../formats/index.js';
import type { Samples } from '../../index.js';
import type { Box, Layout, Part, Plane } from '../model/file.js';

/** A list of more would be no use to choose from, and slow to draw. */
const MOST_PARTS = 2048;

/** The choice is passed to the library as `axes`, so the page and the command cannot disagree. */
function axesToShow({ channels: [{ shape }], source }: Signals): Pick<Layout, 'isColourArray'> & { axes: number[] } {
  if (source.kind === 'image') return { axes: [shape.length - 2, shape.length - 1] };
  const long = [...shape.keys()].filter((axis) => shape[axis] > 1);
  const lengths = long.map((axis) => shape[axis]);
  if (long.length < 2) return { axes: [long[0] ?? 0] };
  const [few, many] = [Math.min(...lengths), Math.max(...lengths)];
  if (long.length === 2 && many >= Math.max(32, few * few)) return { axes: [long[lengths.indexOf(many)]] };
  if (long.length === 3 && [3, 4].includes(lengths[2]) && Math.min(lengths[0], lengths[1]) >= 8)
    return { axes: long.slice(0, 2), isColourArray: true };
  return { axes: long.slice(-2) };
}

function partsOfPage({ channels, source }: Signals, offset: number): Part[] {
  const planes = channels.map((_, channel) => ({ channel, offset }));
  const apart = (plane: Plane): Part => ({ name: channels[plane.channel].name, planes: [plane] });
  if (source.kind !== 'image') return planes.map(apart);
  const alpha = planes[source.alpha ?? -1];
  const opaque = planes.filter((plane) => plane !== alpha);
  const colours = opaque.splice(0, opaque.length - (source.extraBands ?? 0));
  return [{ name: colours.length > 1 ? 'colour' : channels[0].name, planes: colours, alpha }, ...opaque.map(apart)];
}

export function layoutOf(signals: Signals): Layout {
  const [{ shape }] = signals.channels;
  const { axes, isColourArray } = axesToShow(signals);
  const strideOf = (axis: number): number => sizeOf(shape.slice(axis + 1));
  const others = [...shape.keys()].filter((axis) => !axes.includes(axis));
  if (sizeOf(others.map((axis) => shape[axis])) * signals.channels.length > MOST_PARTS)
    throw new DualtreeError(
      `The workbench shows up to ${MOST_PARTS} channels or pages. Use the command line for more.`,
    );
  const offsets = others.reduce(
    (outer, axis) =>
      outer.flatMap((start) => Array.from({ length: shape[axis] }, (_, i) => start + i * strideOf(axis))),
    [0],
  );
  const noun = axes.length > 1 ? 'page' : 'signal';
  const parts = isColourArray
    ? [{ name: 'colour', planes: offsets.slice(0, 3).map((offset) => ({ channel: 0, offset })) }]
    : offsets.flatMap((offset, i) =>
        partsOfPage(signals, offset).map((part, _, { length }) =>
          offsets.length > 1 ? { ...part, name: `${noun} ${i + 1}${length > 1 ? `, ${part.name}` : ''}` } : part,
        ),
      );
  const across = axes[axes.length - 1];
  return {
    kind: axes.length > 1 ? 'picture' : 'signal',
    height: axes.length > 1 ? shape[axes[0]] : 1,
    width: shape[across],
    strides: [strideOf(axes[0]), strideOf(across)],
    parts,
    axes: others.length > 0 ? axes : undefined,
    isColourArray,
  };
}

const sameType = (data: Samples, length: number): Samples =>
  data instanceof Float32Array ? new Float32Array(length) : new Float64Array(length);

/** Row after row. It is the channel's own memory wherever that lies so. */
export function samplesOf(channels: readonly Samples[], { channel, offset }: Plane, layout: Layout): Samples {
  const { height, width, strides } = layout;
  const data = channels[channel];
  if (strides[1] === 1 && (height === 1 || strides[0] === width)) return data.subarray(offset, offset + height * width);
  const plane = sameType(data, height * width);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) plane[y * width + x] = data[offset + y * strides[0] + x * strides[1]];
  return plane;
}

export function crop(plane: Samples, planeWidth: number, { top, left, height, width }: Box): Samples {
  const cut = sameType(plane, height * width);
  for (let y = 0; y < height; y++) {
    const start = (top + y) * planeWidth + left;
    cut.set(plane.subarray(start, start + width), y * width);
  }
  return cut;
}
