import { describe, expect, it } from 'vitest';
import { encodeWav } from '../../src/formats/wav/encode.js';
import { getFilters, measureShiftInvariance } from '../../src/index.js';
import { sample, workspace } from '../support/cli.js';
import { maxError, noise } from '../support/numbers.js';

const FLOAT = { kind: 'audio', format: 'wav', rate: 8000, encoding: 'float', depth: 64 };
const banksOf = ({ results }) =>
  results.map(({ transform, filters, first }) => [transform, filters, first].join(' ').trim());

describe('shift', () => {
  it('compares three transforms on an impulse', () => {
    const output = workspace().json(['shift']);
    expect(banksOf(output)).toEqual(['dwt db4', 'dtcwt qshift_b near_sym_b', 'dtcwt hilbert4']);
    expect(maxError(output.results[1].aliasingDb, [output.floorDb, -29.1, -25.1, -24.7, -24.1])).toBeLessThan(0.1);
    expect(JSON.stringify(output)).not.toContain('null');
  });

  it('states its own range of levels in its help', () => {
    expect(workspace().run(['shift', '--help']).stdout).toMatch(/--levels <count> +up to 10/);
  });

  it('gives each bank its own transform, and --first to those that take one', () => {
    const { json, write, run } = workspace();
    write('mine.json', JSON.stringify(getFilters('qshift_d')));
    const output = json(['shift', '--filters', 'wss4,mine.json,hilbert2', '--first', 'near_sym_21']);
    expect(banksOf(output)).toEqual(['dwt wss4', 'dtcwt mine.json near_sym_21', 'dtcwt hilbert2']);
    expect(output.results[1].aliasingDb[2]).toBeCloseTo(-34.7, 1);
    expect(banksOf(json(['shift', '--transform', 'dwt']))).toEqual(['dwt db4', 'dwt qshift_b']);
    expect(run(['shift', '--filters', 'hilbert2', '--first', 'legall']).status).toBe(2);
    expect(run(['shift', '--filters', 'db4', '--transform', 'dtcwt']).stderr).toMatch(/single-tree/);
  });

  it('prints the bands of a picture by angle, and says which part it measured', () => {
    const { stdout } = workspace().run(['shift', sample('camera.png'), '--levels', '1', '--filters', 'qshift_b']);
    expect(stdout).toMatch(/measured on rows \d+ to \d+, columns \d+ to \d+/);
    expect(stdout).toMatch(/15° +45° +75° +105° +135° +165°/);
  });

  it('finds the sound in a long recording, and states where it is', () => {
    const channels = [new Float64Array(1_000_000), new Float64Array(1_000_000)];
    channels[1].set(noise(5000), 600_000);
    const args = ['shift', '-', '--filters', 'qshift_b', '--levels', '2'];
    const { channel, excerpt, results } = workspace().json(args, { input: encodeWav(channels, FLOAT) });
    const stated = channels[1].subarray(excerpt.start[0], excerpt.start[0] + excerpt.shape[0]);
    expect(channel).toBe('right');
    expect(results[0].aliasingDb[1]).toBeGreaterThan(-35);
    expect(results[0].aliasingDb).toEqual(measureShiftInvariance({ levels: 2 }, stated).aliasingDb);
  });

  it('warns that silence says nothing', () => {
    const { status, stderr } = workspace().run(['shift', '-'], { input: encodeWav([new Float64Array(500)], FLOAT) });
    expect([status, stderr]).toEqual([0, expect.stringContaining('constant')]);
  });
});
