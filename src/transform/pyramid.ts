/** Checks on a pyramid from outside. They allocate nothing unless they fail. */

import { checkChoice } from '../core/checks.js';
import { DualtreeError, quote } from '../core/errors.js';
import { convertInto } from '../core/input.js';
import type { Precision, Samples, Signal } from '../core/signal.js';
import { formatShape, isList, precisionOf, sameShape, samplesType, sizeOf } from '../core/signal.js';
import type { FilterBank } from '../filters/bank.js';
import { partsOf, TRANSFORM_NAMES } from './kinds.js';
import type { Plan, Pyramid } from './types.js';

export function checkPyramid(pyramid: Pyramid): void {
  if (isList(pyramid?.lowpass?.data) && Array.isArray(pyramid.highpasses) && pyramid.filters) {
    checkChoice("The pyramid's transform", pyramid.transform, TRANSFORM_NAMES);
    return;
  }
  throw new DualtreeError(
    pyramid?.lowpass?.data && !isList(pyramid.lowpass.data)
      ? "The pyramid's data are no longer arrays, as happens in JSON. Copy it with structuredClone, or store it as bytes with encodeCoefficients, from dualtree/formats."
      : `Expected a pyramid as dtcwt, dwt or swt returns it, with lowpass, highpasses and filters, but got ${quote(pyramid)}.`,
  );
}

function fits(signal: Signal, shape: readonly number[], parts: number): boolean {
  return isList(signal?.data) && signal.data.length === parts * sizeOf(shape);
}

function misfit(name: string, signal: Signal, shape: readonly number[], parts: number): DualtreeError {
  const values = isList(signal?.data) ? `${signal.data.length} values` : 'no data array';
  const kind = parts === 2 ? ' complex numbers' : '';
  return new DualtreeError(`${name} has ${values}, but needs ${parts * sizeOf(shape)} (${formatShape(shape)}${kind}).`);
}

/** The pyramid has the plan's kind and sizes. */
export function checkFits(plan: Plan, pyramid: Pyramid): void {
  checkPyramid(pyramid);
  const { lowpass, highpasses, transform } = pyramid;
  if (transform !== plan.transform)
    throw new DualtreeError(
      `The pyramid's transform is ${quote(transform)}, but the plan's is ${quote(plan.transform)}.`,
    );
  if (highpasses.length !== plan.levels)
    throw new DualtreeError(`The pyramid has ${highpasses.length} levels, but the plan has ${plan.levels}.`);
  const parts = partsOf(transform);
  for (let level = 0; level < plan.levels; level++) {
    const shapes = plan.highpassShapes[level];
    const bands = highpasses[level];
    if (!Array.isArray(bands) || bands.length !== shapes.length)
      throw new DualtreeError(
        `highpasses[${level}] must be an array of ${shapes.length} bands, not ${Array.isArray(bands) ? bands.length : quote(bands)}.`,
      );
    for (let band = 0; band < shapes.length; band++)
      if (!fits(bands[band], shapes[band], parts))
        throw misfit(`highpasses[${level}][${band}]`, bands[band], shapes[band], parts);
  }
  if (!fits(lowpass, plan.lowpassShape, 1)) throw misfit('The lowpass', lowpass, plan.lowpassShape, 1);
}

/** A bank's numbers, without its labels. */
function fingerprint(bank: FilterBank | undefined): string | undefined {
  return JSON.stringify(bank, ['kind', 'lowpass', 'analysis', 'synthesis', 'poles', 'delay', 'wss', 'hss']);
}

function sameBank(a: FilterBank | undefined, b: FilterBank | undefined): boolean {
  return a === b || fingerprint(a) === fingerprint(b);
}

export function sameAxes({ axes }: Pyramid, plan: Plan): boolean {
  return axes && plan.axes ? sameShape(axes, plan.axes) : !axes && !plan.axes;
}

/** Another plan's coefficients can have the same sizes, and would invert to a wrong signal without a word. */
export function checkMadeBy(plan: Plan, pyramid: Pyramid): void {
  let differs = '';
  if (!sameShape(pyramid.shape, plan.shape)) differs = 'shape';
  else if (!sameAxes(pyramid, plan)) differs = 'axes';
  else if (pyramid.boundary !== plan.boundary) differs = 'boundary';
  else if (pyramid.padding !== plan.padding) differs = 'padding';
  else if (!sameBank(pyramid.filters, plan.filters)) differs = 'filters';
  else if (!sameBank(pyramid.first, plan.first)) differs = 'first';
  if (differs)
    throw new DualtreeError(
      `The pyramid and the plan differ in their ${differs}. Use the plan that made the pyramid, or i${plan.transform}.`,
    );
}

function isInPrecision({ lowpass, highpasses }: Pyramid, precision: Precision): boolean {
  for (const bands of highpasses) for (const { data } of bands) if (precisionOf(data) !== precision) return false;
  return precisionOf(lowpass.data) === precision;
}

/** Whether an array is the pyramid's lowpass or one of its bands, which in the SWT all have the signal's size. */
export function holds({ lowpass, highpasses }: Pyramid, array: Samples): boolean {
  for (const bands of highpasses) for (const { data } of bands) if (data === array) return true;
  return lowpass.data === array;
}

export function checkOutput(plan: Plan, out: Pyramid, input: Samples): void {
  if (!isInPrecision(out, plan.precision))
    throw new DualtreeError(`out must hold ${plan.precision} arrays, as the plan's createPyramid makes them.`);
  if (holds(out, input)) throw new DualtreeError("The input is out's own lowpass or band: copy it first.");
  if (!plan.keepLowpasses) return;
  for (let level = 0; level < plan.levels - 1; level++) {
    const kept = out.lowpasses?.[level];
    if (!kept || !fits(kept, plan.lowpassShapes[level], 1) || precisionOf(kept.data) !== plan.precision)
      throw new DualtreeError("out must hold every level's lowpass, as the plan's createPyramid makes them.");
    if (kept.data === input) throw new DualtreeError("The input is one of out's own lowpasses: copy it first.");
  }
}

/** The pyramid itself, or a copy if its arrays are of another type. */
export function inPrecision(pyramid: Pyramid, precision: Precision): Pyramid {
  return isInPrecision(pyramid, precision) ? pyramid : converted(pyramid, precision);
}

function converted(pyramid: Pyramid, precision: Precision): Pyramid {
  const convert = ({ data, shape }: Signal): Signal => {
    const copy = new (samplesType(precision))(data.length);
    convertInto(copy, data);
    return { data: copy, shape };
  };
  return {
    ...pyramid,
    lowpass: convert(pyramid.lowpass),
    highpasses: pyramid.highpasses.map((bands) => bands.map(convert)),
  };
}
