/** What the page and its workers know of the open file. Plain data, since it passes between threads. */
import type { ReadOptions, Source } from '../../formats/index.js';

/** A file, and how to read it. */
export interface Input {
  name: string;
  bytes: Blob;
  options: ReadOptions;
  /** For compressed audio, which only the page can decode: each channel as float32. */
  decoded?: { rate: number; isOwnRate: boolean; channels: Blob[] };
}

/** Where a signal or a picture starts within a channel. */
export interface Plane {
  channel: number;
  offset: number;
}

/** What is shown at one time: a channel, a column, a page, or the three colours of one. */
export interface Part {
  name: string;
  planes: Plane[];
  alpha?: Plane;
}

export interface Layout {
  kind: 'signal' | 'picture';
  /** A signal has a height of 1. */
  height: number;
  width: number;
  strides: [row: number, column: number];
  parts: Part[];
  /** The option of that name, if the channels have other axes as well. */
  axes?: number[];
  /** An array of height x width x 3, whose colours are denoised together unless `axes` is given. */
  isColourArray?: boolean;
}

export interface Description {
  layout: Layout;
  kind: Source['kind'];
  format: string;
  rate?: number;
  /** The value of white, where a picture's type settles it. */
  white?: number;
  /** Of the format that a result is saved in. */
  extension: string;
  defaultLevels: number;
  facts: [label: string, value: string][];
  warnings: string[];
  /** Why a result may differ from the command's. */
  caveat?: string;
}

/** Rows and columns of a picture. A stretch of a signal is one row. */
export interface Box {
  top: number;
  left: number;
  height: number;
  width: number;
}

/** The first sample, and the one after the last. */
export type Span = readonly [from: number, to: number];
