import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import {
  applyGains,
  createAnalyzer,
  createPlan,
  createProcessor,
  createSynthesizer,
  toTransformStream,
} from '../../src/index.js';
import { Queue } from '../../src/stream/queue.js';
import { maxError, noise } from '../support/numbers.js';
import { KINDS } from '../support/pyramids.js';
import { chunksOf, joined } from '../support/streams.js';

const GAINS = [
  [0, 2, 1, 0.5],
  [1, 0, -1, 3],
];

function equalise({ highpasses }, channel) {
  for (const [level, band] of highpasses.entries())
    for (let i = 0; i < band.length; i++) band[i] *= GAINS[channel][level];
}

describe.each(KINDS)('$transform with $filters', (bank) => {
  const options = { ...bank, levels: 4 };

  test('each channel is the batch result of its edit, delayed by the latency', () => {
    const processor = createProcessor({ ...options, channels: 2 }, equalise);
    const { latency } = processor;
    expect(latency).toBe(createAnalyzer(options).latency + createSynthesizer(options).latency);
    const inputs = [noise(12_000, 1), noise(12_000, 2)];
    const [left, right] = inputs.map((input) => chunksOf(input, [128, 1, 0, 3000, 1, 1, 77]));
    for (const [i, block] of left.entries()) processor.process([block, right[i]], [block, right[i]]);
    const plan = createPlan({ ...options, shape: [12_000] });
    for (const [channel, output] of [joined(left), joined(right)].entries()) {
      const expected = plan.inverse(applyGains(plan.forward(inputs[channel]), GAINS[channel])).data;
      expect(maxError(output, joined([new Float64Array(latency), expected.slice(0, -latency)]))).toBeLessThan(1e-13);
    }
  });

  test('no queue grows, and every frame is the same one', () => {
    const frames = new Set();
    const processor = createProcessor(options, (frame) => frames.add(frame));
    const extend = Queue.prototype.extend;
    let grown = 0;
    const spy = vi.spyOn(Queue.prototype, 'extend').mockImplementation(function (count) {
      const { data } = this;
      const at = extend.call(this, count);
      if (this.data !== data) grown++;
      return at;
    });
    for (const block of chunksOf(noise(60_000), [128, 9000, 1, 1024])) processor.process(block, block);
    expect(spy).toHaveBeenCalled();
    spy.mockRestore();
    expect([grown, frames.size]).toEqual([0, 1]);
    expect([...frames][0].highpasses[3]).toHaveLength((processor.hop / 16) * (bank.transform === 'dtcwt' ? 2 : 1));
  });
});

test('an editor that throws stops the processor until reset', () => {
  let fails = true;
  const processor = createProcessor({ levels: 2 }, (frame) => {
    if (fails) frame.highpasses[0] = new Float64Array(4);
  });
  expect(() => processor.process(noise(500))).toThrow(TypeError);
  expect(() => processor.process(noise(500))).toThrow(/reset/);
  fails = false;
  processor.reset();
  expect(maxError(processor.process(noise(500)).slice(processor.latency), noise(500 - processor.latency))).toBeLessThan(
    1e-13,
  );
});

test('errors name the cause', () => {
  const stereo = createProcessor({ channels: 2 }, () => {});
  expect(() => stereo.process(noise(8))).toThrow(/channels: 2, but got 1/);
  expect(() => stereo.process([noise(8), noise(9)])).toThrow(/not 8 and 9/);
  expect(() => stereo.process([noise(8), noise(8)], [noise(8)])).toThrow(/Each output/);
  expect(() => createProcessor({ levels: 30 }, () => {})).toThrow(/fewer levels/);
  expect(() => createProcessor({})).toThrow(/function that edits/);
});

describe('toTransformStream', () => {
  test("serves Node's pipeline, and flushes at the end", async () => {
    const input = noise(5001);
    const output = [];
    await pipeline(
      Readable.from(chunksOf(input, [700])),
      toTransformStream(createAnalyzer({ filters: 'hilbert2' })),
      toTransformStream(createSynthesizer({ filters: 'hilbert2' })),
      async (chunks) => {
        for await (const chunk of chunks) output.push(chunk);
      },
    );
    expect(maxError(joined(output), input)).toBeLessThan(1e-13);
  });

  test('pulls no further ahead than its reader', async () => {
    let pulled = 0;
    const source = new ReadableStream({ pull: (controller) => controller.enqueue(noise(128, pulled++)) });
    const reader = source.pipeThrough(toTransformStream(createProcessor({}, () => {}))).getReader();
    for (let i = 0; i < 3; i++) expect((await reader.read()).value).toHaveLength(128);
    for (let i = 0; i < 20; i++) await setImmediate();
    expect(pulled).toBeLessThan(8);
    await reader.cancel();
  });

  test('refuses raw bytes', async () => {
    const frames = Readable.toWeb(Readable.from([Buffer.alloc(16)])).pipeThrough(toTransformStream(createAnalyzer()));
    await expect(frames.getReader().read()).rejects.toThrow(/raw bytes/);
    for (const bytes of [new Response(new Uint8Array(16)).body, new Blob(['abcd']).stream()]) {
      const output = bytes.pipeThrough(toTransformStream(createProcessor({}, () => {})));
      await expect(output.getReader().read()).rejects.toThrow(/raw bytes.*Float32Array/);
    }
  });

  test("gives bytes to a caller's own decoder", async () => {
    const decoder = toTransformStream({ push: (bytes) => Float32Array.from(bytes, (byte) => byte / 128 - 1) });
    const { value } = await new Blob([Uint8Array.of(0, 192)]).stream().pipeThrough(decoder).getReader().read();
    expect([...value]).toEqual([-1, 0.5]);
  });
});

test('a processor that memory cannot hold is refused', () => {
  expect(() => createProcessor({ levels: 20, channels: 1024 }, () => {})).toThrow(/1,024 channels.*not fit in memory/);
  // As under a cap on the process's memory.
  const fill = vi.spyOn(Float64Array.prototype, 'fill').mockImplementation(() => new Float64Array(-1));
  try {
    expect(() => createProcessor({ levels: 3 }, () => {})).toThrow(/not fit in memory. Use fewer levels/);
  } finally {
    fill.mockRestore();
  }
});
