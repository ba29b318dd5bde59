/** What is read from a file. All of it is plain data, and a `Source` also survives JSON. */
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
}

/** An upright image, with channels of shape [height, width]: grey, or red, green and blue; then alpha. */
export interface ImageSource {
  kind: 'image';
  /** Such as `png` or `jpeg`. */
  format: string;
  /** 8 for values up to 255, 16 for values up to 65535, and 32 for a TIFF of other integers or of floats. */
  depth: 8 | 16 | 32;
  /** The index of the alpha channel, if there is one. */
  alpha?: number;
  /** The ICC profile, in base 64. It is carried along and never applied. */
  profile?: string;
  rate?: undefined;
}

/** A column that is carried along as text: times, an index or labels. */
export interface KeptColumn {
  name: string;
  /** Its place among all the columns, from 0. */
  position: number;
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
}

/** A NumPy array: one channel of one to three axes. */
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
  /** The array to take from an `.npz` that holds several. */
  array?: string;
}
