/** What was found in a picture, in words for the user. */
import { option } from '../../../core/errors.js';
import { rounded } from '../../../core/format.js';
import type { Findings } from '../../findings.js';
import type { Measurement } from './measure.js';
import { isCorrelated, type NoiseModel, sigmaAt } from './model.js';

/** A ratio of deviations under this is not worth a word. */
const NOTICEABLE = 1.2;
/** Under this share of the picture's range, white noise cannot be seen. */
const FAINT = 1 / 256;
/** Plainly visible noise, as a share of the range: a sigma to start from. */
const VISIBLE = 1 / 25;

function describeCorrelation({ channels }: NoiseModel, range: number): string | undefined {
  const c = channels.findIndex(isCorrelated);
  if (c < 0) return undefined;
  const [fine, coarse] = [0, 2].map((level) => rounded(range * sigmaAt(channels[c], level), 2));
  const subject = c === 0 ? 'The noise' : "The colours' noise";
  return `${subject} is correlated, as a camera's is: like sigma ${fine} at level 1, and ${coarse} at level 3.`;
}

function describeUnevenness({ channels: [{ typical }] }: NoiseModel): string | undefined {
  const [least, most] = [Math.min(...typical), Math.max(...typical)];
  const ratio = Math.sqrt(most / least);
  if (!(ratio >= NOTICEABLE)) return undefined;
  const where = ['darker', 'middle', 'brighter'][Math.floor((3 * (typical.indexOf(most) + 0.5)) / typical.length)];
  return `The noise varies with brightness by a factor of ${rounded(ratio, 2)}, and is strongest in the ${where} tones.`;
}

/** `range` is the picture's, in its own units. */
export function describeNoise({ model, evidence }: Measurement, range: number): Pick<Findings, 'notes' | 'warnings'> {
  const remedy = `If the picture looks noisy, give ${option('sigma', Number(rounded(VISIBLE * range, 1)))} and adjust it by eye.`;
  if (model.channels.every((channel) => sigmaAt(channel, 0) === 0)) return { notes: [], warnings: [] };
  if (evidence === 'asked') return { notes: ['The noise is taken for white and even, as asked.'], warnings: [] };
  if (evidence === 'textured')
    return { notes: [], warnings: [`No flat area shows plain noise, so the noise may be underestimated. ${remedy}`] };

  const found = [describeCorrelation(model, range), describeUnevenness(model)].filter((note) => note !== undefined);
  if (found.length > 0) {
    const more = `To remove more or less, set ${option('strength')}. Do not give this sigma back: ${option('sigma')} means white, even noise.`;
    const grain = `Grain of film, paper or cloth counts as noise too. To keep it, use ${option('noise', 'white')}.`;
    return { notes: [...found, more, ...(model.channels.some(isCorrelated) ? [grain] : [])], warnings: [] };
  }
  const white =
    evidence === 'scant'
      ? 'The picture is too small or blank to show more, so its noise is taken for white and even.'
      : 'The noise looks white and even.';
  const faint = model.channels.every((channel) => sigmaAt(channel, 0) < FAINT);
  const advice = faint
    ? `Little was found, but JPEG and resizing can hide noise. ${remedy}`
    : `To remove more or less, set ${option('strength')}.`;
  return { notes: [white, advice], warnings: [] };
}
