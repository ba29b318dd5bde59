/** A TIFF's pages as channels, and all that it takes to write them back. */
import { DualtreeError, option } from '../../../core/errors.js';
import { counted } from '../../../core/format.js';
import { formatShape, type Precision, sameShape } from '../../../core/signal.js';
import { peakOf } from '../../../numeric/norms.js';
import { checkFinite, checkSampleCount } from '../../samples.js';
import type { Channel, ImageCodec, ImageSource, ReadResult, TiffLayout } from '../../types.js';
import {
  type Bands,
  bandsOf,
  damaged,
  depthOf,
  emptyChannels,
  isInvertible,
  stretchOf,
  turnUpright,
} from '../pixels.js';
import { blocksOf, canUnpack, forEachRow } from './blocks.js';
import { CARRIED_TAGS, type Directory, EXTRA_SAMPLE, FIELD, PHOTOMETRIC, TAG, TiffFile } from './directory.js';
import { CONVERT, findPages, type Page } from './pages.js';

/** CMYK, YCbCr, three kinds of Lab and two of LogLuv, which a codec converts to RGB. */
const OTHER_COLOUR_SPACES = [5, 6, 8, 9, 10, 32844, 32845];
/** Three kinds of fax, two of JPEG, and WebP. */
const PICTURE_COMPRESSIONS = [2, 3, 4, 6, 7, 50001];

type Image = ReadResult & { source: ImageSource };

/** The samples of a pixel as they are stored: the index into a palette counts as grey. */
function storedBands({ directory, samples, photometric }: Page): Bands & { premultiplied: boolean } {
  const colours = photometric === PHOTOMETRIC.rgb && samples >= 3 ? 3 : 1;
  const stated = [...directory.numbers(TAG.extraSamples, samples - colours)];
  // A fourth sample beside RGB that nothing describes is alpha by custom.
  const kinds = stated.length === 0 && colours === 3 && samples === 4 ? [EXTRA_SAMPLE.alpha] : stated;
  const at = kinds.findIndex((kind) => kind === EXTRA_SAMPLE.alpha || kind === EXTRA_SAMPLE.premultipliedAlpha);
  const alpha = at < 0 ? undefined : samples - kinds.length + at;
  const premultiplied = kinds[at] === EXTRA_SAMPLE.premultipliedAlpha;
  return { colours, extra: samples - colours - (at < 0 ? 0 : 1), alpha, premultiplied };
}

/** The red, green and blue of each index, from 0 to 255. */
function paletteOf({ directory, type }: Page): Float64Array[] {
  const size = 2 ** type.bits;
  const map = directory.numbers(TAG.colourMap, 3 * 2 ** 16);
  if (map.length < 3 * size || type.kind !== 'uint') throw damaged('its palette does not fit its pixels');
  // A map has 16 bits, but some writers give 8.
  const scaled = map.some((value) => value > 255) ? map.map((value) => value >> 8) : map;
  return [0, 1, 2].map((c) => scaled.subarray(c * size, (c + 1) * size));
}

/** A channel's value is `offset + scale * sample`, or the sample's entry in `table`. */
interface Target {
  data: Channel['data'];
  offset: number;
  scale: number;
  table?: Float64Array;
}

/** Fills the page that starts at `origin`. `targets` lists the channels that each sample of a pixel goes to. */
async function readPage(page: Page, targets: readonly Target[][], origin: number): Promise<number> {
  let absent = 0;
  for (const block of blocksOf(page)) {
    const { left, top, sample, samples } = block;
    const store = (row: Float64Array, y: number): void => {
      for (let s = 0; s < samples; s++) {
        for (const { data, offset, scale, table } of targets[sample + s]) {
          let to = origin + y * page.width + left;
          if (table) for (let i = s; i < row.length; i += samples) data[to++] = table[row[i]];
          else if (scale === 1) for (let i = s; i < row.length; i += samples) data[to++] = row[i];
          else for (let i = s; i < row.length; i += samples) data[to++] = offset + scale * row[i];
        }
      }
    };
    if (block.packed.length > 0) await forEachRow(page, block, store);
    else {
      absent++;
      const row = new Float64Array(Math.min(block.width, page.width - left) * samples).fill(noDataOf(page) ?? 0);
      if (row[0] !== 0) for (let y = top; y < Math.min(top + block.height, page.height); y++) store(row, y);
    }
  }
  return absent;
}

function noDataOf({ directory }: Page): number | undefined {
  const value = Number.parseFloat(directory.text(TAG.noData));
  return Number.isNaN(value) ? undefined : value;
}

