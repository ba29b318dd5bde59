// Focus stacking: one sharp picture from aligned shots that were focused at different depths.
//
//   node samples/focus-stack.js sharp.png near.png middle.png far.png
//
// Blur lowers the magnitude of the dual tree's coefficients, so each is taken from the shot in which it is largest.
import { dtcwt, idtcwt, magnitude } from 'dualtree';
import { readSignals, writeSignals } from 'dualtree/io';

/** The shots' lowpasses are only averaged, so the levels must reach past the widest blur. */
const OPTIONS = { levels: 5 };

const [output, ...inputs] = process.argv.slice(2);
if (inputs.length < 2 || inputs.includes(output)) {
  console.error('Usage: node samples/focus-stack.js OUT SHOT SHOT...');
  process.exit(2);
}

function keepLarger(best, other) {
  const [ours, theirs] = [magnitude(best).data, magnitude(other).data];
  for (let i = 0; i < best.data.length; i++) if (theirs[i >> 1] > ours[i >> 1]) best.data[i] = other.data[i];
}

function fuse([first, ...others]) {
  const fused = dtcwt(first, OPTIONS);
  for (const [k, shot] of others.entries()) {
    const { lowpass, highpasses } = dtcwt(shot, OPTIONS);
    fused.lowpass.data = fused.lowpass.data.map((mean, i) => mean + (lowpass.data[i] - mean) / (k + 2));
    for (const [level, bands] of highpasses.entries())
      for (const [band, coefficients] of bands.entries()) keepLarger(fused.highpasses[level][band], coefficients);
  }
  return { ...first, ...idtcwt(fused) };
}

try {
  const shots = await Promise.all(inputs.map((path) => readSignals(path)));
  const sizes = new Set(shots.map(({ channels }) => [channels.length, ...channels[0].shape].join(' x ')));
  if (sizes.size > 1) throw new Error(`The shots must have one size, not ${[...sizes].join(' and ')}.`);
  const channels = shots[0].channels.map((_, c) => fuse(shots.map((shot) => shot.channels[c])));
  await writeSignals(output, { ...shots[0], channels });
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
