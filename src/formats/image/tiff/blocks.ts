/** The strips or tiles of a page, from the file's bytes to rows of samples. Each is checked against the directory. */
import { DualtreeError } from '../../../core/errors.js';
import { counted } from '../../../core/format.js';
import { DEFLATE_RATIO, inflate, unpackBits, unpackLzw } from '../compression.js';
import { damaged } from '../pixels.js';
import { rowBytes, unpackRow } from '../rows.js';
import { TAG } from './directory.js';
import { CONVERT, type Page, pageBytes } from './pages.js';

/** A strip or a tile. It may reach past the image's right and lower edges. */
export interface Block {
  left: number;
  top: number;
  width: number;
  height: number;
  /** The first of the samples of a pixel that it holds, and their number. */
  sample: number;
  samples: number;
  /** Empty for a block that a sparse file leaves out. */
  packed: Uint8Array;
}

interface Compression {
  /** The most bytes that one byte stands for. */
  ratio: number;
  unpack(packed: Uint8Array, room: number, page: Page): Uint8Array | Promise<Uint8Array>;
}

/** geotiff has the codes that only maps use. */
async function unpackByGeotiff(packed: Uint8Array, room: number, page: Page): Promise<Uint8Array> {
  const { getDecoder } = await import('geotiff');
  const parameters = {
    planarConfiguration: page.planar ? 2 : 1,
    LercParameters: page.directory.numbers(TAG.lercParameters),
  };
  const decoder = await getDecoder(page.compression, parameters as unknown as Parameters<typeof getDecoder>[1]);
  try {
    const bytes = new Uint8Array(await decoder.decodeBlock(new Uint8Array(packed).buffer));
    if (bytes.length <= room) return bytes;
  } catch {
    // Its errors say nothing that a user could act on.
  }
  throw new DualtreeError(`its compressed data cannot be unpacked, and may be damaged. ${CONVERT}`);
}

const [NONE, LERC] = [1, 34887];
const DEFLATE: Compression = { ratio: DEFLATE_RATIO, unpack: inflate };
const COMPRESSIONS: Readonly<Record<number, Compression>> = {
  [NONE]: { ratio: 1, unpack: (packed, room) => packed.subarray(0, room) },
  5: { ratio: 2731, unpack: unpackLzw },
  8: DEFLATE,
  32773: { ratio: 64, unpack: unpackBits },
  32946: DEFLATE,
  [LERC]: { ratio: Infinity, unpack: unpackByGeotiff },
  50000: { ratio: 2 ** 15, unpack: unpackByGeotiff },
};

export function canUnpack({ compression, type }: Page): boolean {
  // geotiff drops the mask in which LERC keeps a float's NaNs.
  return compression in COMPRESSIONS && !(compression === LERC && type.kind === 'float');
}