function shapeOf(pages: readonly Page[], plane: readonly number[]): number[] {
  return pages.length > 1 ? [pages.length, ...plane] : [...plane];
}

async function readSamples(
  pages: readonly Page[],
  precision: Precision | undefined,
  warnings: string[],
): Promise<Image> {
  const [first] = pages;
  const { type, photometric, height, width, samples } = first;
  checkSampleCount(pages.length * height * width * samples);
  for (const page of pages) for (const _ of blocksOf(page));
  const stored = storedBands(first);
  const palettes = photometric === PHOTOMETRIC.palette ? pages.map(paletteOf) : undefined;
  const coloured = palettes?.some(([red, green, blue]) =>
    red.some((value, i) => value !== green[i] || value !== blue[i]),
  );
  const added = coloured ? 2 : 0;
  const bands: Bands = coloured ? { ...stored, colours: 3, alpha: stored.alpha && stored.alpha + added } : stored;
  const channels = emptyChannels(bands, shapeOf(pages, [height, width]), precision);
  const inverted = photometric === PHOTOMETRIC.whiteIsZero && isInvertible(type);
  const stretch = stretchOf(type);
  let absent = 0;
  for (const [p, page] of pages.entries()) {
    const targets = channels.map(({ data }, c): Target => {
      if (palettes && c <= added) return { data, offset: 0, scale: 1, table: palettes[p][c] };
      return inverted && c === 0
        ? { data, offset: (2 ** type.bits - 1) * stretch, scale: -stretch }
        : { data, offset: 0, scale: stretch };
    });
    const bySample = [targets.slice(0, added + 1), ...targets.slice(added + 1).map((target) => [target])];
    absent += await readPage(page, bySample, p * height * width);
  }
  if (absent > 0)
    warnings.push(`it leaves out ${counted(absent, 'block')} of pixels, read as ${noDataOf(first) ?? 0}.`);
  if (type.kind === 'float') for (const channel of channels) checkFinite(channel, `the ${channel.name} channel`);
  else if (type.bits === 64 && channels.some(({ data }) => peakOf(data) > 2 ** 53))
    warnings.push('its integers pass 2^53, and lose their last digits.');

  const source: ImageSource = { kind: 'image', format: 'tiff', ...(palettes ? { depth: 8 } : depthOf(type)) };
  if (bands.alpha) source.alpha = bands.alpha;
  if (bands.extra > 0) source.extraBands = bands.extra;
  const layout: TiffLayout = {};
  if (first.planar) layout.planar = true;
  if (photometric === PHOTOMETRIC.whiteIsZero) layout.whiteIsZero = true;
  if (stored.premultiplied) layout.premultiplied = true;
  if (Object.keys(layout).length > 0) source.tiff = layout;
  const image = { channels, source, warnings };
  addLabels(image, first, true);
  turnUpright(image, first.directory.integer(TAG.orientation, 1));
  return image;
}

/** A codec turns each page upright itself. What it gives is checked against the directory. */
async function readPictures(
  pages: readonly Page[],
  precision: Precision | undefined,
  warnings: string[],
  codec?: ImageCodec,
): Promise<Image> {
  const [first] = pages;
  const { directory, compression, photometric, samples, height, width } = first;
  const converted = OTHER_COLOUR_SPACES.includes(photometric);
  const packing = pages.find((page) => !canUnpack(page))?.compression;
  const known = pages.every(
    (page) => page.slice === 0 && (canUnpack(page) || PICTURE_COMPRESSIONS.includes(page.compression)),
  );
  if (!known || (!converted && storedBands(first).extra > 0))
    throw new DualtreeError(
      `its compression, number ${packing ?? compression}, cannot be undone for these pixels. ${CONVERT}`,
    );
  if (!codec) {
    throw new DualtreeError(
      `a TIFF with ${converted ? 'these colours' : 'this compression'} needs Node, and readSignals of dualtree/io. Or save it as a PNG.`,
    );
  }
  const transposed = directory.integer(TAG.orientation, 1) > 4;
  const plane = transposed ? [width, height] : [height, width];
  let image: Image | undefined;
  for (const [p, page] of pages.entries()) {
    const decoded = (await codec.decode(directory.file.bytes, precision, page.index)) as Image;
    // libtiff turns YCbCr into RGBA, with an alpha that the file never had.
    if (samples === 3 && decoded.channels.length === 4) {
      decoded.channels.pop();
      delete decoded.source.alpha;
    }
    const { length } = decoded.channels;
    const fits = converted || photometric === PHOTOMETRIC.palette ? length >= Math.min(3, samples) : length === samples;
    if (!sameShape(decoded.channels[0].shape, plane) || !fits || length !== (image?.channels.length ?? length))
      throw damaged(
        `page ${page.index + 1} gives ${counted(length, 'channel')} of ${formatShape(decoded.channels[0].shape)}`,
      );
    image ??=
      pages.length === 1
        ? decoded
        : { ...decoded, channels: emptyChannels(bandsOf({}, length), shapeOf(pages, plane), precision) };
    if (pages.length > 1)
      for (const [c, { data }] of decoded.channels.entries()) image.channels[c].data.set(data, p * data.length);
  }
  const result = image as Image;
  result.warnings = [...warnings, ...result.warnings];
  // Inside JPEG, YCbCr is only a step of the compression.
  if (photometric === PHOTOMETRIC.yCbCr && canUnpack(first))
    result.warnings.push('its YCbCr colours were converted to RGB.');
  if (first.type.bits === 1 && samples === 1) Object.assign(result.source, depthOf(first.type));
  if (photometric === PHOTOMETRIC.whiteIsZero) result.source.tiff = { whiteIsZero: true };
  addLabels(result, first, false);
  const { resolution } = result.source;
  if (resolution && transposed) [resolution.x, resolution.y] = [resolution.y, resolution.x];
  return result;
}

