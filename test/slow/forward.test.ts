import { expect, test } from 'vitest';
import { npyHeader } from '../../src/formats/numpy/npy.js';
import { workspace } from '../support/cli.js';
import { noise } from '../support/numbers.js';

test('an array of five axes comes back from the SWT along two of them', () => {
  const { run, read, write } = workspace();
  write('in.npy', Buffer.concat([npyHeader('|u1', [2, 5, 3, 4, 2]), new Uint8Array(noise(30).buffer)]));
  run(['forward', 'in.npy', '-o', 'c.npz', '--transform', 'swt', '--axes', '1,-2', '--keep-lowpasses']);
  run(['inverse', 'c.npz', '-o', 'out.npy']);
  expect(read('out.npy')).toEqual(read('in.npy'));
  expect(run(['forward', 'in.npy', '--json']).stderr).toMatch(/^error: .*--axes/);
});
