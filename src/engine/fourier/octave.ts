/** The filters that run at one sample rate, by overlap-save: a block of the signal in each lane of a panel. */
import type { Samples } from '../../core/signal.js';
import { roundUp } from '../extension.js';
import { type BinGains, LANES, Panel } from './panel.js';
import type { Response } from './response.js';
import { SPLINE_TAPS, splineGain } from './spline.js';

/** A filter, and where its output is wanted. Positions count samples of the signal at its full rate. */
export interface Filter {
  readonly response: Response;
  /** In cycles per sample of the full rate. */
  readonly frequency: number;
  /** Column k is the output at the position k * hop. */
  readonly hop: number;
  /** The columns are those at positions from `from` up to, but not at, `to`. */
  readonly from: number;
  readonly to: number;
  /** Takes the next columns, as interleaved complex numbers that last for this call alone. */
  emit(values: Float64Array, column: number): void;
}

interface Sampled extends BinGains {
  readonly filter: Filter;
  /** Whether its columns lie between the octave's samples. */
  readonly between: boolean;
}

/** A block is at least this many reaches long, so that two thirds of it or more are kept. */
const REACHES_IN_BLOCK = 6;

/** The largest power of two that divides a whole number. */
function evenPart(value: number): number {
  return value % 2 === 0 ? 2 * evenPart(value / 2) : 1;
}

export class Octave {
  /** The positions that the filters read: the input is a sample for each multiple of `step` between them. */
  readonly from: number;
  readonly to: number;
  private readonly filters: readonly Sampled[];
  /** A block has `size` samples, of which `margin` at each end are spoilt. */
  private readonly size: number;
  private readonly margin: number;
  private readonly kept: number;
  /** The kept samples that a panel shares with the next, for the splines. Every stride divides it. */
  private readonly overlap: number;
  private readonly input: Float64Array;
  private filled: number;
  /** The index of the panel's first kept sample. */
  private start: number;

  /**
   * @param step The samples of the full rate in one of its own: a power of two.
   * @param imaginary Whether the input is taken times i.
   */
  constructor(
    filters: readonly Filter[],
    private readonly step: number,
    private readonly imaginary: boolean,
  ) {
    const reachOf = ({ response, frequency }: Filter): number => Math.ceil(response.reach / frequency / step);
    const reach = filters.reduce((most, filter) => Math.max(most, reachOf(filter)), 2 * SPLINE_TAPS);
    this.size = 2 ** Math.ceil(Math.log2(REACHES_IN_BLOCK * reach));
    this.overlap = Math.max(16, this.size / 32);
    this.margin = roundUp(reach, this.overlap);
    this.kept = this.size - 2 * this.margin;
    this.filters = filters.map((filter) => this.sample(filter));
    const first = Math.floor(filters.reduce((least, { from }) => Math.min(least, from), Infinity) / step);
    this.from = (first - reach - SPLINE_TAPS) * step;
    this.to = filters.reduce((most, { to }) => Math.max(most, to), 0) + (reach + SPLINE_TAPS) * step;
    this.start = (Math.floor((first - SPLINE_TAPS) / this.overlap) - 1) * this.overlap;
    this.input = new Float64Array(LANES * this.kept + 2 * this.margin);
    this.filled = this.from / step - (this.start - this.margin);
  }

  push(samples: Samples): void {
    const { input } = this;
    for (let at = 0; at < samples.length; ) {
      const count = Math.min(input.length - this.filled, samples.length - at);
      input.set(samples.subarray(at, at + count), this.filled);
      at += count;
      this.filled += count;
      if (this.filled === input.length) this.runPanel();
    }
  }

  /** Emits the columns that are still due, with zeros after the input. */
  finish(): void {
    const end = this.start - this.margin + this.filled;
    while (this.start < end) {
      this.input.fill(0, Math.max(0, end - this.start + this.margin));
      this.runPanel();
    }
  }

  private sample(filter: Filter): Sampled {
    const { size, step } = this;
    const { response, frequency, hop } = filter;
    const between = hop % step !== 0;
    const stride = between ? 1 : Math.min(evenPart(hop / step), this.overlap);
    const binsInUnit = frequency * step * size;
    const firstBin = Math.ceil(response.support[0] * binsInUnit);
    const gains = new Float64Array(Math.floor(response.support[1] * binsInUnit) + 1 - firstBin);
    for (let i = 0, bin = firstBin; i < gains.length; i++, bin++)
      gains[i] = response.gain(bin / binsInUnit) / (between ? size * splineGain(bin / size) : size);
    return { filter, firstBin, gains, stride, between };
  }

  private runPanel(): void {
    const { input, size, kept, overlap, step } = this;
    const advance = LANES * kept - overlap;
    const [from, to] = [this.start + overlap / 2, this.start + overlap / 2 + advance].map((index) => index * step);
    const panel = new Panel(size, this.margin);
    panel.load(input, this.imaginary);
    for (const sampled of this.filters) {
      const { filter, stride, between } = sampled;
      const first = Math.ceil(Math.max(from, filter.from) / filter.hop);
      const count = Math.ceil(Math.min(to, filter.to) / filter.hop) - first;
      if (count <= 0) continue;
      panel.filter(sampled);
      const offset = (first * filter.hop) / step - this.start;
      const distance = filter.hop / step / stride;
      if (between) panel.interpolate(offset, distance, count, (values, done) => filter.emit(values, first + done));
      else filter.emit(panel.pick(offset / stride, distance, count), first);
    }
    input.copyWithin(0, advance);
    this.filled = input.length - advance;
    this.start += advance;
  }
}
