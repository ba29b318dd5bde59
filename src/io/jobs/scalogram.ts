/** The CWT of a file, drawn or saved. Audio is streamed. */
import { extname } from 'node:path';
import { DualtreeError, option, quote } from '../../core/errors.js';
import { counted, inputName } from '../../core/format.js';
import { checkOptions, type JobOptions } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
import { READ_OPTIONS } from '../../formats/decode.js';
import { npyHeader, npyPieces, npySize } from '../../formats/numpy/npy.js';
import { type NewMember, writeZip } from '../../formats/numpy/zip.js';
import type { ReadOptions } from '../../formats/types.js';
import { checkRange, scalogramReport, stackFigures } from '../../report/scalogram.js';
import { SCALOGRAM_OPTIONS, ScalogramStream } from '../../transform/continuous/scalogram.js';
import { type CwtExcerpt, CwtStream } from '../../transform/continuous/stream.js';
import type { ScalogramOptions } from '../../transform/continuous/types.js';
import { loadSharp } from '../image/sharp.js';
import { withOutput, writeAtomically } from '../output.js';
import { nameOf, quotePath } from '../system-errors.js';
import { checkOutputs } from '../targets.js';
import { type LineBlocks, withLineBlocks } from './scalogram-input.js';

export interface ScalogramFileOptions extends Omit<ScalogramOptions, 'onProgress'>, ReadOptions, JobOptions {
  /** The one channel to take, by name or by number from 1. The default is all, or in a picture the first 8. */
  channel?: string | number;
  /** For a picture: the decibels below the strongest magnitude that are shown. The default is 40. */
  range?: number;
  /** For an `.npz`: keeps the columns at the samples 0, hop, 2 hop and so on. */
  hop?: number;
}

export interface ScalogramFile {
  /** What the command prints. */
  text: string;
  /** The channels that were taken. */
  names: string[];
  wavelet: string;
  frequencies: Float64Array;
  warnings: string[];
}

const FORMATS = ['png', 'svg', 'html', 'htm', 'npz'];
const MOST_DRAWN = 8;
/** Two dots for each pixel of the figure give each column one. */
const PNG_DENSITY = 2 * 72;

interface Stream<Result> {
  readonly needed: number;
  push(block: Samples): void;
  finish(): Result;
}

/** The indices of the channels to take. */
function chooseChannels(names: readonly string[], channel: string | number | undefined): number[] {
  if (channel === undefined) return [...names.keys()];
  const index = names.includes(channel as string) ? names.indexOf(channel as string) : Number(channel) - 1;
  if (names[index] !== undefined) return [index];
  throw new DualtreeError(
    `There is no channel ${quote(channel)}. As ${option('channel')}, give a number from 1 to ${names.length}, or a name: ${names.slice(0, 20).map(quote).join(', ')}.`,
  );
}

/** Runs a stream on each of the channels, and reads no further than they need. */
async function runStreams<Result>(
  input: LineBlocks,
  channels: readonly number[],
  start: () => Stream<Result>,
  { onProgress, signal }: JobOptions,
): Promise<Result[]> {
  const streams = channels.map(start);
  const [{ needed }] = streams;
  const { rate, kind } = input.source;
  let done = 0;
  for await (const block of input.blocks) {
    signal?.throwIfAborted();
    for (const [k, stream] of streams.entries()) stream.push(block[channels[k]]);
    done += block[0].length;
    onProgress?.(Math.min(1, done / needed), kind === 'audio' ? done / rate : undefined);
    if (done >= needed && needed < input.length) break;
  }
  if (done < needed)
    throw new DualtreeError(
      `The input ended after ${done} of its ${counted(input.length, 'sample')}. Did it change while it was read?`,
    );
  return streams.map((stream) => stream.finish());
}

function npzMembers(results: readonly CwtExcerpt[], rate: number): NewMember[] {
  const [{ frequencies, cone, start, hop, coefficients }] = results;
  const vector = (name: string, data: Float64Array): NewMember => {
    const signal = { data, shape: [data.length] };
    return { name: `${name}.npy`, size: npySize(signal, '<f8'), pieces: npyPieces(signal, '<f8') };
  };
  const shape = [...(results.length > 1 ? [results.length] : []), ...coefficients.shape];
  const pieces = [
    npyHeader(`<c${2 * coefficients.data.BYTES_PER_ELEMENT}`, shape),
    ...results.map(({ coefficients: { data } }) => new Uint8Array(data.buffer)),
  ];
  return [
    { name: 'coefficients.npy', size: pieces.reduce((size, piece) => size + piece.length, 0), pieces },
    vector('frequencies', frequencies),
    vector(
      'times',
      Float64Array.from({ length: coefficients.shape[1] }, (_, column) => (start + column * hop) / rate),
    ),
    vector(
      'cone',
      cone.map((samples) => samples / rate),
    ),
  ];
}

