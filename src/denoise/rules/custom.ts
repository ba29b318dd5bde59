import { DualtreeError, quote } from '../../core/errors.js';
import { convertInto } from '../../core/input.js';
import type { Signal } from '../../core/signal.js';
import { isList } from '../../core/signal.js';
import type { ShrinkageRule } from '../types.js';
import type { Rule } from './rule.js';

/** A user's rule. It sees copies, so whatever it does to them, the next band's parent is still the noisy one. */
export function customRule(rule: ShrinkageRule): Rule {
  const copy = ({ data, shape }: Signal): Signal => ({ data: data.slice(), shape: [...shape] });
  return {
    guide: 'parent',
    footprint: () => ({ reach: 0, period: 2 }),
    shrink(noisy, out) {
      const { level, index, noise, guide } = noisy;
      const band = copy(noisy);
      const result = rule(band, { level, band: index, sigma: Math.sqrt(noise.variance), parent: guide && copy(guide) });
      const data = isList(result) ? result : (result ?? band).data;
      const name = `For highpasses[${level}][${index}] the shrinkage rule`;
      if (!isList(data) || data.length !== out.length) {
        const found = isList(data) ? data.length : quote(result);
        throw new DualtreeError(`${name} must return ${out.length} values or nothing, not ${found}.`);
      }
      convertInto(out, data);
      const bad = out.findIndex((value) => !Number.isFinite(value));
      if (bad >= 0) throw new DualtreeError(`${name} gave ${out[bad]} at index ${bad}. Every value must be finite.`);
    },
  };
}
