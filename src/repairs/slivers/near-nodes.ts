// Finds the nodes that are to become one. Pairs are taken nearest first, and one node of each stays as a leader. Every
// node within the tolerance of a leader follows the nearest one. So no node moves further than the tolerance, and no two
// leaders are that close: closeness does not chain, and a second run finds nothing.
//
//     A  b   c  D        with a tolerance just over b-c: b goes to A, and c to D

import { compareDistances, comparePositions, inclusive } from '../../geometry/positions.js';
import type { Edge, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { Neighbour, PointIndex } from '../../spatial/point-index.js';
import { countArms, isPinned } from '../alongside/arms.js';
import { liesWithin } from '../alongside/move-nodes.js';
import type { RepairRules } from '../rules.js';
import { marksItsStretch } from './tiny-lines.js';

export interface NodeGroup {
  leader: NodeId;
  followers: NodeId[];
}

export interface NodeSearch {
  /** Of all the nodes, with their numbers as its ids. */
  index: PointIndex;
  takesPart(node: NodeId): boolean;
  /** Can refuse a pair on other evidence. */
  allows?(a: NodeId, b: NodeId): boolean;
}

/** How many of its neighbours a node weighs. */
const NEIGHBOURS = 6;

class Leaders {
  private readonly workspace: Workspace;
  private readonly rules: RepairRules;
  private readonly search: NodeSearch;
  private readonly neighbours = new Map<NodeId, Neighbour[]>();
  /** A leader follows itself. */
  private readonly following = new Map<NodeId, { leader: NodeId; distance: number }>();

  constructor(workspace: Workspace, rules: RepairRules, search: NodeSearch) {
    this.workspace = workspace;
    this.rules = rules;
    this.search = search;
  }

  /** The nodes that have another within the tolerance. */
  get crowded(): NodeId[] {
    return [...this.neighbours].flatMap(([node, near]) => (near.length > 0 ? node : []));
  }

  choose(seeds: NodeId[]): NodeGroup[] {
    const { workspace, following } = this;
    const place = (node: NodeId): number[] => workspace.placeOf(node);
    const nodes = new Set(seeds);
    const pairs: { low: NodeId; high: NodeId; distance: number }[] = [];
    // The loop also visits the nodes that it adds.
    for (const node of nodes) {
      for (const { id, at, distance } of this.near(node)) {
        nodes.add(id);
        if (!this.mayFollow(node, id) && !this.mayFollow(id, node)) continue;
        const isLow = comparePositions(place(node), at) < 0;
        pairs.push({ low: isLow ? node : id, high: isLow ? id : node, distance });
      }
    }
    pairs.sort(
      (p, q) =>
        compareDistances(p.distance, q.distance) ||
        comparePositions(place(p.low), place(q.low)) ||
        comparePositions(place(p.high), place(q.high)),
    );
    for (const { low, high } of pairs)
      for (const node of [low, high]) if (!following.has(node) && this.isPinned(node)) this.lead(node);
    for (const { low, high } of pairs) {
      const open = [low, high].filter((node) => !following.has(node));
      if (open.length > 0) this.lead(open.length === 1 || this.outranks(low, high) ? open[0] : high);
    }
    const groups = new Map<NodeId, NodeGroup>();
    for (const [node, { leader }] of following) {
      if (node === leader) continue;
      if (!groups.has(leader)) groups.set(leader, { leader, followers: [] });
      groups.get(leader)?.followers.push(node);
    }
    return [...groups.values()].filter((group) => !this.wouldVanish(group));
  }

  private isPinned(node: NodeId): boolean {
    return isPinned(this.workspace, node, this.rules.kept);
  }

  private reachAt(node: NodeId): number {
    return inclusive(this.workspace.space, this.rules.tolerance, this.workspace.placeOf(node));
  }

  private near(node: NodeId): Neighbour[] {
    const { index, takesPart } = this.search;
    const accepts = (id: number): boolean => id !== node && takesPart(id);
    const near =
      this.neighbours.get(node) ?? index.nearest(this.workspace.placeOf(node), this.reachAt(node), NEIGHBOURS, accepts);
    if (near.length > 0) this.neighbours.set(node, near);
    return near;
  }

  /** A dead end moves. Otherwise the node that would draw in fewer strangers stays, then the busier, then the older. */
  private outranks(a: NodeId, b: NodeId): boolean {
    const { workspace } = this;
    const claimOf = (node: NodeId, other: NodeId): number[] => {
      const arms = countArms(workspace, node);
      const isStranger = ({ at }: Neighbour): boolean =>
        workspace.space.distance(at, workspace.placeOf(other)) > this.reachAt(other);
      const strangers = this.near(node).filter(isStranger).length;
      return [
        Number(this.mayFollow(other, node)),
        Number(arms > 1),
        -strangers,
        arms,
        Number(workspace.isOriginal(node)),
      ];
    };
    const [ofA, ofB] = [claimOf(a, b), claimOf(b, a)];
    return (ofA.map((value, n) => value - ofB[n]).find((lead) => lead !== 0) ?? 0) >= 0;
  }

  private lead(leader: NodeId): void {
    const { workspace, following, search } = this;
    const [at, reach] = [workspace.placeOf(leader), this.reachAt(leader)];
    following.set(leader, { leader, distance: 0 });
    // The search is never satisfied, so it offers every node in reach.
    search.index.nearest(at, reach, 1, (node) => {
      const distance = workspace.space.distance(at, workspace.placeOf(node));
      const isNearest = compareDistances(distance, following.get(node)?.distance ?? Infinity) < 0;
      if (distance <= reach && isNearest && search.takesPart(node) && this.mayFollow(node, leader))
        following.set(node, { leader, distance });
      return false;
    });
  }

  private mayFollow(node: NodeId, leader: NodeId): boolean {
    const { workspace, rules } = this;
    const { levels } = workspace;
    if (this.isPinned(node) || this.search.allows?.(node, leader) === false) return false;
    const to = workspace.placeOf(leader);
    if (comparePositions(workspace.placeOf(node), to) === 0) return false;
    const ends = workspace.endsAt(node);
    if (workspace.hasLevels) {
      const [own, theirs] = [ends, workspace.endsAt(leader)].map((each) => each.map((end) => levels.ofEnd(end)));
      if (!own.some((each) => theirs.some((other) => levels.agree(each, other)))) return false;
      if (!own.every((each) => theirs.some((other) => levels.connect(each, other)))) return false;
    }
    const isLink = (edge: Edge): boolean => edge.source === leader || edge.target === leader;
    return !ends.some((end) =>
      isLink(end.edge) ? marksItsStretch(workspace, end.edge) : rules.barrier?.blocksMove(end, to),
    );
  }

  /** A short line on its own stays. */
  private wouldVanish({ leader, followers }: NodeGroup): boolean {
    const { workspace, rules } = this;
    const members = new Set([leader, ...followers]);
    const isInside = (edge: Edge): boolean => members.has(edge.source) && members.has(edge.target);
    if (![...members].every((node) => workspace.edgesAt(node).every(isInside))) return false;
    const edges = [...members].flatMap((node) => workspace.edgesAt(node));
    // Round any member, since which of them leads depends on their history.
    return [...members].some((node) =>
      edges.every((edge) => liesWithin(workspace.space, edge, workspace.placeOf(node), rules.tolerance)),
    );
  }
}

/** `crowded` lists the nodes that are worth another look after any change. */
export function findNearNodes(
  workspace: Workspace,
  seeds: NodeId[],
  rules: RepairRules,
  search: NodeSearch,
): { groups: NodeGroup[]; crowded: NodeId[] } {
  const leaders = new Leaders(workspace, rules, search);
  return { groups: leaders.choose(seeds.filter(search.takesPart)), crowded: leaders.crowded };
}
