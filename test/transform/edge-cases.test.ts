import { describe, expect, test } from 'vitest';
import { designWssEquiripple } from '../../src/design/index.js';
import { machineFor } from '../../src/engine/machine.js';
import {
  applyGains,
  createPlan,
  DualtreeError,
  dtcwt,
  dwt,
  filterNames,
  getFilters,
  idtcwt,
  idwt,
  levelEnergies,
  magnitude,
  phase,
} from '../../src/index.js';
import { dot, maxError, noise } from '../support/numbers.js';
import { arraysOf, KINDS, noiseOf } from '../support/pyramids.js';

const picture = (side, shade) => ({
  data: Float64Array.from({ length: side * side }, (_, i) => shade(Math.floor(i / side), i % side)),
  shape: [side, side],
});
const strongest = (energies) => energies.indexOf(Math.max(...energies));
const strongestBand = (bands) => strongest(bands.map(({ data }) => dot(data, data)));

function expectExact(options, shape) {
  const input = noiseOf(shape);
  const [forward, inverse] = options.transform === 'dwt' ? [dwt, idwt] : [dtcwt, idtcwt];
  const pyramid = forward(input, options);
  const output = inverse(pyramid);
  expect(output.shape).toEqual(shape);
  expect(maxError(output.data, input.data)).toBeLessThan(1e-12);
  return pyramid;
}

function usesOf(name) {
  const { kind } = getFilters(name);
  if (kind === 'biorthogonal-fir') return { first: name };
  return { filters: name, transform: /^(qshift|qflat|hilbert)/.test(name) ? 'dtcwt' : 'dwt' };
}

describe('sizes', () => {
  test.each(KINDS)('odd sizes, and many levels, with $filters', (bank) => {
    for (const shape of [[151], [25, 31], [9, 10, 11]]) expectExact(bank, shape);
    expect(expectExact({ ...bank, levels: 12 }, [255]).highpasses).toHaveLength(12);
  });

  test.each(filterNames().filter((name) => !['qshift_32', 'dmey'].includes(name)))(
    'smaller than the filter %s',
    (name) => {
      for (const boundary of ['symmetric', 'periodic'])
        for (const shape of [[1], [2, 2], [3, 1]]) expectExact({ ...usesOf(name), boundary, levels: 2 }, shape);
    },
  );

  test('a bank that rings for thousands of samples', () => {
    const filters = designWssEquiripple({ order: 32, moments: 0, passband: 0.49 });
    for (const shape of [[1], [70_001], [9, 30]]) expectExact({ transform: 'dwt', filters, levels: 2 }, shape);
  });

  test('an axis of one sample, under a bank that leaks DC into its highpass', () => {
    const options = {
      transform: 'dwt',
      filters: designWssEquiripple({ order: 4, moments: 0, passband: 0.4 }),
      levels: 4,
    };
    for (const shape of [[1], [3], [1, 9], [2, 5, 1]]) expectExact(options, shape);
    expect(dwt([3], { ...options, levels: 2 }).lowpass.data[0]).toBeCloseTo(6, 14);
  });

  test('a plan tells the sizes beforehand', () => {
    const lengths = (boundary) =>
      createPlan({ transform: 'dwt', filters: 'db2', shape: [8], levels: 1, boundary }).highpassShapes;
    expect([lengths('symmetric'), lengths('periodic')]).toEqual([[[[5]]], [[[4]]]]);
    const { lowpassShape, highpassShapes } = createPlan({ shape: [64], levels: 3 });
    expect([lowpassShape, highpassShapes[2][0]]).toEqual([[16], [8]]);
  });

  test.each(['wss4', 'hss3'])('%s makes no more coefficients than samples', (filters) => {
    for (const shape of [[1], [77], [13, 6], [5, 1, 9]]) {
      const count = arraysOf(dwt(noiseOf(shape), { filters, levels: 5 })).reduce(
        (sum, { data }) => sum + data.length,
        0,
      );
      expect(count).toBe(noiseOf(shape).data.length);
    }
  });

  test("the engine's memory does not grow with the signal", () => {
    const bytesAfter = (...shapes) => {
      for (const shape of shapes)
        for (const filters of ['qshift_b', 'hilbert2'])
          idtcwt(dtcwt({ data: new Float32Array(shape[0] * (shape[1] ?? 1)), shape }, { filters, levels: 1 }));
      return machineFor('float32').words.byteLength;
    };
    const usual = bytesAfter([100_000], [640, 3000]);
    expect(bytesAfter([4_000_000], [1280, 6000])).toBe(usual);
  });
});

