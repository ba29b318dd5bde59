import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { psnr } from '../src/index.js';
import { readSignals, writeSignals } from '../src/io/index.js';
import { project } from './support/project.js';

const [HEIGHT, WIDTH] = [63, 80];
const { source, channels } = await readSignals('samples/camera.png');
const pixel = (row, column) => channels[0].data[(100 + row) * 512 + 200 + column];
const pictureOf = (value) => ({
  name: 'grey',
  data: Float64Array.from({ length: HEIGHT * WIDTH }, (_, i) => value(Math.floor(i / WIDTH), i % WIDTH)),
  shape: [HEIGHT, WIDTH],
});
const clean = pictureOf(pixel);
const quality = (picture) => psnr(clean, picture, { peak: 255 });

/** Writes the pictures, and gives the sample's output. `argsOf` orders the files. */
async function runSample(script, pictures, argsOf) {
  const { folder, path } = project();
  const names = pictures.map((_, i) => `${i}.png`);
  for (const [i, picture] of pictures.entries()) await writeSignals(path(names[i]), { source, channels: [picture] });
  const { status, stderr } = spawnSync(process.execPath, [`samples/${script}`, ...argsOf(names, 'out.png')], {
    cwd: folder,
  });
  expect(status, String(stderr)).toBe(0);
  return (await readSignals(path('out.png'))).channels[0];
}

test('focus stacking takes each third from the shot in which it is sharp', async () => {
  const offsets = [-2, -1, 0, 1, 2];
  const blurred = (row, column) =>
    offsets.flatMap((down) => offsets.map((right) => pixel(row + down, column + right) / 25)).reduce((a, b) => a + b);
  const shots = [0, 1, 2].map((third) =>
    pictureOf((row, column) => (Math.floor((3 * column) / WIDTH) === third ? pixel : blurred)(row, column)),
  );
  const fused = await runSample('focus-stack.js', shots, (names, out) => [out, ...names]);
  expect(quality(fused)).toBeGreaterThan(Math.max(...shots.map(quality)) + 10);
});

test('inpainting beats a copy of the row above, and keeps the known pixels', async () => {
  const isScratch = (row) => row % 12 >= 10;
  const mask = pictureOf((row) => (isScratch(row) ? 255 : 0));
  const scratched = pictureOf((row, column) => (isScratch(row) ? 255 : pixel(row, column)));
  const copied = pictureOf((row, column) => pixel(isScratch(row) ? row - (row % 12) + 9 : row, column));
  const mended = await runSample('inpaint.js', [scratched, mask], (names, out) => [...names, out]);
  expect(quality(mended)).toBeGreaterThan(quality(copied) + 3);
  expect(mended.data.filter((_, i) => !mask.data[i])).toEqual(clean.data.filter((_, i) => !mask.data[i]));
});
