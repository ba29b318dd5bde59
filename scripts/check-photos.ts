/**
 * Checks blind denoising on real noisy photographs, each against the mean of many shots of its scene.
 * Usage: tsx scripts/check-photos.ts FOLDER, where FOLDER holds SET-NAME_noisy.EXT and SET-NAME_clean.EXT for the sets
 * cc60 and polyu.
 */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type DenoiseMethod, denoiseRgb } from '../src/index.js';
import { readSignals } from '../src/io/index.js';
import { checkFloor, mean, picturePsnr, printCounts } from './floors.js';

/** Mean PSNR in dB, by set and method. */
const FLOORS: Record<string, Partial<Record<DenoiseMethod, number>>> = {
  cc60: { nonlocal: 39.4, 'two-pass': 38.45 },
  polyu: { nonlocal: 38.15, 'two-pass': 37.7 },
};
/** No picture may lose more than this, in dB. */
const MOST_HARM = 0.5;

const folder = process.argv[2];
const names = folder && existsSync(folder) ? readdirSync(folder).filter((name) => name.includes('_noisy.')) : [];
if (!Object.keys(FLOORS).every((set) => names.some((name) => name.startsWith(`${set}-`)))) {
  console.error(
    'Usage: tsx scripts/check-photos.ts FOLDER, where FOLDER holds cc60-* and polyu-* noisy and clean pairs.',
  );
  process.exit(2);
}

for (const [set, floors] of Object.entries(FLOORS)) {
  const methods = Object.entries(floors) as [DenoiseMethod, number][];
  const before: number[] = [];
  const after: number[][] = methods.map(() => []);
  for (const name of names.filter((each) => each.startsWith(`${set}-`))) {
    const { channels: noisy } = await readSignals(join(folder, name));
    const { channels: clean } = await readSignals(join(folder, name.replace('_noisy.', '_clean.')));
    before.push(picturePsnr(clean, noisy));
    for (const [m, [method]] of methods.entries()) {
      const stored = denoiseRgb(noisy, { method }).map(({ data, shape }) => ({ data: data.map(Math.round), shape }));
      after[m].push(picturePsnr(clean, stored));
    }
  }
  console.log(`${set}: ${before.length} pictures, ${mean(before).toFixed(2)} dB as shot`);
  for (const [m, [method, floor]] of methods.entries()) {
    checkFloor(`${set}, ${method}`, mean(after[m]), floor);
    checkFloor(`${set}, ${method}, least gain`, Math.min(...after[m].map((db, i) => db - before[i])), -MOST_HARM);
  }
}
printCounts();
