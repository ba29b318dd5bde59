import type { Source } from '../formats/types.js';
import type { Envelope } from '../measure/envelope.js';
import type { Html } from './html.js';
import type { Axis } from './plot/axis.js';
import type { FrameOptions } from './plot/frame.js';
import { linePlot } from './plot/lines.js';

export function unitOf({ kind }: Source): string {
  return { audio: 'full scale 1', image: 'pixel values', table: "the file's units", array: "the file's units" }[kind];
}

/** In seconds where the rate is known, and otherwise in samples. */
export function timeAxis(length: number, rate: number | undefined): Axis {
  return { label: rate ? 'time (s)' : 'index (samples)', domain: [0, length / (rate ?? 1)], whole: !rate };
}

export interface Waveform extends FrameOptions {
  /** Of the vertical axis. */
  label: string;
  rate: number | undefined;
  colour?: number;
  domain?: Axis['domain'];
}

export function waveform(
  envelope: Envelope,
  { label, rate, colour, domain, height = 130, ...options }: Waveform,
): Html {
  const series = [{ ...envelope.series(rate), colour, mark: envelope.length < 40 }];
  return linePlot({ ...options, height, x: timeAxis(envelope.length, rate), y: { label, domain }, series });
}
