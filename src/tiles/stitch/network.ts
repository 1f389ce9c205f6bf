// The parts' skeletons as one network. Only the nodes on borders are held for all of it; the rest is gone through one
// part at a time.
//
//     a---b---C   |   C---d---e       C has degree 2, and one end in each part, so the *fragments* a-C and C-e are
//                                     one component.

import type { Position } from 'geojson';
import type { Counts } from '../../analysis/diagnose.js';
import type { Space } from '../../geometry/space.js';
import { DisjointSets } from '../../repairs/components/disjoint-sets.js';
import { ExactSum } from '../../support/exact-sum.js';
import { IntList } from '../../support/int-list.js';
import { LINK, NODE } from '../mend/skeleton.js';
import { NodeTable } from '../work/node-table.js';
import type { Part } from './part.js';

type Moment = 'before' | 'after';

/** One part's skeleton, without the lines that were superseded. */
export class Share {
  readonly nodes: Float64Array;
  readonly links: Int32Array;
  readonly lengths: Float64Array;
  /** The links that count. */
  readonly live: number[] = [];
  /** By node, how many of those end there. */
  readonly ends: Int32Array;
  /** By node, the number of its fragment. */
  readonly fragments: Int32Array;
  readonly fragmentCount: number = 0;
  private readonly part: Part;
  private readonly moment: Moment;

  constructor(part: Part, moment: Moment) {
    const { file, superseded } = part;
    this.part = part;
    this.moment = moment;
    this.nodes = file.doubles(`nodes ${moment}`);
    this.links = file.ints(`links ${moment}`);
    this.lengths = file.doubles(`lengths ${moment}`);
    this.ends = new Int32Array(this.nodes.length / NODE);
    this.fragments = new Int32Array(this.ends.length).fill(-1);
    const sets = new DisjointSets(this.ends.length);
    for (let link = 0; link < this.lengths.length; link++) {
      if (moment === 'after' && superseded.has(this.links[LINK * link])) continue;
      this.live.push(link);
      this.ends[this.from(link)]++;
      this.ends[this.to(link)]++;
      sets.join(this.from(link), this.to(link));
    }
    for (let node = 0; node < this.ends.length; node++) {
      if (this.ends[node] === 0) continue;
      const root = sets.find(node);
      if (this.fragments[root] < 0) this.fragments[root] = this.fragmentCount++;
      this.fragments[node] = this.fragments[root];
    }
  }

  from(link: number): number {
    return this.links[LINK * link + 1];
  }

  to(link: number): number {
    return this.links[LINK * link + 2];
  }

  placeOf(node: number): Position {
    return [this.nodes[NODE * node], this.nodes[NODE * node + 1]];
  }

  /** What names the node in every part. */
  keyOf(node: number): [x: number, y: number, storey: number] {
    return [this.nodes[NODE * node], this.nodes[NODE * node + 1], this.nodes[NODE * node + 2]];
  }

  degree(node: number): number {
    return this.nodes[NODE * node + 3];
  }

  isOnBorder(node: number): boolean {
    return this.ends[node] > 0 && this.ends[node] !== this.degree(node);
  }

  courses(): Float64Array {
    return this.part.file.doubles(`courses ${this.moment}`);
  }

  /** By link. */
  sources(): Int32Array[] {
    const all = this.part.file.ints(`sources ${this.moment}`);
    const lists: Int32Array[] = [];
    for (let at = 0; at < all.length; at += all[at] + 1) lists.push(all.subarray(at + 1, at + 1 + all[at]));
    return lists;
  }
}

export class StitchedNetwork {
  readonly parts: Part[];
  readonly counts: Counts = { nodes: 0, edges: 0, components: 0, length: 0, deadEnds: 0 };
  /** A node whose ends do not add up to its degree. There is none where the parts fit together. */
  readonly misfit: Position | undefined;
  private readonly moment: Moment;
  private readonly borders: NodeTable;
  private readonly fragments: DisjointSets;
  private readonly firstFragments: number[] = [];

  constructor(space: Space, parts: Part[], moment: Moment) {
    this.parts = parts;
    this.moment = moment;
    this.borders = new NodeTable(space);
    const { counts } = this;
    const meetings = new IntList();
    const length = new ExactSum();
    const fragmentsAtBorders = new IntList();
    const incomplete = new Map<number, { at: Position; lacks: number }>();
    for (const [share] of this.shares()) {
      const first = counts.components;
      this.firstFragments.push(first);
      counts.components += share.fragmentCount;
      counts.edges += share.live.length;
      for (const link of share.live) length.add(share.lengths[link]);
      for (let node = 0; node < share.ends.length; node++) {
        if (!share.isOnBorder(node)) {
          counts.nodes += Math.sign(share.ends[node]);
          counts.deadEnds += Number(share.ends[node] === 1);
          continue;
        }
        const border = this.borderOf(share, node);
        const fragment = first + share.fragments[node];
        if (border === fragmentsAtBorders.length) fragmentsAtBorders.push(fragment);
        else meetings.pushPair(fragment, fragmentsAtBorders.items[border]);
        const lacks = (incomplete.get(border)?.lacks ?? share.degree(node)) - share.ends[node];
        if (lacks === 0) incomplete.delete(border);
        else incomplete.set(border, { at: share.placeOf(node), lacks });
      }
    }
    this.fragments = new DisjointSets(counts.components);
    for (let i = 0; i < meetings.length; i += 2) {
      const [a, b] = [this.fragments.find(meetings.items[i]), this.fragments.find(meetings.items[i + 1])];
      this.fragments.join(a, b);
      counts.components -= Number(a !== b);
    }
    counts.nodes += this.borders.size;
    counts.length = length.value;
    this.misfit = incomplete.values().next().value?.at;
  }

  get borderCount(): number {
    return this.borders.size;
  }

  *shares(): Generator<[Share, part: number]> {
    for (const [n, part] of this.parts.entries()) yield [new Share(part, this.moment), n];
  }

  borderOf(share: Share, node: number): number {
    return this.borders.add(...share.keyOf(node));
  }

  /** A number that the nodes of one component have in common. */
  componentOf(share: Share, part: number, node: number): number {
    return this.fragments.find(this.firstFragments[part] + share.fragments[node]);
  }
}