/** Refuses a directory that claims more than the file holds, so call it before memory is taken for the pixels. */
export function* blocksOf(page: Page): Generator<Block> {
  const { directory, type, planar, slice, compression } = page;
  const { bytes } = directory.file;
  const tiled = directory.count(TAG.tileWidth) > 0;
  const width = tiled ? directory.integer(TAG.tileWidth, 0) : page.width;
  const height = tiled
    ? directory.integer(TAG.tileHeight, 0)
    : Math.min(directory.integer(TAG.rowsPerStrip, 0) || Infinity, page.height);
  if (width * height === 0) throw damaged('its tiles have no size');
  if (directory.integer(TAG.tileDepth, 1) > 1) throw new DualtreeError('its tiles have three axes. Save it as pages.');
  const [across, down] = [Math.ceil(page.width / width), Math.ceil(page.height / height)];
  const [planes, samples] = planar ? [page.samples, 1] : [1, page.samples];
  const depth = Math.max(1, directory.integer(TAG.imageDepth, 1));
  const total = planes * depth * down * across;
  const [offsets, counts] = (
    directory.count(TAG.tileOffsets) > 0
      ? [TAG.tileOffsets, TAG.tileByteCounts]
      : [TAG.stripOffsets, TAG.stripByteCounts]
  ).map((tag) => directory.numbers(tag, total));
  if (offsets.length < total)
    throw damaged(`it lists ${offsets.length} of its ${counted(total, tiled ? 'tile' : 'strip')}`);
  const shift = depth > 1 ? 0 : slice * pageBytes(page);
  for (let sample = 0; sample < planes; sample++) {
    for (let k = 0; k < down * across; k++) {
      const index = (sample * depth + (depth > 1 ? slice : 0)) * down * across + k;
      const [left, top] = [(k % across) * width, Math.floor(k / across) * height];
      const size = Math.min(height, page.height - top) * rowBytes(width * samples, type);
      const start = offsets[index] + shift;
      const absent = start === 0 && counts[index] === 0;
      // Writers of one strip often get its length wrong, or leave it out.
      const stated = total === 1 && (compression === NONE || !counts[0]) ? bytes.length - start : counts[index];
      const length = absent ? 0 : (stated ?? size);
      if (!(start >= 0 && length >= 0)) throw damaged('its pixels lie outside the file');
      const packed = bytes.subarray(start, start + length);
      if (!absent && !(size <= packed.length * COMPRESSIONS[compression].ratio))
        throw damaged(
          `${counted(packed.length, 'byte')} cannot hold ${width} x ${Math.min(height, page.height - top)} pixels`,
        );
      yield { left, top, width, height, sample, samples, packed };
    }
  }
}

function reverseBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
}

/** TIFF 6.0, section 14: each sample is stored as its difference from the one to its left, modulo its range. */
function addDifferences(row: Uint8Array, samples: number, size: number, little: boolean): void {
  const [step, lowest, up] = [samples * size, little ? 0 : size - 1, little ? 1 : -1];
  for (let at = step; at < row.length; at += size) {
    for (let k = 0, i = at + lowest, sum = 0; k < size; k++, i += up) {
      sum = (sum >> 8) + row[i] + row[i - step];
      row[i] = sum;
    }
  }
}

/** Adobe's TIFF Technical Note 3: the floats' highest bytes come first, and all are stored as differences. */
function gatherFloats(row: Uint8Array, samples: number, size: number): void {
  addDifferences(row, samples, 1, true);
  const planes = new Uint8Array(row);
  const count = row.length / size;
  for (let k = 0; k < size; k++) for (let i = 0; i < count; i++) row[i * size + k] = planes[k * count + i];
}

/** Calls `visit` with each row of a block that lies in the image. The next call overwrites the row. */
export async function forEachRow(
  page: Page,
  block: Block,
  visit: (row: Float64Array, y: number) => void,
): Promise<void> {
  const { directory, type, compression } = page;
  const { width, top, samples } = block;
  const rows = Math.min(block.height, page.height - top);
  const size = rowBytes(width * samples, type);
  const predictor = [NONE, 32773, LERC].includes(compression) ? 1 : directory.integer(TAG.predictor, 1);
  if (predictor > 3 || (predictor > 1 && type.bits % 8 > 0))
    throw new DualtreeError(`its predictor ${predictor} for ${type.bits} bits cannot be undone. ${CONVERT}`);
  const packed = directory.integer(TAG.fillOrder, 1) === 2 ? block.packed.map(reverseBits) : block.packed;
  const { unpack, ratio } = COMPRESSIONS[compression];
  const bytes = await unpack(packed, Math.min(block.height * size, packed.length * ratio), page);
  if (bytes.length < rows * size)
    throw damaged(`the block at row ${top} has ${counted(bytes.length, 'byte')} in place of ${rows * size}`);
  const little = predictor !== 3 && directory.file.little;
  const row = new Float64Array(Math.min(width, page.width - block.left) * samples);
  for (let y = 0; y < rows; y++) {
    const stored = bytes.subarray(y * size, (y + 1) * size);
    if (predictor === 2) addDifferences(stored, samples, type.bits / 8, little);
    if (predictor === 3) gatherFloats(stored, samples, type.bits / 8);
    unpackRow(stored, type, little, row);
    visit(row, top + y);
  }
}
