/** An allpass bank without decimation: its decimating stage, run on the even samples and again on the odd ones. */
import type { Machine } from '../../engine/machine.js';
import { ROW } from '../../engine/simd-module.js';
import type { Stage } from '../../engine/stage.js';
import { type ScratchAllocator, takePanels } from '../../engine/tiles/scratch.js';
import type { DilatedFilter, Segment, SegmentFilter, SegmentLayout } from './filter.js';

/** Filters a panel's worth of columns, whose rows lie `stride` bytes apart. */
type PanelFilter = (signal: number, low: number, high: number, stride: number) => void;

function splitter({ kernels }: Machine, stage: Stage, scratch: ScratchAllocator, rows: number): PanelFilter {
  const { split } = stage;
  const { before, after } = split;
  const groups = rows / 2;
  const { input, output, spare } = takePanels(scratch, stage, 'forward', groups);
  return (signal, low, high, stride) => {
    for (let phase = 0; phase < 2; phase++) {
      kernels.copyRows(input - before * ROW, ROW, signal + (phase - before) * stride, stride, before + rows + after);
      split.run(kernels, input, output, spare, groups);
      kernels.scaleRows(low + phase * stride, 2 * stride, output, 2 * ROW, groups);
      kernels.scaleRows(high + phase * stride, 2 * stride, output + ROW, 2 * ROW, groups);
    }
  };
}

function merger({ kernels }: Machine, stage: Stage, scratch: ScratchAllocator, rows: number): PanelFilter {
  const { merge } = stage;
  const { before, after } = merge;
  const { input, output: even, spare } = takePanels(scratch, stage, 'inverse', rows / 2 + 1);
  const { output: odd } = takePanels(scratch, stage, 'inverse', rows / 2 + 1);
  return (signal, low, high, stride) => {
    // The odd coefficients start one sample early, and so need one more group.
    for (let phase = 0; phase < 2; phase++) {
      const groups = rows / 2 + phase;
      const start = (2 * before + phase) * stride;
      const window = input - 2 * before * ROW;
      kernels.copyRows(window, 2 * ROW, low - start, 2 * stride, before + groups + after);
      kernels.copyRows(window + ROW, 2 * ROW, high - start, 2 * stride, before + groups + after);
      merge.run(kernels, input, phase === 0 ? even : odd, spare, groups);
    }
    kernels.mixRows(even, spare, ROW, even, odd + ROW, ROW, rows);
    kernels.copyRows(signal, stride, even, ROW, rows);
  };
}

/** The bank is orthonormal, so its adjoint is its inverse. */
export function dilatedAllpass(stage: Stage, machine: Machine, splits: boolean): DilatedFilter {
  const { kernels, size, lanes } = machine;
  const reach = splits ? stage.split : stage.merge;
  const before = splits ? reach.before : 2 * reach.before + 1;
  const after = splits ? reach.after + 1 : 2 * reach.after;

  function acrossColumns(filter: PanelFilter, { width }: SegmentLayout): SegmentFilter {
    return ({ signal, low, high }) => {
      for (let column = 0; column < width; column += lanes) {
        // A last panel that would stick out steps back instead, and computes some columns again.
        const at = Math.min(column, width - lanes) * size;
        filter(signal + at, low + at, high + at, width * size);
      }
    };
  }

  function acrossSegments(filter: PanelFilter, layout: SegmentLayout, scratch: ScratchAllocator): SegmentFilter {
    const { rows, width, pitch } = layout;
    const window = (before + rows + after) * width;
    const [signal, low, high] = [0, 1, 2].map(() => scratch.take(window * ROW) + before * width * ROW);
    const load = (panel: number, lines: number): void =>
      kernels.linesToRows(panel - before * width * ROW, ROW, lines - before * width * size, pitch, window);
    const store = (panel: number, lines: number): void => kernels.rowsToLines(lines, pitch, panel, ROW, rows * width);
    return (segment: Segment): void => {
      if (splits) {
        load(signal, segment.signal);
      } else {
        load(low, segment.low);
        load(high, segment.high);
      }
      for (let at = 0; at < width * ROW; at += ROW) filter(signal + at, low + at, high + at, width * ROW);
      if (splits) {
        store(low, segment.low);
        store(high, segment.high);
      } else {
        store(signal, segment.signal);
      }
    };
  }

  return {
    module: machine,
    splits,
    before,
    after,
    recursive: true,
    constants: stage.constants,
    prepare(scratch, layout) {
      const filter = (splits ? splitter : merger)(machine, stage, scratch, layout.rows);
      return layout.pitch > 0 ? acrossSegments(filter, layout, scratch) : acrossColumns(filter, layout);
    },
  };
}
