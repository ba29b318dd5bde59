/** The size of a 1-D signal's coefficients over time and frequency. */

import type { Signal } from '../core/signal.js';
import { needsFirst } from '../filters/uses.js';
import { peakOf } from '../numeric/norms.js';
import { spacingOf, TRANSFORMS } from '../transform/kinds.js';
import { isFirDwt } from '../transform/settings.js';
import type { Pyramid } from '../transform/types.js';
import type { Html } from './html.js';
import { significant } from './numbers.js';
import type { Axis } from './plot/axis.js';
import { heatPlot } from './plot/heat.js';
import { timeAxis } from './waveform.js';

const COLUMNS = 960;
const RANGE_DB = 60;
const MOST_TICKS = 11;

/** The root mean square of a level's coefficients under each column. */
function rowOf(pyramid: Pyramid, level: number, columns: number): Float64Array {
  const [length] = pyramid.shape;
  const { data, shape } = pyramid.highpasses[level - 1][0];
  const [count] = shape;
  const row = new Float64Array(columns);
  if (count === 0) return row;
  const parts = data.length / count;
  const step = spacingOf(pyramid.transform, level);
  // These transforms put their surplus coefficients at both ends, and the others put them last.
  const centred =
    isFirDwt(pyramid) || (needsFirst(pyramid.filters, TRANSFORMS[pyramid.transform].use) && pyramid.padding === 'both');
  const lead = centred ? Math.max(0, count - length / step) / 2 : 0;
  const indexAt = (column: number): number => lead + (column * length) / columns / step;
  return row.map((_, column) => {
    const from = Math.min(count - 1, Math.floor(indexAt(column)));
    const to = Math.min(count, Math.max(from + 1, Math.floor(indexAt(column + 1))));
    let energy = 0;
    for (let i = from * parts; i < to * parts; i++) energy += data[i] * data[i];
    return Math.sqrt(energy / (to - from));
  });
}

/** A row for each level, finest first. */
export function octaveRows(pyramid: Pyramid): Signal {
  const [levels, columns] = [pyramid.highpasses.length, Math.min(COLUMNS, pyramid.shape[0])];
  const data = new Float64Array(levels * columns);
  for (let j = 0; j < levels; j++) data.set(rowOf(pyramid, j + 1, columns), j * columns);
  return { data, shape: [levels, columns] };
}

/** With a tick at the edge of each level's octave. */
function frequencyAxis(levels: number, rate: number | undefined): Axis {
  const edges = Array.from({ length: levels + 1 }, (_, j) => (rate ?? 1) / 2 ** (j + 1));
  return {
    label: `frequency (${rate ? 'Hz' : 'cycles per sample'})`,
    log: true,
    domain: [edges[levels], edges[0]],
    ticks: edges.filter((_, j) => j % Math.ceil(edges.length / MOST_TICKS) === 0),
    format: (value) => (value >= 100 && value < 1e6 ? String(Math.round(value)) : significant(value)),
  };
}

export function octavePlot(pyramid: Pyramid, rate: number | undefined): Html {
  const { data, shape } = octaveRows(pyramid);
  const peak = peakOf(data) || 1;
  return heatPlot({
    title: 'Octave rows',
    note: 'coefficient magnitude, one row a level, level 1 on top',
    height: 230,
    x: timeAxis(pyramid.shape[0], rate),
    y: frequencyAxis(shape[0], rate),
    values: { data: data.map((value) => Math.max(0, 1 + (20 * Math.log10(value / peak)) / RANGE_DB)), shape },
    key: [`−${RANGE_DB} dB`, '0 dB, the strongest'],
  });
}
