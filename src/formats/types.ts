/** What is read from a file. A `Source` is plain data, which survives JSON. */
import type { Precision, Signal } from '../core/signal.js';

/** One audio channel, colour channel or table column, or a whole NumPy array. */
export interface Channel extends Signal {
  name: string;
}

/** Audio, at full scale 1. */
export interface AudioSource {
  kind: 'audio';
  /** `wav`, or what `ffmpeg` decoded, such as `flac`. */
  format: string;
  /** In hertz. */
  rate: number;
  encoding: 'pcm' | 'float' | 'mulaw' | 'alaw';
  /** The bits of a sample. */
  depth: number;
  /** The bytes of a sample, where they are more than the depth needs. */
  containerBytes?: number;
  /** The loudspeaker positions of an extensible WAV. */
  channelMask?: number;
  bigEndian?: boolean;
  rf64?: boolean;
  /** Such as `title` and `artist`, from a file that `ffmpeg` decoded. */
  tags?: Record<string, string>;
}

/** Pixels to the unit, across and down. With no unit, only their ratio has a meaning. */
export interface Resolution {
  x: number;
  y: number;
  unit: 'inch' | 'cm' | 'none';
}

/** How a TIFF stored its pixels, where that is not the usual way, and what it said about them. */
export interface TiffLayout {
  /** Each band is stored by itself. */
  planar?: boolean;
  /** The file counts from white to black. The channels always count from black to white. */
  whiteIsZero?: boolean;
  /** The colours are already multiplied by alpha. */
  premultiplied?: boolean;
  /** The description and the place on a map, by tag number. Text has a character for each byte. */
  tags?: Record<string, string | number[]>;
}

/**
 * An upright image: grey, or red, green and blue; then any further bands and alpha. A channel has the shape
 * [height, width], or [pages, height, width].
 */
export interface ImageSource {
  kind: 'image';
  /** Such as `png` or `jpeg`. */
  format: string;
  /** 8 for values up to 255, 16 for values up to 65535, and 32 for a TIFF of other integers or of floats. */
  depth: 8 | 16 | 32;
  /** Such as `uint12`, `int16` or `float64`, where it is not the depth's own `uint8`, `uint16` or `float32`. */
  sampleType?: string;
  /** The index of the alpha channel, if there is one. */
  alpha?: number;
  /** How many channels are neither the grey, nor a colour, nor alpha: 2 in a TIFF of three bands. */
  extraBands?: number;
  /** The ICC profile, in base 64. It is carried along and never applied. */
  profile?: string;
  resolution?: Resolution;
  tiff?: TiffLayout;
  rate?: undefined;
}

export type ImageFormat = 'png' | 'jpeg' | 'tiff' | 'webp';

/** The image formats that can be written, by extension. */
export const IMAGE_FORMATS: Readonly<Record<string, ImageFormat>> = {
  png: 'png',
  jpg: 'jpeg',
  jpeg: 'jpeg',
  tif: 'tiff',
  tiff: 'tiff',
  webp: 'webp',
};

/** Interleaved pixels: grey or RGB, then alpha. */
export interface Pixels {
  data: Uint8Array | Uint16Array;
  width: number;
  height: number;
  channels: number;
}

/** What the platform has for compressed pictures: sharp in Node, and a canvas in a browser. */
export interface ImageCodec {
  /** `page` picks one of a TIFF's directories, from 0. */
  decode(bytes: Uint8Array, precision?: Precision, page?: number): Promise<ReadResult>;
  encode(pixels: Pixels, format: Exclude<ImageFormat, 'tiff'>, profile?: string): Promise<Uint8Array>;
}

/** A column that is carried along as text: times, an index or labels. */
export interface KeptColumn {
  name: string;
  /** Its place among all the columns, from 0. */
  position: number;
  cells: string[];
  /** The rows whose cells were in quotation marks, from 0, or true for all. */
  quoted?: number[] | boolean;
}

/** The cells of a signal that held no sample, and were bridged. */
export interface Gaps {
  /** From 0. */
  rows: number[];
  /** What stood there: nothing, or such as `NaN`. */
  cells: string[];
}

export interface TableLayout {
  delimiter: string;
  decimal: '.' | ',';
  newline: string;
  /** Whether the output needs a byte-order mark, for a spreadsheet to see that it is UTF-8. */
  byteOrderMark: boolean;
  /** The rows of titles and comments above the header. */
  titles: string[][];
  /** What stands before the header's first name: `# ` for NumPy's, else nothing. Absent if there is no header. */
  headerPrefix?: string;
  /** A row of units under the header. */
  units?: string[];
  /** The header's rows as they came, where they say more than names and units, and the columns that they name. */
  header?: { rows: string[][]; names: string[] };
  /** What parts a time stamp from the rest of its row, such as ` -> `. */
  afterStamp?: string;
  /** The samples run along a single row. */
  oneRow: boolean;
}

/** A text table, whose channels are its columns of samples. */
export interface TableSource {
  kind: 'table';
  format: 'table';
  /** In hertz, where a column of times gives it. */
  rate?: number;
  layout: TableLayout;
  kept: KeptColumn[];
  /** The most decimal places that each channel was written with. */
  decimals: number[];
  /** What stood before each number of each channel, such as `ax:`. */
  labels?: string[];
  /** By channel. They are written back as they came. */
  gaps?: Gaps[];
}

/** A NumPy array: one channel of one to five axes. */
export interface ArraySource {
  kind: 'array';
  format: 'npy' | 'npz';
  rate?: number;
  /** NumPy's name for the element type, such as `<f8`. */
  dtype: string;
}

/** What it takes to write channels back as they came. */
export type Source = AudioSource | ImageSource | TableSource | ArraySource;

/** Channels of one shape, and where they came from. */
export interface Signals {
  channels: Channel[];
  source: Source;
}

export interface ReadResult extends Signals {
  /** What was odd about the file, in sentences for the user. */
  warnings: string[];
}

export interface ReadOptions {
  /** The element type of the samples. The default is `float64`. */
  precision?: Precision;
  /** The sample rate in hertz, where the file gives none or a wrong one. */
  rate?: number;
  /** The columns of a table that are signals, by name or by number from 1. The others are kept. */
  columns?: readonly (string | number)[];
  delimiter?: 'comma' | 'semicolon' | 'tab' | 'space' | 'pipe';
  decimal?: 'point' | 'comma';
  /** Whether a table's first row holds names. */
  header?: boolean;
  /** A table's code page, such as `shift_jis`. */
  encoding?: string;
  /** How many lines at the top of a table to pass over. They are written back. */
  skip?: number;
  /** `bridge` draws a straight line across a table's empty cells and NaNs, which are written back as they came. */
  gaps?: 'bridge';
  /** The array to take from an `.npz` that holds several. */
  array?: string;
}

/** The keys of `ReadOptions` that apply to tables alone. */
export const TABLE_OPTIONS = ['columns', 'delimiter', 'decimal', 'header', 'encoding', 'skip', 'gaps'] as const;

export const TABLE_EXTENSIONS: readonly string[] = ['csv', 'tsv', 'txt', 'dat', 'lvm'];