function carriedTags(directory: Directory): NonNullable<TiffLayout['tags']> {
  const present = Object.entries(CARRIED_TAGS).filter(([tag]) => directory.count(Number(tag)) > 0);
  const tags = present.map(([tag, type]) => {
    if (type === FIELD.ascii) return [tag, directory.text(Number(tag)).split('\0', 1)[0]];
    const values = [...directory.numbers(Number(tag), 2 ** 20)];
    if (!values.every(Number.isFinite)) throw damaged(`tag ${tag} is no list of numbers`);
    return [tag, values];
  });
  return Object.fromEntries(tags);
}

/** Adds what the directory says about the pixels. A codec has seen to the profile of those that are not `asStored`. */
function addLabels({ source, channels, warnings }: Image, page: Page, asStored: boolean): void {
  const { directory } = page;
  try {
    if (asStored && directory.count(TAG.profile) > 0) source.profile = btoa(directory.text(TAG.profile));
    const resolution = directory.resolution();
    if (resolution) source.resolution = resolution;
    const tags = carriedTags(directory);
    const description = String(tags[TAG.description] ?? '');
    const interleaved = Number(
      /^ImageJ=.*?^channels=(\d+)/ms.exec(description)?.[1] ?? /SizeC="(\d+)"/.exec(description)?.[1],
    );
    if (interleaved > page.samples && channels[0].shape.length > 2)
      warnings.push(
        `its pages hold ${interleaved} channels, and are read as one volume. ${option('axes', [1, 2])} keeps the pages apart.`,
      );
    // A description may count pages and name axes, and a map's tags point at pixels.
    const reshaped = warnings.some((text) => /left out|cut short/.test(text)) || channels.length !== page.samples;
    if (reshaped || description.includes('"truncated": true')) delete tags[TAG.description];
    if (Object.keys(tags).length > 0 && directory.integer(TAG.orientation, 1) <= 1)
      source.tiff = { ...source.tiff, tags };
    const noData = noDataOf(page);
    if (
      noData !== undefined &&
      channels.some(({ data }) => data.includes(noData) || data.includes(Math.fround(noData)))
    )
      warnings.push(`it marks missing pixels with ${noData}, and they are read as that value.`);
  } catch (error) {
    if (!(error instanceof DualtreeError)) throw error;
    warnings.push('its description, resolution or profile is damaged, and is left out.');
  }
}

export function decodeTiff(bytes: Uint8Array, precision?: Precision, codec?: ImageCodec): Promise<ReadResult> {
  const warnings: string[] = [];
  const pages = findPages(new TiffFile(bytes), warnings);
  const { photometric, directory } = pages[0];
  // A codec converts YCbCr only if it is subsampled, and would pass any other off as RGB.
  const wholeYCbCr = photometric === PHOTOMETRIC.yCbCr && directory.numbers(TAG.yCbCrSubsampling, 2).join() === '1,1';
  const plain = pages.every(canUnpack) && (wholeYCbCr || !OTHER_COLOUR_SPACES.includes(photometric));
  if (plain && wholeYCbCr) warnings.push('its Y, Cb and Cr are read as three bands, and not as colours.');
  return plain ? readSamples(pages, precision, warnings) : readPictures(pages, precision, warnings, codec);
}
