import { afterEach, expect, test, vi } from 'vitest';
import { startProgress } from '../../../src/cli/common/terminal.js';
import { formatTable } from '../../../src/core/text.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test('columns line up, with wide and combining characters too', () => {
  const rows = [
    ['時間', 1],
    ['e\u0301\n', 100],
  ];
  expect(formatTable(['name', 'n'], rows).split('\n')).toEqual(['name    n', '時間    1', 'e\u0301     100']);
});

test.each([
  [true, ['\r50% work\x1b[K', '\r\x1b[K']],
  [false, []],
])('progress appears once a job is long, and only on a terminal (%s)', (isTTY, expected) => {
  const written = [];
  vi.stubGlobal('process', { ...process, stderr: { isTTY, write: (text) => written.push(text) } });
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  const progress = startProgress('work');
  progress.update(0.1);
  clock.mockReturnValue(1000);
  progress.update(0.5);
  progress.update(0.6);
  progress.done();
  expect(written).toEqual(expected);
});
