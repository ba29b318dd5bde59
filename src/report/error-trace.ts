import type { Source } from '../formats/types.js';
import type { Watcher } from '../measure/reconstruction/comparison.js';
import { peakOf } from '../numeric/norms.js';
import { Envelope } from './envelope.js';
import type { Content } from './html.js';
import { significant } from './numbers.js';
import { grid } from './page.js';
import { heatPlot } from './plot/heat.js';
import { unitOf, waveform } from './waveform.js';

const MAP_SIDE = 256;

/** Where a signal's errors lie, gathered block by block in constant memory. All channels share one trace. */
export interface ErrorTrace {
  watch: Watcher;
  draw(source: Source): Promise<Content>;
}

/** A volume is traced in the order of its samples. */
function traceInOrder(timed: boolean): ErrorTrace {
  const [signal, errors] = [new Envelope(), new Envelope()];
  return {
    watch(original, error, start) {
      signal.add(original, start);
      errors.add(error, start);
    },
    async draw(source) {
      const [rate, unit] = [timed ? source.rate : undefined, unitOf(source)];
      return [
        waveform(signal, { title: 'Original', label: `value (${unit})`, rate }),
        waveform(errors, { title: 'Error', note: 'rebuilt less original', label: `error (${unit})`, rate, colour: 1 }),
      ];
    },
  };
}

/** Each cell keeps its largest error, so that one wrong pixel still shows. */
function traceOnMap([height, width]: readonly number[]): ErrorTrace {
  const cell = Math.ceil(Math.max(height, width) / MAP_SIDE);
  const shape = [Math.ceil(height / cell), Math.ceil(width / cell)];
  const map = new Float64Array(shape[0] * shape[1]);
  return {
    watch(_, error, start) {
      for (let i = 0; i < error.length; i++) {
        const at = Math.floor((start + i) / width / cell) * shape[1] + Math.floor(((start + i) % width) / cell);
        map[at] = Math.max(map[at], Math.abs(error[i]));
      }
    },
    async draw(source) {
      const peak = peakOf(map);
      const plot = await heatPlot({
        title: 'Error',
        note: `${cell > 1 ? `the largest in each ${cell} × ${cell} block, ` : ''}in ${unitOf(source)}`,
        aspect: Math.max(2 / 3, Math.min(3, width / height)),
        x: { label: 'column (pixels)', domain: [0, shape[1] * cell], whole: true },
        y: { label: 'row (pixels)', domain: [shape[0] * cell, 0], whole: true },
        values: { data: map.map((error) => error / (peak || 1)), shape },
        key: ['0', significant(peak)],
      });
      return grid([plot]);
    },
  };
}

/** A stream, whose length is not known, has no shape. */
export function traceErrors(shape?: readonly number[]): ErrorTrace {
  return shape?.length === 2 ? traceOnMap(shape) : traceInOrder(shape?.length !== 3);
}
