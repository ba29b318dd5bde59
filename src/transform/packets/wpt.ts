import { checkChoice, checkInteger } from '../../core/checks.js';
import { DualtreeError, option, quote } from '../../core/errors.js';
import { convertInto, dataOf, finiteSignal, type Input, precisionFor, shapeOf } from '../../core/input.js';
import { checkOptions } from '../../core/options.js';
import { allocate, checkShape, formatShape, precisionOf, type Samples, type Signal } from '../../core/signal.js';
import type { FilterBank } from '../../filters/bank.js';
import { resolveBank } from '../../filters/resolve.js';
import { bankFor, defaultTransformFor } from '../../filters/uses.js';
import { TRANSFORMS } from '../kinds.js';
import { defaultLevels, resolveSettings, type Settings } from '../settings.js';
import { byFrequency, checkBasis } from './paths.js';
import { type Splits, TreeWalk } from './tree.js';
import type { PacketOptions, PacketTree } from './types.js';

const OPTIONS = ['levels', 'transform', 'filters', 'first', 'shared', 'basis', 'boundary', 'padding', 'precision'];

/** Symmetric, so it adds no coefficients. It is sharper than the DWT's wss4, which halves the aliasing between nodes. */
const DEFAULT_SHARED = 'wss8';

/** A full tree has at most 2 to this power of nodes. */
const MAX_SPLITS = 18;

interface PacketSettings {
  transform: PacketTree['transform'];
  settings: Settings;
  shared: FilterBank | undefined;
}

function resolvePackets(options: PacketOptions, shape: readonly number[]): PacketSettings {
  if (shape.length > 2)
    throw new DualtreeError(`Packets take one or two axes, and the shape is ${formatShape(shape)}.`);
  const filters = options.filters === undefined ? undefined : resolveBank(options.filters);
  const usual = shape.length > 1 ? 'dwt' : filters ? defaultTransformFor(filters) : 'dtcwt';
  const transform = checkChoice('transform', options.transform ?? usual, ['dtcwt', 'dwt']);
  const { complex } = TRANSFORMS[transform];
  if (complex && shape.length > 1)
    throw new DualtreeError(
      `Dual-tree packets take one axis. For shape ${formatShape(shape)}, use ${option('transform', 'dwt')}.`,
    );
  if (!complex && options.shared !== undefined)
    throw new DualtreeError('Real packets use one bank at every split: leave out shared, which is for the dual tree.');
  return {
    transform,
    settings: resolveSettings({ ...options, transform, filters }, defaultLevels(shape)),
    shared: complex ? bankFor(resolveBank(options.shared ?? DEFAULT_SHARED), 'dwt') : undefined,
  };
}

function splitsOfBasis(paths: readonly unknown[], axes: number, complex: boolean): Splits {
  const split = checkBasis(paths, axes);
  if (complex && split.size === 0) throw new DualtreeError('A dual tree has no node "": its smallest basis is a, d.');
  return (path) => split.has(path);
}

function splitsOf({ basis, levels }: PacketOptions, { settings, shared }: PacketSettings, axes: number): Splits {
  if (basis === undefined || basis === 'best') {
    const depth = checkInteger('levels', settings.levels, 1, MAX_SPLITS / axes);
    return (path) => path.length < depth;
  }
  if (!Array.isArray(basis))
    throw new DualtreeError(
      `basis must be 'best' or an array of paths, such as ['aa', 'ad', 'd'], not ${quote(basis)}.`,
    );
  const splits = splitsOfBasis(basis, axes, shared !== undefined);
  const deeper = basis.find((path) => path.length > (levels ?? Infinity));
  if (deeper === undefined) return splits;
  throw new DualtreeError(
    `The path ${quote(deeper)} is deeper than ${option('levels', levels)}. With a basis, leave out levels.`,
  );
}

/**
 * The wavelet packet transform, which splits highpass bands as well as lowpass ones: complex packets of a signal of
 * one axis, or real ones of one or two.
 *
 * @param input The samples.
 * @param options The transform and its banks, as for `dtcwt` and `dwt`, and the basis.
 * @throws DualtreeError If an option is wrong, or the basis has a hole or an overlap: the message names the path.
 * @example
 * const { nodes } = wpt([1, -1, 1, -1], { filters: 'haar', levels: 2 });
 * nodes.map((node) => node.path); // => [ 'aa', 'ad', 'dd', 'da' ]
 * nodes[3].band; // => [ 0.375, 0.5 ]
 * nodes[3].data[0].toFixed(3); // => '2.000'
 */
export function wpt(input: Input, options: PacketOptions = {}): PacketTree {
  checkOptions(options, OPTIONS);
  if ((options as { axes?: unknown }).axes !== undefined)
    throw new DualtreeError(
      `Packets transform every axis: leave out ${option('axes')}, and give one signal at a time.`,
    );
  const shape = [...shapeOf(input)];
  const precision = precisionFor(input, options.precision);
  const resolved = resolvePackets({ ...options, precision }, shape);
  const { transform, settings, shared } = resolved;
  const walk = new TreeWalk(settings, shared, shape.length, 'forward', splitsOf(options, resolved, shape.length));
  const best = options.basis === 'best';
  // One NaN would make every entropy NaN, and the choice meaningless.
  const given = best ? finiteSignal(input).data : dataOf(input);
  const data = precisionOf(given) === precision ? (given as Samples) : allocate(given.length, precision);
  if (data !== given) convertInto(data, given);
  const nodes = (best ? walk.best({ data, shape }) : walk.leaves({ data, shape })).sort(byFrequency);
  const { filters, first, boundary, padding } = settings;
  return { transform, shape, filters, ...(first && { first }), ...(shared && { shared }), boundary, padding, nodes };
}

/**
 * The signal that a packet tree stands for, in its own shape.
 *
 * @param tree As `wpt` returns it. Its nodes may have been edited, and may be in any order.
 * @throws DualtreeError If the nodes are no basis, or one has the wrong size.
 * @example
 * const tree = wpt([1, 3, 1, 3], { filters: 'haar', basis: ['a', 'da', 'dd'] });
 * tree.nodes.at(-1).data.fill(0);
 * iwpt(tree).data.map(Math.round).join(); // => '2,2,2,2'
 */
export function iwpt(tree: PacketTree): Signal {
  if (!Array.isArray(tree?.nodes) || !tree.filters || !tree.transform)
    throw new DualtreeError(`Expected a tree as wpt returns it, with nodes and filters, but got ${quote(tree)}.`);
  const { nodes, shape } = tree;
  checkShape(shape);
  const { settings, shared } = resolvePackets({ ...tree, precision: precisionOf(nodes[0]?.data) }, shape);
  const splits = splitsOfBasis(
    nodes.map((node) => node?.path),
    shape.length,
    shared !== undefined,
  );
  return {
    data: new TreeWalk(settings, shared, shape.length, 'inverse', splits).merge(nodes, shape),
    shape: [...shape],
  };
}
