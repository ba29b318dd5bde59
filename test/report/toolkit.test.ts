import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { shrink } from '../../src/report/media.js';
import * as toolkit from '../../src/report/toolkit.js';
import { noise } from '../support/numbers.js';

const { audioPlayer, Envelope, facts, fixed, html, linePlot, page, picture, section, significant, table } = toolkit;
const embedded = ({ markup }) => Buffer.from(markup.match(/base64,([^"]+)/)[1], 'base64');
const plot = (series, axes = {}) =>
  linePlot({ title: 't', x: { label: 'x' }, y: { label: 'y' }, series, ...axes }).markup;

describe('text', () => {
  it('is escaped once, wherever it goes', () => {
    const name = '<script>"&';
    const axis = { label: name };
    const text = page(
      { kind: name, title: name, lead: name },
      facts({ [name]: name }),
      section(name, table([name], [[name]], { title: name })),
      linePlot({ title: name, note: name, x: axis, y: axis, series: [{ label: name, x: [0], y: [0] }] }),
      audioPlayer([new Float64Array(1)], { title: name, rate: 8000 }),
    );
    expect(text).not.toContain('<script');
    expect(text).toContain('<h1>&lt;script&gt;&quot;&amp;</h1>');
    expect(text).not.toContain('&amp;lt;');
  });

  it('keeps 0, drops false and undefined, and replaces control characters', () => {
    expect(html`${0}${false}${undefined}${['a', html`<br>`]}${'\x1b\u202e'}`.markup).toBe('0a<br>\ufffd\ufffd');
  });

  it('writes numbers without a negative zero or a tail of rounding', () => {
    expect([fixed(-0.01, 1), significant(0.1 + 0.2), significant(-1.234e-9)]).toEqual(['0.0', '0.3', '−1.23e−9']);
  });
});

describe('linePlot', () => {
  it('places points by the axes, and leaves a gap at NaN', () => {
    const axes = { x: { label: 'x', domain: [0, 4] }, y: { label: 'y', domain: [1, 100], log: true } };
    const markup = plot([{ x: [0, 1, 2, 3, 4], y: [1, 10, Number.NaN, 100, 10] }], axes);
    expect(markup).toContain('d="M0,1000L250,500M750,0L1000,500"');
  });

  it.each([[[]], [[5]], [[0, 0]], [[Number.NaN, Infinity]]])('draws finite axes for %j', (y) => {
    for (const log of [false, true]) {
      expect(plot([{ x: y.map((_, i) => i), y, mark: true }], { y: { label: 'y', log } })).not.toMatch(/NaN|Infinity/);
    }
  });
});

describe('Envelope', () => {
  it('holds the extremes of each stretch, however the signal is cut', () => {
    const signal = noise(10_000);
    const envelope = new Envelope();
    for (let start = 0; start < signal.length; start += 777) envelope.add(signal.subarray(start, start + 777), start);
    const { y, low } = envelope.series();
    const stretches = Array.from({ length: 1250 }, (_, bin) => signal.subarray(8 * bin, 8 * bin + 8));
    expect([...y]).toEqual(stretches.map((stretch) => Math.max(...stretch)));
    expect([...low]).toEqual(stretches.map((stretch) => Math.min(...stretch)));
  });
});

describe('media', () => {
  const image = { data: Float64Array.of(0, 2, 4, 6, 2, 4, 6, 8), shape: [2, 4] };

  it('shrinks by the means of blocks', () => {
    expect(shrink(image, 2)).toEqual({ data: Float64Array.of(2, 6), shape: [1, 2] });
  });

  it('embeds the pixels, scaled to white', () => {
    const { data } = PNG.sync.read(embedded(picture([image], { title: 't', white: 6 })));
    expect([data[0], data[4], data[8], data[12]]).toEqual([0, 85, 170, 255]);
  });

  it('embeds sound as 16-bit WAV', () => {
    const wav = embedded(audioPlayer([Float64Array.of(0.5, -0.25)], { title: 't', rate: 8000 }));
    expect([wav.readUInt32LE(24), wav.readInt16LE(44), wav.readInt16LE(46)]).toEqual([8000, 16384, -8192]);
  });
});