describe('inputs', () => {
  test('every element type gives the same coefficients, and is left unchanged', () => {
    const expected = dtcwt([1, 2, 3, 4]);
    const offset = Float64Array.of(9, 1, 2, 3, 4, 9).subarray(1, 5);
    for (const input of [
      Uint8Array.of(1, 2, 3, 4),
      Int16Array.of(1, 2, 3, 4),
      BigInt64Array.of(1n, 2n, 3n, 4n),
      offset,
    ]) {
      expect(dtcwt(input)).toEqual(expected);
      expect(Array.from(input, Number)).toEqual([1, 2, 3, 4]);
    }
  });

  test('a Float32Array computes in float32 unless told otherwise', () => {
    expect(idtcwt(dtcwt(Float32Array.of(1, 2, 3))).data).toBeInstanceOf(Float32Array);
    expect(dtcwt(Float32Array.of(1, 2, 3), { precision: 'float64' })).toEqual(dtcwt([1, 2, 3]));
  });

  test.each(KINDS)('a NaN stays near its place, and out of the next call, with $filters', (bank) => {
    const plan = createPlan({ ...bank, shape: [50_000], levels: 1 });
    const input = noise(50_000);
    const clean = plan.forward(input);
    const { data } = plan.forward(input.with(25_000, Number.NaN)).lowpass;
    expect(data.some(Number.isNaN)).toBe(true);
    expect(data.filter(Number.isNaN).length).toBeLessThan(2500);
    expect(maxError(plan.forward(input).lowpass.data, clean.lowpass.data)).toBe(0);
  });

  test('a pyramid is plain data', () => {
    for (const filters of ['qshift_c', 'hilbert3']) {
      const pyramid = dtcwt(noiseOf([13, 10]), { filters, levels: 2, padding: 'both' });
      expect(idtcwt(structuredClone(pyramid))).toEqual(idtcwt(pyramid));
      expect(
        createPlan({ filters, shape: [13, 10], levels: 2, padding: 'both' }).inverse(structuredClone(pyramid)),
      ).toEqual(idtcwt(pyramid));
    }
  });

  test('a plan fills the arrays that it is given, and relabels a pyramid from another plan', () => {
    const plan = createPlan({ shape: [40], levels: 2, filters: 'hilbert2' });
    const out = dtcwt(noise(40, 5), { levels: 2 });
    const arrays = arraysOf(out).map(({ data }) => data);
    expect(plan.forward(noise(40), out)).toBe(out);
    for (const [i, { data }] of arraysOf(out).entries()) expect(data).toBe(arrays[i]);
    const signal = { data: new Float64Array(40), shape: [40] };
    expect(plan.inverse(out, signal)).toBe(signal);
    expect(maxError(signal.data, noise(40))).toBeLessThan(1e-13);
    expect(idtcwt(out)).toEqual(signal);
  });

  test('a Q-shift filter given the wrong way round is turned', () => {
    const reversed = dtcwt(noise(64), { filters: getFilters('qshift_b').lowpass.toReversed() });
    expect(reversed.highpasses).toEqual(dtcwt(noise(64)).highpasses);
  });
});