async function save(
  input: LineBlocks,
  output: string,
  title: string,
  options: ScalogramFileOptions,
): Promise<ScalogramFile> {
  const { rate } = input.source;
  const channels = chooseChannels(input.names, options.channel);
  const start = (): CwtStream => new CwtStream(input.length, { ...options, rate }, channels.length);
  const results = await runStreams(input, channels, start, options);
  await withOutput(output, (sink) => writeZip(sink, npzMembers(results, rate ?? 1)));
  const [{ wavelet, frequencies, coefficients }] = results;
  const names = channels.map((c) => input.names[c]);
  const size = `${counted(frequencies.length, 'row')} of ${counted(coefficients.shape[1], 'coefficient')}`;
  const text = `${title}: ${wavelet} wavelet, ${size}${names.length > 1 ? ` for each of ${names.join(', ')}` : ''}`;
  return { text, names, wavelet, frequencies, warnings: [] };
}

async function draw(
  input: LineBlocks,
  output: string,
  title: string,
  options: ScalogramFileOptions,
): Promise<ScalogramFile> {
  const format = formatOf(output);
  const sharp = format === 'png' ? await loadSharp() : undefined;
  const chosen = chooseChannels(input.names, options.channel);
  const channels = chosen.slice(0, MOST_DRAWN);
  const start = (): ScalogramStream => new ScalogramStream(input.length, { ...options, rate: input.source.rate });
  const scalograms = await runStreams(input, channels, start, options);
  const names = channels.map((c) => input.names[c]);
  const named = input.names.length > 1 || input.source.kind === 'table';
  const report = scalogramReport(scalograms, { title, names: named ? names : undefined, range: options.range });
  const markup = format.startsWith('htm') ? report.html() : stackFigures(report.figures());
  const png = await sharp?.(Buffer.from(markup), { density: PNG_DENSITY, unlimited: true }).flatten().png().toBuffer();
  options.signal?.throwIfAborted();
  await writeAtomically(output, png ?? markup);
  const rest = `Only the first ${MOST_DRAWN} of ${chosen.length} channels are drawn. Choose another with ${option('channel')}.`;
  const [{ wavelet, frequencies }] = scalograms;
  return { text: report.text, names, wavelet, frequencies, warnings: chosen.length > MOST_DRAWN ? [rest] : [] };
}

function formatOf(output: string): string {
  const format = typeof output === 'string' ? extname(output).slice(1).toLowerCase() : '';
  if (FORMATS.includes(format)) return format;
  throw new DualtreeError(`The output must be a file that ends in .png, .svg, .html or .npz, not ${quote(output)}.`);
}

/**
 * Draws the CWT of a file, or saves its coefficients for NumPy. Audio of any length takes little more memory than
 * the result.
 *
 * @param input Audio, a table, or a NumPy array of one axis; `-` is standard input.
 * @param output A `.png`, `.svg` or `.html` gets what `scalogram` computes, and an `.npz` what `cwt` does.
 * @param options Those of `scalogram` and `readSignals`, and a few of its own.
 * @throws DualtreeError If the input cannot be read, an option is wrong, or the coefficients need a larger `hop`.
 * @example
 * const { wavelet, names } = await scalogramFile('samples/ecg.csv', 'ecg.svg', { time: [0, 5] });
 * [wavelet, names]; // => [ 'morse', [ 'mlii_mv' ] ]
 */
export async function scalogramFile(
  input: string,
  output: string,
  options: ScalogramFileOptions = {},
): Promise<ScalogramFile> {
  checkOptions(options, [...SCALOGRAM_OPTIONS, ...READ_OPTIONS, 'channel', 'range', 'hop']);
  const saves = formatOf(output) === 'npz';
  const unused = (saves ? (['range', 'width'] as const) : (['hop'] as const)).find(
    (name) => options[name] !== undefined,
  );
  if (unused)
    throw new DualtreeError(
      `${option(unused)} is for ${saves ? 'a picture' : 'an .npz'}. Leave it out for ${quotePath(output)}.`,
    );
  checkRange(options.range);
  checkOutputs([output], [input]);
  return withLineBlocks(input, options, async (blocks) => {
    if (blocks.length === 0) throw new DualtreeError(`${nameOf(input)} holds no samples.`);
    const result = await (saves ? save : draw)(blocks, output, inputName(input), options);
    return { ...result, warnings: [...blocks.warnings(), ...result.warnings] };
  });
}
