/** Which axes of an array are transformed. The others are a batch, and stay in place. */
import { checkInteger } from '../core/checks.js';
import { DualtreeError, option, quote } from '../core/errors.js';
import { formatShape, isList, MAX_AXES } from '../core/signal.js';

/** The axes that a plan or a pyramid transforms. */
export function axesOf({ shape, axes }: { shape: readonly number[]; axes?: readonly number[] }): readonly number[] {
  return axes ?? shape.map((_, axis) => axis);
}

/** The chosen axes, checked and counted from the front; or all of them. */
export function resolveAxes(shape: readonly number[], axes?: readonly number[]): readonly number[] {
  const { length } = shape;
  if (axes === undefined) {
    if (length <= MAX_AXES) return axesOf({ shape });
    throw new DualtreeError(
      `Shape ${formatShape(shape)} has ${length} axes, and a transform takes 1 to ${MAX_AXES}. ` +
        `Choose which, such as ${option('axes', [length - 2, length - 1])}: the others are then a batch.`,
    );
  }
  if (!isList(axes) || axes.length < 1 || axes.length > MAX_AXES)
    throw new DualtreeError(
      `${option('axes')} must list 1 to ${MAX_AXES} axes, such as ${option('axes', [length - 1])}, ` +
        `not ${isList(axes) ? axes.length : quote(axes)}.`,
    );
  const name = `For shape ${formatShape(shape)}, each of ${option('axes')}`;
  const resolved = Array.from(axes, (axis) => (checkInteger(name, axis, -length, length - 1) + length) % length);
  const repeated = resolved.find((axis, i) => resolved.indexOf(axis) < i);
  if (repeated === undefined) return resolved;
  throw new DualtreeError(`${option('axes', [...axes])} names axis ${repeated} twice. Name each axis once.`);
}

/** The lengths along these axes: the shape of one item of the batch. */
export function itemShape(shape: readonly number[], axes: readonly number[]): number[] {
  return axes.map((axis) => shape[axis]);
}

/** The shape of the same batch, with items of another shape. */
export function withItems(
  shape: readonly number[],
  axes: readonly number[],
  item: readonly number[],
): readonly number[] {
  return Object.freeze(shape.map((length, axis) => item[axes.indexOf(axis)] ?? length));
}
