// Inpainting: fills the pixels that are not black in a mask, such as scratches or text, from the rest of a picture.
//
//   node samples/inpaint.js scratched.png mask.png mended.png
//
// It looks for few dual-tree coefficients c whose picture A'c matches the known pixels, where A' is the adjoint of the
// transform A. The method is Beck and Teboulle's, from "A Fast Iterative Shrinkage-Thresholding Algorithm for Linear
// Inverse Problems", with a threshold that falls from round to round.
import { createPlan, flatten, threshold, unflatten } from 'dualtree';
import { readSignals, writeSignals } from 'dualtree/io';

const ROUNDS = 80;
/** The threshold starts at this share of the picture's range, and ends about 300 times lower. */
const FIRST_THRESHOLD = 1;

const [input, maskPath, output] = process.argv.slice(2);
if (!output || [input, maskPath].includes(output)) {
  console.error('Usage: node samples/inpaint.js IN MASK OUT');
  process.exit(2);
}

const normOf = (data) => Math.sqrt(data.reduce((sum, value) => sum + value * value, 0));

/** The most that A'A can lengthen a picture, by the power method. A gradient step may be at most its reciprocal. */
function gainOf(plan, size) {
  let data = Float64Array.from({ length: size }, (_, i) => Math.sin(i * i));
  for (let i = 0; i < 15; i++) {
    const norm = normOf(data);
    data = plan.adjoint(plan.forward(data.map((value) => value / norm))).data;
  }
  return normOf(data);
}

function inpaint({ data, shape }, missing) {
  const plan = createPlan({ shape, levels: 4 });
  const step = 1 / gainOf(plan, data.length);
  const known = data.filter((_, i) => !missing[i]).sort();
  const [median, range] = [known[known.length >> 1], known.at(-1) - known[0]];
  const start = plan.forward(data.map((value, i) => (missing[i] ? median : value)));
  const pictureOf = (c) => plan.adjoint(unflatten(c, start)).data;
  let current = flatten(start);
  let ahead = current;
  for (let round = 0; round < ROUNDS; round++) {
    const misfit = pictureOf(ahead).map((value, i) => (missing[i] ? 0 : value - data[i]));
    const moved = flatten(plan.forward(misfit)).map((slope, i) => ahead[i] - step * slope);
    const finest = step * range * FIRST_THRESHOLD * 0.003 ** (round / ROUNDS);
    // Coarser levels cost less, as they are larger in most pictures.
    const next = flatten(threshold(unflatten(moved, start), (level) => finest / 2 ** level));
    ahead = next.map((value, i) => value + (round / (round + 3)) * (value - current[i]));
    current = next;
  }
  return pictureOf(current).map((value, i) => (missing[i] ? value : data[i]));
}

try {
  const picture = await readSignals(input);
  const [mask] = (await readSignals(maskPath)).channels;
  if (`${mask.shape}` !== `${picture.channels[0].shape}`)
    throw new Error('The mask must have the size of the picture.');
  if (mask.data.every(Boolean)) throw new Error('The mask must be black where the picture is good, and has no black.');
  const channels = picture.channels.map((channel) => ({ ...channel, data: inpaint(channel, mask.data) }));
  await writeSignals(output, { ...picture, channels });
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
