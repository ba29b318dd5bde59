/**
 * Checks the picture denoisers' mean PSNR on Set12, with the noise known and with it estimated.
 * Usage: tsx scripts/check-set12.ts FOLDER, where FOLDER holds the twelve PNG files.
 */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { addNoise, type DenoiseOptions, denoise, type Signal } from '../src/index.js';
import { readSignals } from '../src/io/index.js';
import { checkFloor, mean, picturePsnr, printCounts } from './floors.js';

/** In dB, by sigma. Those of nonlocal lie above BM3D's published figures. */
const FLOORS = {
  15: { nonlocal: 32.42, twoPass: 31.5 },
  25: { nonlocal: 30.02, twoPass: 28.95 },
  50: { nonlocal: 26.76, twoPass: 25.7 },
};
const FLOOR_OF_BEST = 30.18;
const MOST_LOST_TO_ESTIMATE = 0.05;

const folder = process.argv[2];
const names = folder && existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.png')) : [];
if (names.length !== 12) {
  console.error('Usage: tsx scripts/check-set12.ts FOLDER, where FOLDER holds the twelve PNG files.');
  process.exit(2);
}
const images: Signal[] = [];
for (const name of names.sort()) images.push((await readSignals(join(folder, name))).channels[0]);

function meanPsnr(sigma: number, options: DenoiseOptions): number {
  return mean(images.map((clean, i) => picturePsnr([clean], [denoise(addNoise(clean, sigma, i + 1), options)])));
}

for (const [text, floor] of Object.entries(FLOORS)) {
  const sigma = Number(text);
  const known = meanPsnr(sigma, { sigma });
  checkFloor(`sigma ${sigma}`, known, floor.nonlocal);
  checkFloor(`sigma ${sigma}, estimated`, meanPsnr(sigma, {}), known - MOST_LOST_TO_ESTIMATE);
  checkFloor(`sigma ${sigma}, two-pass`, meanPsnr(sigma, { sigma, method: 'two-pass' }), floor.twoPass);
}
checkFloor('sigma 25, nonlocal-best', meanPsnr(25, { sigma: 25, method: 'nonlocal-best' }), FLOOR_OF_BEST);
printCounts();
