import type { Samples } from '../../core/signal.js';
import type { NoisyBand, Rule } from './rule.js';

/** Fills `out` with a band as a rule leaves it. Where there is no noise, there is nothing to take away. */
export function applyRule(rule: Rule, band: NoisyBand, levels: number, out: Samples): void {
  const spared = band.level === levels && !rule.lowpass;
  if (spared || band.data.length === 0 || band.noise.variance === 0) out.set(band.data);
  else rule.shrink(band, out);
}
