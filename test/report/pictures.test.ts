import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { createPlan, dtcwt } from '../../src/index.js';
import { traceErrors } from '../../src/measure/reconstruction/trace.js';
import { levelTiles } from '../../src/report/bands.js';
import { tracePlots } from '../../src/report/error-trace.js';
import { html } from '../../src/report/html.js';
import { octavePlot, octaveRows } from '../../src/report/octaves.js';
import { shiftedSteps } from '../../src/report/steps.js';
import { maxError } from '../support/numbers.js';

const largestAt = (values) => values.indexOf(Math.max(...values));
const decoded = (base64) => PNG.sync.read(Buffer.from(base64, 'base64'));
/** The colours grow darker with the value. */
const darkness = ({ data }) => Array.from({ length: data.length / 4 }, (_, i) => 255 - data[4 * i + 1]);

describe('the scalogram', () => {
  // 3 kHz at 16 kHz, for a moment around the first quarter.
  const burst = Float64Array.from(
    { length: 9600 },
    (_, i) => Math.exp(-(((i - 2405) / 40) ** 2)) * Math.cos((3 * Math.PI * i) / 8),
  );

  it.each([{}, { filters: 'hilbert4' }, { transform: 'dwt', filters: 'db10' }])(
    'puts a tone in its place: %j',
    (options) => {
      const { data, shape } = octaveRows(createPlan({ ...options, shape: [9600], levels: 4 }).forward(burst));
      const at = largestAt([...data]);
      expect(Math.floor(at / shape[1])).toBe(1);
      expect(Math.abs((at % shape[1]) - 240)).toBeLessThanOrEqual(2);
    },
  );

  it('labels the edges of the octaves from the top down', () => {
    const { markup } = octavePlot(dtcwt(burst, { levels: 2 }), 16_000);
    const ticks = [...markup.matchAll(/y="([\d.]+)%" dy="4">(\d+)/g)].map(([, at, hertz]) => `${at} ${hertz}`);
    expect(ticks).toEqual(['0 8000', '50 4000', '100 2000']);
  });
});

describe('the tiles of an image', () => {
  it.each([...[15, 45, 75, 105, 135, 165].map((angle) => ['dtcwt', angle]), ['dwt', 0], ['dwt', 90]])(
    'of the %s show stripes at %d degrees under that angle',
    (transform, angle) => {
      const [sin, cos] = [Math.sin, Math.cos].map((f) => f((angle * Math.PI) / 180));
      const data = Float64Array.from({ length: 64 * 64 }, (_, i) => Math.cos(1.3 * ((i % 64) * sin + (i >> 6) * cos)));
      const { markup } = levelTiles([createPlan({ transform, shape: [64, 64], levels: 2 }).forward(data)], 2);
      const tiles = [...markup.matchAll(/base64,([^"]+)"[^>]*alt="([^"]+)"/g)];
      const ink = tiles.map(([, png]) => darkness(decoded(png)).reduce((a, b) => a + b));
      expect(tiles[largestAt(ink)][2]).toBe(`${angle}°`);
    },
  );
});

it('shows one wrong pixel on the error map of a large image', () => {
  const trace = traceErrors([1024, 512]);
  trace.watch(Float64Array.of(0, 0), Float64Array.of(0, -1), 803 * 512 + 98);
  const map = decoded(html`${tracePlots(trace, { kind: 'image' })}`.markup.match(/base64,([^"]+)/)[1]);
  expect([map.width, largestAt(darkness(map))]).toEqual([128, 200 * 128 + 24]);
});

it('draws parts of a step that add up to it', () => {
  const steps = shiftedSteps({ filters: 'hilbert2' });
  expect(steps).toHaveLength(16);
  for (const [step, ...parts] of steps) {
    expect(parts).toHaveLength(5);
    expect(
      maxError(
        step.map((_, i) => parts.reduce((sum, part) => sum + part[i], 0)),
        step,
      ),
    ).toBeLessThan(1e-12);
  }
});
