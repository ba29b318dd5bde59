/** Noise that comes in bursts: each rule sees its band divided by the noise's running deviation. */
import type { Samples, Signal } from '../../../core/signal.js';
import type { Settings } from '../../../transform/settings.js';
import { normalise, restore, unitOf } from '../../input.js';
import { type Method, rulesOf, spacingOf } from '../../methods.js';
import { partsOf } from '../../rules/energy.js';
import type { NoisyBand, Rule } from '../../rules/rule.js';
import { createShrinker } from '../../shrinker.js';
import { meanOf, median, NORMAL_MEDIAN } from '../statistics.js';

/** Coarser levels are mostly signal, and take the noise of the last of these. In a short signal, of the first. */
const MEASURED_LEVELS = 3;
/** The deviation is found every so many samples, from those within `RADIUS`. */
const HOP = 16;
const RADIUS = 64;
/** As a share of the signal's peak. It stands in for no noise, by which one cannot divide. */
const LEAST_SIGMA = 1e-12;

/** For every hop, the sigma of the white noise that would give the band its median magnitude there. */
function runningSigmas(band: NoisyBand, spacing: number): Float64Array {
  const { data, shape, noise } = band;
  const complex = partsOf(band) === 2;
  const sizes = new Float64Array(shape[0]).map((_, i) =>
    complex ? Math.hypot(data[2 * i], data[2 * i + 1]) : Math.abs(data[i]),
  );
  const usual = Math.sqrt(noise.variance) * (complex ? Math.sqrt(2 * Math.LN2) : NORMAL_MEDIAN);
  return new Float64Array(Math.ceil((sizes.length * spacing) / HOP)).map((_, hop) => {
    const [from, to] = [-RADIUS, RADIUS].map((reach) => Math.max(0, ((hop + 0.5) * HOP + reach) / spacing));
    return Math.max(LEAST_SIGMA, median(sizes.subarray(from, to)) / usual);
  });
}

/** In place. It returns the mean sigma of each level. */
export function shrinkVarying(data: Samples, method: Method, settings: Settings, strength: number): number[] {
  const shape = [data.length];
  const [offset, unit] = [data[0], unitOf([data])];
  const profiles: Float64Array[] = [];
  const profileAt = (level: number): Float64Array => profiles[Math.min(level, profiles.length - 1)];

  const following = (rule: Rule): Rule => ({
    ...rule,
    shrink(band, out) {
      const { level, guide } = band;
      if (level === 0 || (level < MEASURED_LEVELS && data.length >= 2 * RADIUS))
        profiles[level] ??= runningSigmas(band, spacingOf(settings, level));
      const profile = profileAt(level);
      const scaled = (signal: Signal, spacing: number, power: number): Signal => {
        const parts = partsOf(signal);
        const hopOf = (i: number): number => Math.floor(((Math.floor(i / parts) + 0.5) * spacing) / HOP);
        const data = signal.data.map((value, i) => value * profile[Math.min(profile.length - 1, hopOf(i))] ** power);
        return { data, shape: signal.shape };
      };
      const spacing = spacingOf(settings, level);
      const guiding = guide && scaled(guide, rule.guide === 'parent' ? spacingOf(settings, level + 1) : spacing, -1);
      const noise = { ...band.noise, variance: band.noise.variance * strength ** 2 };
      rule.shrink({ ...band, ...scaled(band, spacing, -1), guide: guiding, noise }, out);
      out.set(scaled({ data: out, shape: band.shape }, spacing, 1).data);
    },
  });

  const ones = new Array(settings.levels).fill(1);
  normalise(data, offset, unit);
  createShrinker(settings, shape)(data, ones, rulesOf(method, settings, shape).map(following));
  restore(data, offset, unit);
  return ones.map((_, level) => (profiles.length > 0 ? unit * meanOf(profileAt(level)) : 0));
}
