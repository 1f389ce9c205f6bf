// Finds gaps. Each dangle starts as a cluster of one. Links to nearby nodes are taken nearest first, and a link joins
// two clusters if every member can go to their meeting place. A connected node is an anchor: the meeting place of
// its cluster, which takes no second anchor.
//
//     a  b   c  d        with a tolerance just over b-c: {a, b} and {c, d}, because a is too far from d

import type { Position } from 'geojson';
import { centroid, compareDistances, comparePositions, inclusive, plan, samePlace } from '../../geometry/positions.js';
import { NetworkDistances } from '../../network/network-distances.js';
import { lengthOfTail, oppositeEnd, tailOf } from '../../network/tails.js';
import type { End, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { PointIndex } from '../../spatial/point-index.js';
import type { Barrier } from '../barrier.js';
import { suitsMaxAngle, wouldFold } from './folding.js';

export interface Gap {
  ends: End[];
  at: Position;
  /** The connected node that the ends go to, if there is one. */
  anchor: NodeId | undefined;
  /** They meet where their courses do. */
  isCorner?: true;
}

export interface GapRules {
  tolerance: number;
  barrier: Barrier | undefined;
  /** The nodes that are near the ends, where the caller knows them; this spares an index of all nodes. */
  among?: NodeId[];
  /** Dangles that must stay where they are. Others may come to them. */
  kept: Set<NodeId>;
  maxAngle: number | undefined;
  /** Can refuse a link from an end to a node, on other evidence. */
  allows?(end: End, node: NodeId, distance: number): boolean;
  /** Can keep an end and a node out of one cluster, whatever links them. */
  bars?(end: End, node: NodeId): boolean;
}

interface Link {
  end: End;
  node: NodeId;
  at: Position;
  distance: number;
  acrossLevels: boolean;
}

/** An end looks at this many nodes, and at the second number if none of those will do. */
const NEIGHBOURS = [8, 64];
/** A cluster larger than this keeps its place when it takes in others, or each newcomer would cost a full check. */
const LARGEST_MOBILE = 24;
/** A way round of up to this many tolerances shows that two nodes are already joined. */
const WAY_ROUND = 2;
/** Two gaps that are closed already do not become one node for the sake of a loop of fewer tolerances than this. */
const SMALLEST_LOOP = 10;
const MOST_PIECES = 200;

/** The lower of a link's two positions with -1, the higher with 1. */
function endOfLink({ end, at }: Link, sign: number): Position {
  return comparePositions(end.at, at) * sign > 0 ? end.at : at;
}

function compareLinks(a: Link, b: Link): number {
  const order = Number(a.acrossLevels) - Number(b.acrossLevels) || compareDistances(a.distance, b.distance);
  if (order !== 0) return order;
  return comparePositions(endOfLink(a, -1), endOfLink(b, -1)) || comparePositions(endOfLink(a, 1), endOfLink(b, 1));
}

class Clusters {
  private readonly workspace: Workspace;
  private readonly rules: GapRules;
  private readonly ends = new Map<NodeId, End>();
  private readonly clusters = new Map<NodeId, Gap>();
  /** The cluster that last chose each meeting place. Only networks with levels need it. */
  private readonly meetings = new Map<string, Gap>();
  /** For a large cluster, those it could not take in, with their size then. */
  private readonly refused = new Map<Gap, Map<Gap, number>>();

  constructor(workspace: Workspace, ends: End[], rules: GapRules) {
    this.workspace = workspace;
    this.rules = rules;
    for (const end of ends) this.ends.set(end.node, end);
  }

  find(): Gap[] {
    const links: Link[] = [];
    const { workspace } = this;
    const nodes = (this.rules.among ?? workspace.nodesOfDegree(1)).filter(
      (node) => !workspace.freeEnd(node) || this.ends.has(node) || this.rules.kept.has(node),
    );
    const index = workspace.indexOfNodes(nodes);
    for (const end of this.ends.values()) this.addLinks(end, nodes, index, links);
    for (const link of links.sort(compareLinks)) this.join(link);
    const gaps = [...new Set(this.clusters.values())].filter(
      (gap) => gap.ends.length > (gap.anchor === undefined ? 1 : 0),
    );
    for (const gap of gaps) if (gap.anchor === undefined && gap.ends.length > LARGEST_MOBILE) this.recentre(gap);
    return gaps;
  }

  private reach(end: End): number {
    return inclusive(this.workspace.space, this.rules.tolerance, end.at);
  }

  private distancesFrom(end: End): NetworkDistances {
    return new NetworkDistances(this.workspace, end.node, WAY_ROUND * this.rules.tolerance, end.edge);
  }

  private addLinks(end: End, nodes: NodeId[], index: PointIndex, links: Link[]): void {
    const { workspace, rules } = this;
    const { levels } = workspace;
    const elevation = levels.ofEnd(end);
    const distances = this.distancesFrom(end);
    const accepts = (id: number): boolean => nodes[id] !== end.node;
    const before = links.length;
    for (const count of NEIGHBOURS) {
      const near = index.nearest(end.at, this.reach(end), count, accepts);
      for (const { id, at, distance } of near) {
        const node = nodes[id];
        const other = this.ends.get(node);
        const canMeet = other ? levels.connect(elevation, levels.ofEnd(other)) : workspace.hasLevel(node, elevation);
        if (!canMeet || distances.isShortcut(node, distance) || !this.mayMeet(end, node)) continue;
        if (rules.allows && !(rules.allows(end, node, distance) && (!other || rules.allows(other, end.node, distance))))
          continue;
        links.push({
          end,
          node,
          at,
          distance,
          acrossLevels: other !== undefined && levels.ofEnd(other).level !== elevation.level,
        });
      }
      if (links.length > before || near.length < count) return;
    }
  }

  private mayMeet(end: End, node: NodeId): boolean {
    const { workspace, rules } = this;
    const other = workspace.freeEnd(node);
    if (rules.bars?.(end, node) || (other && rules.bars?.(other, end.node))) return false;
    return rules.maxAngle === undefined || suitsMaxAngle(workspace, end, node, rules.maxAngle, rules.tolerance);
  }

  /**
   * Whether two clusters are already joined by short lines and by the gaps that have been closed between those.
   *
   *     ----a b---c d---e f----      {a, b} is near {e, f}, but to join them would tie the pieces into a loop
   */
  private wouldPinch(host: Gap, guest: Gap): boolean {
    const { workspace, clusters } = this;
    const isClosed = ({ ends, anchor }: Gap): boolean => ends.length > (anchor === undefined ? 1 : 0);
    if (guest.ends.length > LARGEST_MOBILE) return false;
    const limit = (isClosed(host) && isClosed(guest) ? SMALLEST_LOOP : 2 * WAY_ROUND) * this.rules.tolerance;
    const reached = new Map([[guest, 0]]);
    // The loop also visits the clusters that it adds.
    for (const [cluster, before] of reached) {
      for (const end of cluster.ends.length > LARGEST_MOBILE ? [] : cluster.ends) {
        if (end.edge.attributes.length > limit) continue;
        const tail = tailOf(workspace, end, limit - before);
        const walked = before + lengthOfTail(tail);
        const next = clusters.get(oppositeEnd(tail[tail.length - 1]).node);
        if (!next || walked > limit || reached.has(next)) continue;
        if (next === host && (cluster !== guest || (isClosed(host) && isClosed(guest)))) return true;
        if (next !== host && reached.size < MOST_PIECES) reached.set(next, walked);
      }
    }
    return false;
  }

  private clusterOf(node: NodeId, at: Position): Gap {
    let cluster = this.clusters.get(node);
    if (!cluster) {
      const end = this.ends.get(node);
      cluster = end ? { ends: [end], at: plan(at), anchor: undefined } : { ends: [], at, anchor: node };
      this.clusters.set(node, cluster);
    }
    return cluster;
  }

  private join(link: Link): void {
    const a = this.clusterOf(link.end.node, link.end.at);
    const b = this.clusterOf(link.node, link.at);
    if (a === b || (a.anchor !== undefined && b.anchor !== undefined)) return;
    const stays = b.anchor !== undefined || (a.anchor === undefined && b.ends.length > a.ends.length);
    const host = stays ? b : a;
    const guest = stays ? a : b;
    // Only a lone end goes to another level, and only to other free ends: that is a portal.
    if (link.acrossLevels && (host.anchor !== undefined || guest.ends.length > 1)) return;
    if (this.refused.get(host)?.get(guest) === guest.ends.length || this.wouldPinch(host, guest)) return;
    const at = this.meetingPlace(host, guest);
    if (!at) {
      if (guest.ends.length > LARGEST_MOBILE) {
        this.refused.set(host, (this.refused.get(host) ?? new Map()).set(guest, guest.ends.length));
      }
      return;
    }
    host.at = at;
    if (this.workspace.hasLevels) this.meetings.set(`${at}`, host);
    for (const end of guest.ends) {
      host.ends.push(end);
      this.clusters.set(end.node, host);
    }
  }

  private meetingPlace(host: Gap, guest: Gap): Position | undefined {
    if (host.anchor !== undefined || host.ends.length > LARGEST_MOBILE) {
      const welcome = (end: End): boolean => this.canGo(end, host.at, host, guest) && this.suitsAnchor(end, host);
      return guest.ends.every(welcome) ? host.at : undefined;
    }
    if (!guest.ends.every((end) => this.suitsAll(end, host.ends))) return undefined;
    const ends = host.ends.concat(guest.ends);
    const at = centroid(
      this.workspace.space,
      ends.map((end) => end.at),
    );
    // Where another level has that place, they meet at one of their own ends.
    const places = this.isFree(at, ends) ? [at] : ends.map((end) => plan(end.at)).sort(comparePositions);
    return places.find((place) => ends.every((end) => this.canGo(end, place, host, guest)));
  }

  /** Meeting on a node of another level, or where ends of another level meet, would join those too. */
  private isFree(at: Position, ends: End[]): boolean {
    const { workspace } = this;
    if (!workspace.hasLevels || ends.some((end) => samePlace(workspace.space, end.at, at))) return true;
    const levelThere = (end: End): boolean => end.edge.attributes.level === rival?.ends[0].edge.attributes.level;
    const rival = this.meetings.get(`${at}`);
    if (rival && workspace.levels.portals && samePlace(workspace.space, rival.at, at) && !ends.some(levelThere))
      return false;
    return ends.every((end) => workspace.isOpenTo(at, workspace.levels.ofEnd(end)));
  }

  private suitsAnchor(end: End, { anchor, at }: Gap): boolean {
    if (anchor === undefined) return true;
    const distance = this.workspace.space.distance(end.at, at);
    if (this.distancesFrom(end).isShortcut(anchor, distance) || !this.mayMeet(end, anchor)) return false;
    return (
      this.workspace.hasLevel(anchor, this.workspace.levels.ofEnd(end)) &&
      this.rules.allows?.(end, anchor, distance) !== false
    );
  }

  /** Closeness does not chain: an end must be near each of the others. */
  private suitsAll(end: End, others: End[]): boolean {
    const { levels } = this.workspace;
    const distances = this.distancesFrom(end);
    return others.every((other) => {
      const distance = this.workspace.space.distance(end.at, other.at);
      return (
        distance <= this.reach(end) &&
        levels.connect(levels.ofEnd(end), levels.ofEnd(other)) &&
        !distances.isShortcut(other.node, distance) &&
        this.mayMeet(end, other.node)
      );
    });
  }

  private canGo(end: End, to: Position, host: Gap, guest?: Gap): boolean {
    const { space } = this.workspace;
    if (space.distance(end.at, to) > this.reach(end)) return false;
    const opposite = this.clusters.get(end.atStart ? end.edge.target : end.edge.source);
    const otherEnd = opposite && (opposite === host || opposite === guest) ? to : opposite?.at;
    return !wouldFold(space, end, to, otherEnd) && !this.rules.barrier?.blocksMove(end, to, otherEnd);
  }

  private recentre(gap: Gap): void {
    const at = centroid(
      this.workspace.space,
      gap.ends.map((end) => end.at),
    );
    if (this.isFree(at, gap.ends) && gap.ends.every((end) => this.canGo(end, at, gap))) gap.at = at;
  }
}

/** Only the given ends take part. Other dangles are left alone. */
export function findGaps(workspace: Workspace, ends: End[], rules: GapRules): Gap[] {
  return ends.length === 0 ? [] : new Clusters(workspace, ends, rules).find();
}