describe('errors', () => {
  const cutShort = dtcwt(noise(16), { levels: 2 });
  cutShort.highpasses[1][0].data = cutShort.highpasses[1][0].data.subarray(2);
  const plan = createPlan({ shape: [16], levels: 2 });

  test.each([
    ...[0, -1, 2.5, 50].map((levels) => [() => dtcwt([1, 2], { levels }), `from 1 to 30, not ${levels}`]),
    [() => dtcwt([]), /empty/],
    [() => dwt({ data: [], shape: [1, 0] }), /empty \(shape 1 x 0\)/],
    [() => dtcwt([1], { filters: 'qshift_z' }), /qshift_z.*qshift_b/s],
    [() => dtcwt([1], { filters: 'wss4' }), /"wss4" is a single-tree bank.*qshift_b or hilbert4/],
    [() => dtcwt([1], { filters: 'db4' }), /"db4" is a single-tree bank/],
    [() => dwt([1], { filters: 'hilbert4' }), /"hilbert4" is a pair.*wss4/],
    [() => dtcwt([1], { filters: 'near_sym_a' }), /Give it as first/],
    [() => dtcwt([1], { first: 'qshift_a' }), /no level-1 pair.*near_sym_b/],
    [() => dtcwt([1], { filters: 'hilbert4', first: 'legall' }), /its own level 1/],
    [() => dtcwt([1], { boundary: 'mirror' }), /symmetric, periodic, .*, not "mirror"/],
    [() => dtcwt([1], 4), /options must be an object/],
    [() => dtcwt({ data: noise(11), shape: [3, 4] }), /11 values.*3 x 4 needs 12/],
    [() => dtcwt({ data: noise(16), shape: [2, 2, 2, 2] }), /a transform takes 1 to 3/],
    [() => dtcwt([[1, 2], [3]]), /one length, 2, but input\[1\] has length 1/],
    [() => dtcwt('1234'), /must be an array of numbers/],
    [() => idtcwt(cutShort), /highpasses\[1\]\[0\] has 6 values, but needs 8/],
    [() => idtcwt(dwt([1, 2])), /invert it with idwt/],
    [() => idtcwt({}), /Expected a pyramid/],
    [() => idtcwt(JSON.parse(JSON.stringify(dtcwt([1, 2])))), /no longer arrays.*structuredClone/],
    [() => dwt([1], { wavelet: 'db2' }), 'no option wavelet: it is called filters'],
    [() => dtcwt([1], { nlevels: 2 }), 'no option nlevels: it is called levels'],
    [() => createPlan({ shape: [1e8, 1e8] }).createPyramid(), /does not fit in memory/],
    [() => magnitude(plan.createPyramid().highpasses[0]), /highpasses\[0\]\[0\]/],
    [() => plan.forward(noise(15)), /15 values.*needs 16/],
    [() => plan.forward({ data: noise(16), shape: [4, 4] }), /shape 4 x 4.*for 16/],
    [() => plan.forward(noise(16), dtcwt(new Float32Array(16), { levels: 2 })), /float64/],
    [() => plan.inverse(dtcwt(noise(16), { levels: 2, filters: 'qshift_a' })), /differ in their filters/],
    [() => plan.inverse(plan.createPyramid(), { data: noise(15), shape: [15] }), /shape 16/],
    [() => applyGains(plan.createPyramid(), [1]), /2 gains, one for each level, not an array of 1/],
    [() => applyGains(plan.createPyramid(), [1, Number.NaN]), /finite number/],
    [() => magnitude(plan.createPyramid()), /one band/],
  ])('%# names its cause', (call, message) => {
    expect(call).toThrow(message);
    expect(call).toThrow(DualtreeError);
  });
});

