import { counted, formatHertz, rounded } from '../../core/format.js';
import type { ReadResult, Source } from '../../formats/index.js';
import { createPlan } from '../../index.js';
import type { Description, Input, Layout } from '../model/file.js';
import { layoutOf } from './layout.js';

function extensionOf(source: Source, name: string): string {
  if (source.kind === 'table') return /\.(tsv|txt|dat|lvm)$/i.exec(name)?.[1].toLowerCase() ?? 'csv';
  return source.format === 'tiff' ? 'tiff' : { audio: 'wav', image: 'png', array: 'npy' }[source.kind];
}

function caveatOf(source: Source, { decoded }: Input): string | undefined {
  if (!decoded && (source.kind !== 'image' || ['png', 'tiff'].includes(source.format))) return undefined;
  return "Your browser decoded this file. The command has another decoder, so its result may differ slightly from the page's.";
}

function typeOf(source: Source, { decoded }: Input): string {
  if (source.kind === 'table') return 'Table';
  if (source.kind === 'array') return `NumPy array of ${source.dtype}`;
  if (decoded) return 'Compressed audio';
  return `${source.format.toUpperCase()}, ${(source.kind === 'image' && source.sampleType) || `${source.depth}-bit`}`;
}

function factsOf({ rate, kind }: Source, { height, width, parts, ...layout }: Layout): Description['facts'] {
  const names = parts.length > 4 ? String(parts.length) : parts.map(({ name }) => name).join(', ');
  const shown: Description['facts'] = kind === 'array' && parts.length === 1 ? [] : [['Channels', names]];
  if (layout.kind === 'picture') return [['Size', `${width} × ${height}`], ...shown];
  if (!rate) return [['Length', counted(width, 'sample')], ...shown];
  return [['Length', `${rounded(width / rate)} s`], ['Rate', formatHertz(rate)], ...shown];
}

export function describe(signals: ReadResult, input: Input): Description {
  const { channels, source, warnings } = signals;
  const layout = layoutOf(signals);
  const isStack = layout.kind === 'picture' && layout.axes && !layout.isColourArray;
  const stack = 'Each page is worked on by itself. The command line can also take them as one volume.';
  return {
    layout,
    kind: source.kind,
    format: source.format,
    rate: source.rate,
    white: source.kind === 'image' && source.depth === 8 ? 255 : undefined,
    extension: extensionOf(source, input.name),
    defaultLevels: createPlan({ shape: channels[0].shape, axes: layout.axes }).levels,
    facts: [['Format', typeOf(source, input)], ...factsOf(source, layout)],
    warnings: isStack ? [...warnings, stack] : warnings,
    caveat: caveatOf(source, input),
  };
}
