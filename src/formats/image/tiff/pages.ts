/** Which of a TIFF's directories are the pages of its image, and how each lays out its samples. */
import { DualtreeError } from '../../../core/errors.js';
import { counted } from '../../../core/format.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { damaged, isSampleType, type SampleType } from '../pixels.js';
import { rowBytes } from '../rows.js';
import { Directory, PHOTOMETRIC, SAMPLE_FORMATS, TAG, type TiffFile } from './directory.js';

/** Bits of NewSubfileType. */
const [REDUCED, MASK] = [1, 4];
/** An image that another outgrows so many times is its thumbnail, even if it does not say so. */
const THUMBNAIL_RATIO = 4;

export const CONVERT = 'Save it uncompressed, as with: tiffcp -c none INPUT plain.tif';

export interface Page {
  directory: Directory;
  /** The directory's place in the file's chain, from 0. */
  index: number;
  /** The page's place among those that share its directory, from 0. */
  slice: number;
  width: number;
  height: number;
  samples: number;
  type: SampleType;
  photometric: number;
  compression: number;
  /** Each sample of a pixel has strips or tiles of its own. */
  planar: boolean;
}

function sampleType(directory: Directory, samples: number): SampleType {
  const [bits, format] = [TAG.bitsPerSample, TAG.sampleFormat].map((tag) => {
    if (new Set(directory.numbers(tag, samples)).size <= 1) return directory.integer(tag, 1);
    throw new DualtreeError('its bands differ in depth or type. Save them all alike.');
  });
  if (format === 5 || format === 6)
    throw new DualtreeError('its samples are complex. Save their real and imaginary parts as two bands.');
  // Format 4 is "undefined", which is to be read as unsigned.
  const type = { kind: SAMPLE_FORMATS[format === 4 ? 0 : format - 1], bits };
  if (isSampleType(type)) return type;
  throw new DualtreeError(
    `its samples, of ${bits} bits and format ${format}, cannot be read. Save it with 16 or 32 bits.`,
  );
}

function pageOf(directory: Directory, index: number): Page {
  const [width, height] = [directory.integer(TAG.width, 0), directory.integer(TAG.height, 0)];
  const samples = directory.integer(TAG.samplesPerPixel, 1);
  if (width * height * samples === 0) throw damaged('it has no pixels');
  checkLimit(width * height, LIMITS.pixels, 'pixel', 'Cut it into tiles.');
  checkLimit(samples, LIMITS.channels, 'band', 'Save it as a .npy array.');
  return {
    directory,
    index,
    slice: 0,
    width,
    height,
    samples,
    type: sampleType(directory, samples),
    photometric: directory.integer(TAG.photometric, samples === 3 ? PHOTOMETRIC.rgb : PHOTOMETRIC.blackIsZero),
    compression: directory.integer(TAG.compression, 1),
    planar: samples > 1 && directory.integer(TAG.planarConfiguration, 1) === 2,
  };
}

/** The bytes of a page that is not compressed. */
export function pageBytes({ width, height, samples, type, planar }: Page): number {
  return height * (planar ? samples * rowBytes(width, type) : rowBytes(width * samples, type));
}

/** ImageJ, MetaMorph and tifffile may describe one page, and let the others follow its bytes. */
function countUnlisted(page: Page, warnings: string[]): number {
  const { directory } = page;
  let description = '';
  try {
    description = directory.text(TAG.description);
  } catch {
    // It is reported with the other tags that are carried along.
  }
  const shape = /"truncated": true/.test(description) ? /"shape": \[([\d, ]+)\]/.exec(description) : null;
  const claimed = shape
    ? shape[1].split(',').reduce((size, length) => size * Number(length), 1) / (page.width * page.height * page.samples)
    : Number(/^ImageJ=.*?^images=(\d+)/ms.exec(description)?.[1] ?? directory.count(TAG.metaMorphPlanes));
  if (!(claimed >= 2)) return 1;
  const start = directory.integer(TAG.stripOffsets, 0);
  const end = directory.firstByteAfter(start);
  const room = page.compression === 1 && start > 0 ? Math.floor((end - start) / pageBytes(page)) : 1;
  const held = Math.max(1, Math.min(Math.floor(claimed), room));
  if (held < claimed) warnings.push(`it may be cut short: it speaks of ${claimed} pages, and holds ${held}.`);
  return held;
}

function subDirectories(directory: Directory): Directory[] {
  return [...directory.numbers(TAG.subDirectories, 16)].map((at) => new Directory(directory.file, at));
}

/** Whether an image that is no smaller hangs under a page, where the levels of a pyramid usually do. */
function hidesImage(page: Directory): boolean {
  try {
    return subDirectories(page).some((under) => under.integer(TAG.width, 0) >= page.integer(TAG.width, 0));
  } catch {
    // Editors often leave the pointer behind, with nothing at its end.
    return false;
  }
}

/** Pages of one size and type. Thumbnails and the levels of a pyramid are none; anything else left out is reported. */
export function findPages(file: TiffFile, warnings: string[]): Page[] {
  const { directories, broken } = file.directories();
  if (broken) warnings.push(`it may be cut short: its list of pages breaks off after ${directories.length}.`);
  const isReduced = (directory: Directory): boolean =>
    (directory.integer(TAG.newSubfileType, 0) & REDUCED) > 0 || directory.integer(TAG.subfileType, 1) === 2;
  // Cameras put a thumbnail first, and the picture in a directory under it.
  const [first] = directories;
  const under = isReduced(first) ? subDirectories(first) : [];
  if (!isReduced(first) && hidesImage(first))
    warnings.push('it has another image of full size in a subdirectory of page 1, which is left out.');
  const all = [...directories, ...under].map((directory, index) => ({ directory, index }));
  const full = all.filter(({ directory }) => !isReduced(directory));
  const candidates = (full.length > 0 ? full : all).map(({ directory, index }) => {
    const pixels = directory.integer(TAG.width, 0) * directory.integer(TAG.height, 0);
    const mask = (directory.integer(TAG.newSubfileType, 0) & MASK) > 0;
    const kind = [
      TAG.width,
      TAG.height,
      TAG.samplesPerPixel,
      TAG.bitsPerSample,
      TAG.sampleFormat,
      TAG.photometric,
      TAG.orientation,
    ]
      .map((tag) => directory.integer(tag, 1))
      .join();
    return { directory, index, pixels: mask ? 0 : pixels, kind: mask ? 'mask' : kind };
  });
  const main = candidates.reduce((best, other) => (other.pixels >= THUMBNAIL_RATIO * best.pixels ? other : best));
  const others = candidates.filter(({ kind }) => kind !== main.kind);
  if (others.length > 0) {
    warnings.push(
      `${others.length} of its ${counted(candidates.length, 'page')} ${others.length === 1 ? 'is' : 'are'} of another size or type, ` +
        `such as page ${others[0].index + 1}, and left out. tiffsplit makes a file of each page.`,
    );
  }
  const pages = candidates
    .filter(({ kind }) => kind === main.kind)
    .map(({ directory, index }) => pageOf(directory, index));
  let total = 0;
  return pages.flatMap((page) => {
    const depth = page.directory.integer(TAG.imageDepth, 1);
    const slices = depth > 1 ? depth : pages.length === 1 ? countUnlisted(page, warnings) : 1;
    total += slices;
    checkLimit(total, LIMITS.pages, 'page', 'Split it into shorter files.');
    return Array.from({ length: slices }, (_, slice) => ({ ...page, slice }));
  });
}