describe('what the bands mean', () => {
  test.each(['qshift_b', 'hilbert2', 'hilbert4', 'hilbert7'])(
    'stripes peak in the band of their angle with %s',
    (filters) => {
      for (const [band, degrees] of [15, 45, 75, 105, 135, 165].entries()) {
        // Row 0 is at the top, so a stripe that rises to the right goes to lower rows.
        const angle = (degrees * Math.PI) / 180;
        const frequency = 1.2 / Math.max(Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle)));
        const stripes = picture(96, (row, column) =>
          Math.cos(frequency * (row * Math.cos(angle) + column * Math.sin(angle))),
        );
        expect(strongestBand(dtcwt(stripes, { filters, levels: 2 }).highpasses[1])).toBe(band);
      }
    },
  );

  test.each(['wss4', 'db2', 'hss2'])('rows that alternate are band 0 of the DWT with %s', (filters) => {
    expect(
      strongestBand(
        dwt(
          picture(32, (row) => row % 2),
          { filters },
        ).highpasses[0],
      ),
    ).toBe(0);
  });

  test.each(['qshift_b', 'hilbert4'])(
    'a 3 kHz tone at 16 kHz is in level 2, with a falling phase, under %s',
    (filters) => {
      const tone = Float64Array.from({ length: 4096 }, (_, i) => Math.cos((2 * Math.PI * 3000 * i) / 16000));
      const pyramid = dtcwt(tone, { filters, levels: 5 });
      expect(strongest(levelEnergies(pyramid).highpasses)).toBe(1);
      const { data } = phase(pyramid.highpasses[1][0]);
      // Four samples are three quarters of a turn.
      expect(Math.sin(data[501] - data[500])).toBeCloseTo(Math.sin(-1.5 * Math.PI), 1);
    },
  );

  test('the bands, rebuilt alone, add up to the input', () => {
    const input = noiseOf([64, 64]);
    const pyramid = dtcwt(input, { levels: 3 });
    const sum = idtcwt(applyGains(pyramid, [0, 0, 0])).data;
    for (let part = 0; part < 18; part++) {
      const alone = idtcwt(applyGains(pyramid, (level, band) => Number(6 * level + band === part), 0));
      for (const [i, value] of alone.data.entries()) sum[i] += value;
    }
    expect(maxError(sum, input.data)).toBeLessThan(1e-12);
    expect(pyramid).toEqual(dtcwt(input, { levels: 3 }));
  });

  test('gains can be given by band', () => {
    const pyramid = dwt(noiseOf([4, 4]), { levels: 1 });
    const [first, , third] = applyGains(pyramid, [[2, 1, 0]]).highpasses[0];
    expect([first.data, third.data]).toEqual([pyramid.highpasses[0][0].data.map((v) => 2 * v), new Float64Array(4)]);
  });

  test('magnitude and phase, of complex and real bands', () => {
    const band = { data: Float64Array.of(3, 4, 0, -2, 1e200, 0), shape: [3] };
    expect(magnitude(band)).toEqual({ data: Float64Array.of(5, 2, 1e200), shape: [3] });
    expect(phase(band).data).toEqual(Float64Array.of(Math.atan(4 / 3), -Math.PI / 2, 0));
    expect(magnitude({ data: Float32Array.of(-3, 4), shape: [1, 2] }).data).toEqual(Float32Array.of(3, 4));
  });

  test('the allpass banks have exactly symmetric impulse responses', () => {
    const wavelet = (filters) => {
      const plan = createPlan({ transform: 'dwt', filters, shape: [400], levels: 1 });
      const pyramid = plan.createPyramid();
      pyramid.highpasses[0][0].data[100] = 1;
      return plan.inverse(pyramid).data;
    };
    const [whole, half] = [wavelet('wss8'), wavelet('hss4')];
    expect(maxError(whole.slice(202, 300), whole.slice(103, 201).reverse())).toBeLessThan(1e-15);
    expect(
      maxError(
        half.slice(201, 300),
        half
          .slice(102, 201)
          .reverse()
          .map((v) => -v),
      ),
    ).toBeLessThan(1e-15);
    expect(Math.min(whole[201], half[201])).toBeGreaterThan(0.5);
  });
});
