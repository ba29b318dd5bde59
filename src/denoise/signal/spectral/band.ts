/**
 * An octave band holds a steady tone together with all the octave's noise. The spectral method splits each band
 * further, by short-time spectra at three resolutions, shrinks each, and averages them: a click is kept by the short
 * frames and a tone by the long ones, and their errors differ. A first pass makes a pilot, which guides the second.
 */
import type { Precision, Samples } from '../../../core/signal.js';
import { Fft } from '../../../engine/fourier/fft.js';
import { ROW } from '../../../engine/simd-module.js';
import type { NoiseTrack } from '../noise/track.js';
import { Arena, type PassSetup, type Simd, simdFor } from '../simd.js';
import { Backlog } from '../step.js';
import type { BandBins } from './bins.js';

/** The first pass subtracts this many times the noise, so that few of its chance peaks reach the pilot. */
const OVERSUBTRACTION = 1.75;
/** In cells, which are hops of the longest frame: the first pass looks two away, and the second one more. */
const REACH = 3;
/** The most cells that go to the kernels at once. More would waste less on the reach, and fit the cache worse. */
const MOST_CELLS = 96;

/** What to take out of every band. */
export interface Removal {
  readonly track: NoiseTrack;
  /** The factor on the noise's deviation. */
  readonly strength: number;
  /** The least gain. */
  readonly floor: number;
}

function cellOf({ resolutions }: BandBins): number {
  return resolutions[resolutions.length - 1].size / 2;
}

/** The most samples of the signal by which a band's output trails its input. */
export function lagOf(bins: BandBins): number {
  return (2 * REACH + 1) * cellOf(bins) * bins.spacing;
}

/** Denoises one band as it arrives. */
export class SpectralBand {
  private readonly simd: Simd;
  private readonly noisy: Backlog;
  /** Coefficients in a cell. The noise is taken as steady within one. */
  private readonly cell: number;
  /** Cells that are out already. */
  private done = 0;

  constructor(
    private readonly bins: BandBins,
    private readonly level: number,
    private readonly removal: Removal,
    precision: Precision,
  ) {
    this.simd = simdFor(precision);
    this.noisy = new Backlog(precision);
    this.cell = cellOf(bins);
  }

  push(coefficients: Samples, last: boolean): Samples {
    const { noisy, simd } = this;
    const width = this.cell * this.bins.parts;
    noisy.append(coefficients);
    const ready = (last ? Math.ceil(noisy.end / width) : Math.floor(noisy.end / width) - REACH) - this.done;
    // Waiting for a reach's worth bounds the work that is done twice.
    if (ready < (last ? 1 : REACH)) return new simd.Samples(0);
    const out = new simd.Samples(Math.min(ready * width, noisy.end - this.done * width));
    for (let cells = 0; cells < ready; cells += MOST_CELLS - 2 * REACH)
      this.shrink(this.done + cells, out.subarray(cells * width, (cells + MOST_CELLS - 2 * REACH) * width));
    this.done += ready;
    noisy.forget((this.done - REACH) * width);
    return out;
  }

  /** Fills `out` with the result from cell `start` on. */
  private shrink(start: number, out: Samples): void {
    const { simd, cell, bins } = this;
    const { kernels, lanes } = simd;
    const cells = Math.ceil(out.length / bins.parts / cell) + 2 * REACH;
    const perLane = Math.ceil(cells / lanes);
    const rows = 2 * perLane * cell;
    const fft = new Fft(simd, 2 * cell);
    const arena = new Arena(simd, fft.end);
    const [band, pilot] = [arena.take(rows * lanes), arena.take(rows * lanes)];
    const work = arena.take((rows + 16 * cell) * lanes);
    const passes: PassSetup[] = [];
    for (const [resolution, { size, windows }] of bins.resolutions.entries()) {
      const scales = this.writeScales(arena, resolution, start - REACH, cells);
      const spectra = arena.take(2 * rows * lanes);
      passes.push([spectra, scales, (2 * cell) / size, rows / size, size, arena.put(windows), fft.twiddles, work]);
    }

    const line = arena.view(work, rows * lanes);
    this.read(line.fill(0, 2 * cells * cell), (start - REACH) * cell, cells * cell);
    kernels.linesToRows(band, ROW, work, rows * simd.size, rows);
    arena.view(pilot, rows * lanes).fill(0);
    for (const pass of passes) kernels.subtract(pilot, band, ...pass, OVERSUBTRACTION);
    arena.view(band, rows * lanes).fill(0);
    for (const pass of passes) kernels.refine(band, pilot, ...pass, this.removal.floor);
    kernels.rowsToLines(work, rows * simd.size, band, ROW, rows);

    const result = line.subarray(2 * REACH * cell);
    if (bins.parts === 2) out.set(result.subarray(0, out.length));
    else for (let i = 0; i < out.length; i++) out[i] = result[2 * i];
  }

  /** `count` coefficients from `first` on, as complex numbers. Past its ends the band is mirrored. */
  private read(line: Samples, first: number, count: number): void {
    const { noisy } = this;
    const { parts } = this.bins;
    const length = noisy.end / parts;
    const held = noisy.view(0, Infinity);
    for (let i = 0; i < count; i++) {
      const index = first + i;
      if (parts === 2 && index >= 0 && index < length) {
        const inside = Math.min(count - i, length - index);
        line.set(noisy.view(2 * index, 2 * (index + inside)), 2 * i);
        i += inside - 1;
        continue;
      }
      const turn = index >= 0 && index < length ? index : Math.abs(index + 0.5) % (2 * length);
      const mirrored = index < 0 !== turn > length;
      const at = parts * Math.floor(Math.min(turn, 2 * length - turn)) - noisy.start;
      // A mirror exchanges the two trees, which keeps the band on its own side of the spectrum.
      line[2 * i] = held[parts === 2 && mirrored ? at + 1 : at];
      line[2 * i + 1] = parts === 2 ? held[mirrored ? at : at + 1] : 0;
    }
  }

  /** A panel for each of a lane's cells, with the reciprocal of the noise's deviation in each bin. */
  private writeScales(arena: Arena, resolution: number, first: number, cells: number): number {
    const { bins, cell, removal, simd } = this;
    const { size } = bins.resolutions[resolution];
    const perLane = Math.ceil(cells / simd.lanes);
    const [panels, scales] = [arena.take(perLane * size * simd.lanes), arena.take(size)];
    // With no noise the scale must still be finite, since zero times infinity is no number.
    const largest = simd.size === 4 ? 3e38 : Number.MAX_VALUE;
    let current: Float64Array | undefined;
    for (let i = 0; i < perLane * simd.lanes; i++) {
      const middle = (first + Math.min(i, cells - 1) + 0.5) * cell + size / 4 - 1;
      const { spectrum, deviation } = removal.track.at(middle * bins.spacing, this.level);
      if (spectrum !== current) simd.samples.set(bins.scalesFor(spectrum)[resolution], scales / simd.size);
      current = spectrum;
      const lane = panels + (i % perLane) * size * ROW + Math.floor(i / perLane) * simd.size;
      simd.kernels.scaleIntoLane(lane, scales, size, Math.min(largest, 1 / (deviation * removal.strength)), largest);
    }
    return panels;
  }
}
