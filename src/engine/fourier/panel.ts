/** The steps of overlap-save on the kernels: one FFT of the input, and a shorter one back for each filter. */
import { ROW, SimdModule } from '../simd-module.js';
import { float64 } from './binary.generated.js';
import { Fft, type FftKernels } from './fft.js';
import { SPLINE_TAPS, writeSplineWeights } from './spline.js';

/** The exports of ./kernels. */
interface Kernels extends FftKernels {
  fftOfReversed: FftKernels['fft'];
  linesToRows(rows: number, stride: number, lines: number, pitch: number, count: number): void;
  weighBins(
    re: number,
    im: number,
    folded: number,
    from: number,
    size: number,
    gains: number,
    bin: number,
    count: number,
  ): void;
  rowsToComplexLines(line: number, re: number, im: number, count: number): void;
  interpolate(to: number, line: number, count: number, entry: number, table: number, tableEnd: number): void;
  upsample(to: number, line: number, rounds: number, table: number, tableEnd: number): void;
}

/** A filter's response on the bins of a block. */
export interface BinGains {
  readonly firstBin: number;
  readonly gains: Float64Array;
  /** The inverse FFT makes every `stride`-th sample. */
  readonly stride: number;
}

const REAL = 8;
const COMPLEX = 16;
export const LANES = ROW / REAL;
/** The bytes of an entry in the table of `interpolate`. */
const ENTRY = (SPLINE_TAPS + 1) * REAL;
/** The neighbours that a spline weighs before the sample at or before its position. */
const SPLINE_BEFORE = SPLINE_TAPS / 2 - 1;
/** The columns that are interpolated at a time: they stay in cache until they are taken. */
const STRETCH = 2048;
/** Rows between a product's real and imaginary parts. With none, a butterfly's eight rows would share a cache set. */
const GAP = 17;

let shared: SimdModule<Kernels> | undefined;

/** Eight overlapping blocks of a signal in the scratch memory, which the next panel overwrites. */
export class Panel {
  private readonly simd: SimdModule<Kernels>;
  private readonly fft: Fft;
  private readonly spectrum: number;
  private readonly product: number;
  private readonly gains: number;
  /** The input, and then each filter's output. */
  private readonly line: number;
  private readonly columns: number;
  private readonly table: number;
  /** What the table was made for. */
  private tabulated = '';

  constructor(
    private readonly size: number,
    private readonly margin: number,
  ) {
    shared ??= new SimdModule<Kernels>(float64, 'float64');
    this.simd = shared;
    this.fft = new Fft(shared, size);
    this.spectrum = this.fft.end;
    this.product = this.spectrum + 2 * size * ROW;
    this.gains = this.product + (2 * size + GAP) * ROW;
    this.line = this.gains + 2 * size * REAL;
    this.columns = this.line + 2 * size * ROW;
    this.table = this.columns + STRETCH * COMPLEX;
    shared.reserve(this.table);
  }

  load(input: Float64Array, imaginary: boolean): void {
    const { simd, size, spectrum, line } = this;
    const [re, im] = [spectrum, spectrum + size * ROW];
    const unused = (imaginary ? re : im) / REAL;
    simd.samples.set(input, line / REAL);
    simd.kernels.linesToRows(imaginary ? im : re, ROW, line, (size - 2 * this.margin) * REAL, size);
    simd.samples.fill(0, unused, unused + size * LANES);
    this.fft.forward(re, im, size);
  }

  /** Leaves the kept part of a filter's output in the line. */
  filter({ gains, firstBin, stride }: BinGains): void {
    const { kernels, samples } = this.simd;
    const [folded, margin] = [this.size / stride, this.margin / stride];
    const [re, im] = [this.product, this.product + (folded + GAP) * ROW];
    samples.set(gains, this.gains / REAL);
    kernels.weighBins(re, im, folded, this.spectrum, this.size, this.gains, firstBin, gains.length);
    kernels.fftOfReversed(im, re, folded, this.fft.twiddles);
    kernels.rowsToComplexLines(this.line, re + margin * ROW, im + margin * ROW, folded - 2 * margin);
  }

  /** `count` numbers of the line, a whole `distance` apart. */
  pick(offset: number, distance: number, count: number): Float64Array {
    const line = this.view(this.line + offset * COMPLEX, (count - 1) * distance + 1);
    for (let i = 2; distance > 1 && i < 2 * count; i += 2) {
      line[i] = line[i * distance];
      line[i + 1] = line[i * distance + 1];
    }
    return line.subarray(0, 2 * count);
  }

  /** The same between the line's samples. Both numbers are binary fractions, so the weights soon repeat exactly. */
  interpolate(
    offset: number,
    distance: number,
    count: number,
    emit: (values: Float64Array, done: number) => void,
  ): void {
    const { table } = this;
    let period = 1;
    while (!Number.isInteger(period * distance)) period *= 2;
    period = Math.min(period, count);
    this.tabulate(offset, distance, period);
    const { kernels } = this.simd;
    const tableEnd = table + period * ENTRY;
    const upsamples = period * distance === 1 && STRETCH % (4 * period) === 0;
    for (let done = 0; done < count; done += STRETCH) {
      const length = Math.min(STRETCH, count - done);
      const line = this.line + (Math.floor(offset + done * distance) - SPLINE_BEFORE) * COMPLEX;
      if (upsamples) kernels.upsample(this.columns, line, Math.ceil(length / period), table, tableEnd);
      else kernels.interpolate(this.columns, line, length, table + (done % period) * ENTRY, table, tableEnd);
      emit(this.view(this.columns, length), done);
    }
  }

  private tabulate(offset: number, distance: number, entries: number): void {
    const key = `${offset} ${distance} ${entries}`;
    if (key === this.tabulated) return;
    this.tabulated = key;
    this.simd.reserve(this.table + entries * ENTRY);
    const { samples, words } = this.simd;
    for (let i = 0, entry = this.table; i < entries; i++, entry += ENTRY) {
      const position = offset + i * distance;
      writeSplineWeights(samples as Float64Array, entry / REAL, position % 1);
      words[(entry + SPLINE_TAPS * REAL) / 4] = Math.floor((position % 1) + distance) * COMPLEX;
    }
  }

  private view(address: number, count: number): Float64Array {
    return (this.simd.samples as Float64Array).subarray(address / REAL, address / REAL + 2 * count);
  }
}
