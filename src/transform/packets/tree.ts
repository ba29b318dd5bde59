/** Down a packet tree and up again, depth first, so that a band is split to the end while it is in cache. */
import { DualtreeError, quote } from '../../core/errors.js';
import { convertInto } from '../../core/input.js';
import {
  allocate,
  formatShape,
  isList,
  type Precision,
  precisionOf,
  type Samples,
  type Signal,
  samplesType,
  sizeOf,
} from '../../core/signal.js';
import type { FilterBank } from '../../filters/bank.js';
import { normOf } from '../../numeric/norms.js';
import type { Settings } from '../settings.js';
import { Workspace } from '../workspace.js';
import { bandOfPath, lettersOf } from './paths.js';
import { Splitter } from './splitter.js';
import type { PacketNode } from './types.js';

type Packet = Omit<PacketNode, 'band'>;

/** Whether the node with a path is split. */
export type Splits = (path: string) => boolean;

/** Coifman and Wickerhauser's cost: the sum of -p log p, where p is a coefficient's share of the signal's energy. */
function entropyOf(data: Samples, parts: number, norm: number): number {
  let sum = 0;
  for (let i = 0; i < data.length; i += parts) {
    const share = (data[i] / norm) ** 2 + (parts === 2 ? (data[i + 1] / norm) ** 2 : 0);
    if (share > 0) sum -= share * Math.log(share);
  }
  return sum;
}

const workspaces: Partial<Record<Precision, WeakRef<Workspace>>> = {};

/** Fresh memory costs as much as the filters do, so a call takes over that of the last, unless it has been collected. */
function workspaceFor(precision: Precision): Workspace {
  const kept = workspaces[precision]?.deref();
  if (kept) return kept;
  const workspace = new Workspace(samplesType(precision));
  workspaces[precision] = new WeakRef(workspace);
  return workspace;
}

export class TreeWalk {
  private readonly splitter: Splitter;
  private readonly letters: string[];
  /** The numbers in a coefficient. */
  private readonly parts: number;
  /** An array for each letter at each depth. */
  private readonly workspace: Workspace;

  constructor(
    private readonly settings: Settings,
    shared: FilterBank | undefined,
    private readonly axes: number,
    direction: 'forward' | 'inverse',
    private readonly splits: Splits,
  ) {
    this.splitter = new Splitter(settings, shared, direction);
    this.letters = lettersOf(axes);
    this.parts = shared ? 2 : 1;
    this.workspace = workspaceFor(settings.precision);
  }

  /** The nodes that are not split. */
  leaves(signal: Signal): PacketNode[] {
    const nodes: PacketNode[] = [];
    const visit = (packet: Packet): void => {
      if (this.splits(packet.path)) this.split(packet, true).forEach(visit);
      else nodes.push(this.nodeOf(packet, packet.path === ''));
    };
    visit({ ...signal, path: '' });
    return nodes;
  }

  /** The basis of least entropy. A node is split only if that lowers it; the root of a dual tree always is. */
  best(signal: Signal): PacketNode[] {
    const norm = normOf(signal.data) || 1;
    const visit = (packet: Packet): { cost: number; nodes: PacketNode[] } => {
      const { path, data } = packet;
      const cost = path === '' && this.parts === 2 ? Infinity : entropyOf(data, this.parts, norm);
      if (this.splits(path)) {
        const below = this.split(packet, false).map(visit);
        const sum = below.reduce((total, child) => total + child.cost, 0);
        if (sum < cost) return { cost: sum, nodes: below.flatMap(({ nodes }) => nodes) };
      }
      return { cost, nodes: [this.nodeOf(packet, true)] };
    };
    return visit({ ...signal, path: '' }).nodes;
  }

  /** The signal that the nodes of a basis stand for. */
  merge(nodes: readonly PacketNode[], shape: readonly number[]): Samples {
    const byPath = new Map(nodes.map((node) => [node.path, node.data]));
    const visit = (path: string, shape: readonly number[]): Samples => {
      const size = sizeOf(shape) * (path === '' ? 1 : this.parts);
      const given = byPath.get(path);
      if (!this.splits(path) && !(isList(given) && given.length === size)) {
        const found = isList(given) ? `${given.length} values` : 'no data array';
        const kind = this.parts === 2 ? ' complex numbers' : '';
        throw new DualtreeError(
          `The node ${quote(path)} has ${found}, but needs ${size} (${formatShape(shape)}${kind}).`,
        );
      }
      if (given && path !== '' && precisionOf(given) === this.settings.precision) return given;
      const data = path === '' ? allocate(size, this.settings.precision) : this.borrow(path, size);
      if (given) convertInto(data, given);
      else {
        const { children, run } = this.splitter.splitOf(path, shape);
        run(
          data,
          children.map((child, k) => visit(path + this.letters[k], child)),
        );
      }
      return data;
    };
    return visit('', shape);
  }

  /** With `keeps`, a child that is not split gets an array of its own. */
  private split({ path, data, shape }: Packet, keeps: boolean): Packet[] {
    const { children, run } = this.splitter.splitOf(path, shape);
    const packets = children.map((shape, k) => {
      const [child, size] = [path + this.letters[k], this.parts * sizeOf(shape)];
      const own = keeps && !this.splits(child);
      return { path: child, shape, data: own ? allocate(size, this.settings.precision) : this.borrow(child, size) };
    });
    run(
      data,
      packets.map((packet) => packet.data),
    );
    return packets;
  }

  private borrow(path: string, size: number): Samples {
    const slot = this.letters.length * path.length + this.letters.indexOf(path[path.length - 1]);
    return this.workspace.get(slot, size).subarray(0, size);
  }

  private nodeOf({ path, data, shape }: Packet, copies: boolean): PacketNode {
    return { path, band: bandOfPath(path, this.axes), data: copies ? data.slice() : data, shape: [...shape] };
  }
}
