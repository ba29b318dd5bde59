/** Runs every benchmark, or those named, each in a process of its own: `npm run bench -- transform stream`. */
import { spawnSync } from 'node:child_process';

const BENCHMARKS = [
  'transform',
  'toolbox',
  'frequency',
  'stream',
  'verify-memory',
  'denoise',
  'denoise-audio',
  'files',
  'design',
  'workbench',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
const unknown = chosen.filter((name) => !BENCHMARKS.includes(name));
if (unknown.length > 0) {
  console.error(`There is no benchmark ${unknown.join(', ')}. Choose from ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}
for (const name of chosen) {
  console.log(`\n# ${name}\n`);
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', `bench/${name}.ts`], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
