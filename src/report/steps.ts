/** Kingsbury's picture of shift invariance: a step at 16 positions, rebuilt from each level alone. */

import type { Samples } from '../core/signal.js';
import type { ShiftOptions } from '../measure/shift/measure.js';
import { peakOf } from '../numeric/norms.js';
import { applyGains, createPlan } from '../transform/index.js';
import type { Html } from './html.js';
import { linePlot, type Series } from './plot/lines.js';

const LEVELS = 4;
const SHIFTS = 2 ** LEVELS;
const LENGTH = 1024;
/** The samples that are shown on each side of the middle. */
const HALF_WIDTH = 36;
/** In rows: how far the 16 traces of a row spread, and how high a step of 1 is. */
const SPREAD = 0.6;
const STEP_HEIGHT = 0.22;
const DETAIL_HEIGHT = 0.3;
const ROWS = ['input', ...Array.from({ length: LEVELS }, (_, j) => `level ${j + 1}`), 'lowpass'];

/** `[shift][row]`: the step, its part at each level, and its lowpass part. */
export function shiftedSteps(options: ShiftOptions): Samples[][] {
  const plan = createPlan({ ...options, shape: [LENGTH], levels: LEVELS });
  return Array.from({ length: SHIFTS }, (_, shift) => {
    const step = new Float64Array(LENGTH).fill(1, (LENGTH - SHIFTS) / 2 + shift);
    const pyramid = plan.forward(step);
    const parts = Array.from(
      { length: LEVELS + 1 },
      (_, kept) => plan.inverse(applyGains(pyramid, (level) => Number(level === kept), Number(kept === LEVELS))).data,
    );
    return [step, ...parts].map((part) => part.subarray(LENGTH / 2 - HALF_WIDTH, LENGTH / 2 + HALF_WIDTH + 1));
  });
}

/** A plot for each set-up. They share one vertical scale, so that they can be compared. */
export function stepPlots(setups: readonly { title: string; options: ShiftOptions }[]): Html[] {
  const steps = setups.map(({ options }) => shiftedSteps(options));
  const detailPeak = Math.max(...steps.flat().flatMap((rows) => rows.slice(1, -1).map(peakOf)));
  const x = Array.from({ length: 2 * HALF_WIDTH + 1 }, (_, i) => i - HALF_WIDTH);
  return setups.map(({ title }, colour) => {
    const series = steps[colour].flatMap((rows, shift) =>
      rows.map((samples, row): Series => {
        const isDetail = row > 0 && row <= LEVELS;
        const base = SPREAD * (0.5 - shift / (SHIFTS - 1)) - row;
        const y = samples.map(
          (value) => base + (isDetail ? (DETAIL_HEIGHT * value) / detailPeak : STEP_HEIGHT * (value - 0.5)),
        );
        return { x, y, stroke: 'thin', colour: row === 0 ? 'ink' : colour };
      }),
    );
    const [kind, ...banks] = title.split(', ');
    return linePlot({
      title: kind,
      note: banks.join(', '),
      height: 560,
      rules: false,
      x: { label: 'time (samples)', domain: [-HALF_WIDTH, HALF_WIDTH], ticks: [-24, 0, 24] },
      y: {
        label: 'value, offset by shift',
        domain: [0.5 - ROWS.length, 0.5],
        ticks: ROWS.map((_, row) => -row),
        format: (at) => ROWS[-at],
      },
      series,
    });
  });
}
