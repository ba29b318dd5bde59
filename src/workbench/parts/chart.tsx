import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { rounded } from '../../core/format.js';
import { colourOf, useDark, useSize } from '../hooks/canvas.js';

export interface Line {
  label: string;
  x: readonly number[];
  y: readonly number[];
  colour: string;
  isDashed?: boolean;
}

export interface ChartData {
  title: string;
  unit: string;
  xLabel: string;
  lines: Line[];
  range?: [number, number];
  /** The points are few, and each has a mark and a tick. */
  isDiscrete?: boolean;
}

const HEIGHT = 210;

function optionsOf({ xLabel, lines, range, isDiscrete }: ChartData, width: number): uPlot.Options {
  const font = `11px ${getComputedStyle(document.body).fontFamily}`;
  const text = (value: number | null): string => (value === null ? '' : rounded(value).replace('-', '−'));
  const axis: uPlot.Axis = {
    stroke: colourOf('soft'),
    font,
    labelFont: font,
    grid: { stroke: colourOf('grid'), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map(text),
  };
  const value = (_: uPlot, at: number | null): string => text(at);
  return {
    width,
    height: HEIGHT,
    scales: { x: { time: false }, y: range ? { range } : {} },
    axes: [
      { ...axis, size: 24, label: xLabel, labelSize: 16, ...(isDiscrete && { incrs: [1] }) },
      { ...axis, size: 44 },
    ],
    series: [
      { label: 'at', value },
      ...lines.map(({ label, colour, isDashed }) => ({
        label,
        value,
        stroke: colourOf(colour),
        width: 1.6,
        dash: isDashed ? [5, 4] : undefined,
        points: { show: isDiscrete ?? false, size: 6, fill: colourOf(colour) },
      })),
    ],
  };
}

/** Lines with a legend that reads their values under the pointer. A drag zooms, and a double click undoes it. */
export function Chart({ data }: { data: ChartData }): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const { width } = useSize(ref);
  const dark = useDark();
  useLayoutEffect(() => {
    if (!ref.current || width === 0) return;
    const tables = data.lines.map(
      ({ x, y }): uPlot.AlignedData => [[...x], y.map((at) => (Number.isFinite(at) ? at : null))],
    );
    const plot = new uPlot(optionsOf(data, width), uPlot.join(tables), ref.current);
    return () => plot.destroy();
  }, [data, width, dark]);
  return (
    <figure class="card chart">
      <figcaption>
        {data.title} <span>{data.unit}</span>
      </figcaption>
      <div ref={ref} />
    </figure>
  );
}
