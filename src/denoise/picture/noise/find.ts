/** A picture's noise, from wherever the options say: a sigma, another picture, or the picture itself. */
import { checkChoice } from '../../../core/checks.js';
import { DualtreeError, option, quote } from '../../../core/errors.js';
import type { Findings } from '../../findings.js';
import type { DenoiseOptions } from '../../types.js';
import type { Pixels } from '../pixels.js';
import { describeNoise } from './describe.js';
import { measureNoise } from './measure.js';
import { evenNoise, type NoiseModel, type PictureNoise } from './model.js';

export interface FoundNoise extends Pick<Findings, 'notes' | 'warnings'> {
  /** In the units of `Pixels`. */
  readonly model: NoiseModel;
}

/** It may have been stored as JSON, or be anything else. */
function isPictureNoise(value: unknown): value is PictureNoise {
  const { model, range, origin } = Object(value) as PictureNoise;
  if (!(range > 0 && Number.isFinite(range + origin)) || !Array.isArray(model?.knots) || !Array.isArray(model.channels))
    return false;
  const isCurve = (values: unknown): boolean =>
    Array.isArray(values) &&
    values.length === model.knots.length &&
    values.every((each) => Number.isFinite(each) && each >= 0);
  const isChannel = ({ levels, typical, correlation }: NoiseModel['channels'][number]): boolean =>
    Array.isArray(levels) &&
    levels.length > 0 &&
    [typical, ...levels].every(isCurve) &&
    correlation >= 0 &&
    correlation <= 1;
  return (
    model.knots.length > 0 &&
    model.knots.every(Number.isFinite) &&
    model.channels.every((each) => isChannel(Object(each)))
  );
}

export function checkPictureNoise({ noise = 'white', noiseModel }: DenoiseOptions): void {
  checkChoice("A picture's noise", noise, ['white']);
  if (noiseModel !== undefined && !isPictureNoise(noiseModel))
    throw new DualtreeError(`${option('noiseModel')} must be that of an earlier result, not ${quote(noiseModel)}.`);
}

function inUnitsOf(pixels: Pixels, { model, range, origin }: PictureNoise): NoiseModel {
  const scale = range / pixels.range;
  const scaled = (variances: readonly number[]): number[] => variances.map((variance) => variance * scale ** 2);
  return {
    knots: model.knots.map((knot) => knot * scale + (origin - pixels.origin) / pixels.range),
    channels: model.channels.map(({ levels, typical, correlation }) => ({
      levels: levels.map(scaled),
      typical: scaled(typical),
      correlation,
    })),
  };
}

/** `sigmas` are the option's, by level. */
export function findNoise(
  pixels: Pixels,
  sigmas: readonly number[] | undefined,
  { noise, noiseModel: lent }: DenoiseOptions,
): FoundNoise {
  const silent = { notes: [], warnings: [] };
  if (sigmas)
    return { model: evenNoise(pixels.results.map(() => sigmas.map((sigma) => sigma / pixels.range))), ...silent };
  if (lent?.model.channels.length === pixels.results.length) return { model: inUnitsOf(pixels, lent), ...silent };
  const measured = measureNoise(pixels, noise === 'white');
  const { notes, warnings } = describeNoise(measured, pixels.range);
  const unused = `One picture is grey and the other in colour, so ${option('noiseModel')} was left aside and the noise measured anew.`;
  return { model: measured.model, notes, warnings: lent ? [unused, ...warnings] : warnings };
}
