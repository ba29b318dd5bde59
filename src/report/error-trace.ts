import type { Source } from '../formats/types.js';
import type { LineTrace, MapTrace } from '../measure/reconstruction/trace.js';
import { peakOf } from '../numeric/norms.js';
import type { Content } from './html.js';
import { significant } from './numbers.js';
import { grid } from './page.js';
import { heatPlot } from './plot/heat.js';
import { unitOf, waveform } from './waveform.js';

function errorMap({ map: { data, shape }, cell }: MapTrace, unit: string): Content {
  const peak = peakOf(data);
  const plot = heatPlot({
    title: 'Error',
    note: `${cell > 1 ? `the largest in each ${cell} × ${cell} block, ` : ''}in ${unit}`,
    aspect: Math.max(2 / 3, Math.min(3, shape[1] / shape[0])),
    x: { label: 'column (pixels)', domain: [0, shape[1] * cell], whole: true },
    y: { label: 'row (pixels)', domain: [shape[0] * cell, 0], whole: true },
    values: { data: data.map((error) => error / (peak || 1)), shape },
    key: ['0', significant(peak)],
  });
  return grid([plot]);
}

/** `rate` is for a signal of one axis. */
export function tracePlots(trace: LineTrace | MapTrace, source: Source, rate?: number): Content {
  const unit = unitOf(source);
  if ('map' in trace) return errorMap(trace, unit);
  return [
    waveform(trace.original, { title: 'Original', label: `value (${unit})`, rate }),
    waveform(trace.errors, {
      title: 'Error',
      note: 'rebuilt less original',
      label: `error (${unit})`,
      rate,
      colour: 1,
    }),
  ];
}
