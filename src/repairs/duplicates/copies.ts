// Free ends that run beside another line. Joined to it like any other end, they would make a fold or a thin loop.
//
//     a traced copy            a seam                  side by side
//     ----+===========         ------======            -----\______
//                                    ======-----       -----/------
//
// The first two are kept once. The last may be two real lines, so its ends are only barred from joining each other.

import { cosineBetween, samePlace } from '../../geometry/positions.js';
import type { Edge, End, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { advance, extentOf, findLadders, flipped, type Ladder } from '../alongside/ladders.js';
import { comparePaths, type Path, Paths, type Station } from '../alongside/paths.js';
import { isClosed, type Rung } from '../alongside/rungs.js';
import { isTip, runsTogether, stretchOf } from '../alongside/stretches.js';
import { SHALLOW } from '../ends/folding.js';
import { pointBehind } from '../ends/rays.js';
import type { RepairRules } from '../rules.js';
import { compatible, type Doubling, doublingOf, isWedge, mergeableParts, withHostFirst } from './near-duplicates.js';

/** A ladder whose path b is followed from a free end. */
interface Following {
  ladder: Ladder;
  near: Rung;
  far: Rung;
}

/** A copy from a junction is longer than this many tolerances, or it is a stub. */
const STUB = 2;

export class Copies {
  private readonly workspace: Workspace;
  private readonly rules: RepairRules;
  private readonly paths: Paths;
  private readonly nodesNear: (node: NodeId) => NodeId[] | undefined;
  private readonly barred = new Map<NodeId, Path[]>();
  private readonly found: Doubling[][] = [];

  /** `nodesNear` gives the nodes within the tolerance of each free end that may be changed. */
  constructor(
    workspace: Workspace,
    ends: End[],
    rules: RepairRules,
    nodesNear: (node: NodeId) => NodeId[] | undefined,
  ) {
    this.workspace = workspace;
    this.rules = rules;
    this.paths = new Paths(workspace, rules.kept);
    this.nodesNear = nodesNear;
    const sites = ends.map((end) => end.at);
    for (const ladder of findLadders(workspace, this.paths, sites, rules.tolerance)) {
      if (extentOf(ladder) <= rules.tolerance) continue;
      for (const following of followingsOf(ladder)) {
        const end = following.near.b.path.endAt(following.near.b);
        if (end && workspace.degree(end.node) === 1) this.examine(end, following);
      }
    }
  }

  /** Those that can be kept once in this round. */
  get doublings(): Doubling[] {
    return compatible(this.found);
  }

  barsEdge({ node }: End, edge: Edge): boolean {
    return !!this.barred.get(node)?.includes(this.paths.of(edge));
  }

  barsNode(end: End, node: NodeId): boolean {
    return this.barred.has(end.node) && this.workspace.edgesAt(node).some((edge) => this.barsEdge(end, edge));
  }

  private examine(end: End, following: Following): void {
    if (this.wouldDouble(following))
      this.barred.set(end.node, [...(this.barred.get(end.node) ?? []), following.near.a.path]);
    const run =
      this.rules.removeDuplicates &&
      this.rules.maxAngle === undefined &&
      this.isLoose(following.near.b) &&
      this.runFrom(following);
    if (run) this.found.push(run);
  }

  /** Whether a join of the end to the other path would leave the two joined at both ends, or turn back along it. */
  private wouldDouble({ ladder, near, far }: Following): boolean {
    const { workspace, rules } = this;
    const stretch = stretchOf(workspace, ladder, rules.tolerance);
    if (!stretch) return false;
    const [own, other] = [near.b, near.a].map(({ path, mark }) => path.legAt(mark));
    const areOpposite = (own.atStart !== other.atStart) !== ladder.step < 0;
    if (own.edge.directed && other.edge.directed && areOpposite) return false;
    if (own.edge.attributes.level !== other.edge.attributes.level) return false;
    if (near.a.path.endAt(near.a)) return true;
    // Of a seam that must stay doubled, one end joins.
    if (isTip(workspace, far.a) && !far.b.path.endAt(far.b)) return this.isGuest(ladder);
    return !stretch.parts[near === ladder.rungs[0] ? 1 : 0];
  }

  private isGuest(ladder: Ladder): boolean {
    const [{ a, b }] = ladder.rungs;
    // Where all else ties, the first path is the host, so both ends must ask in the same order.
    const isInOrder = (comparePaths(a.path, b.path) || a.mark - b.mark) < 0;
    const asked = isInOrder ? ladder : flipped(ladder);
    return (withHostFirst(this.workspace, asked) === asked) === isInOrder;
  }

  /** A free end that may go. One that has another line's free end before it is a break, and closes that first. */
  private isLoose(station: Station): boolean {
    const { workspace, rules } = this;
    const { space } = workspace;
    const end = station.path.endAt(station);
    const near = end && workspace.degree(end.node) === 1 && !rules.kept.has(end.node) && this.nodesNear(end.node);
    if (!near) return false;
    const behind = pointBehind(space, end, rules.tolerance);
    return !near.some((node) => {
      const other = workspace.freeEnd(node);
      if (!other || !rules.closeGaps || this.paths.of(other.edge) === station.path) return false;
      return cosineBetween(space, end.at, behind, other.at, pointBehind(space, other, rules.tolerance)) < SHALLOW;
    });
  }

  /** The copy that starts here, if it is one to its very end. It may pass junctions of its host on the way. */
  private runFrom(first: Following): Doubling[] | undefined {
    const { workspace, rules } = this;
    const run = [first];
    for (let { far } = first; !this.isEndOfCopy(far); { far } = run[run.length - 1]) {
      const next = this.nextAfter(run[run.length - 1]);
      if (!next) return undefined;
      run.push(next);
    }
    const { ladder, near, far } = first;
    if (run.length === 1) {
      const isStub = isClosed(far, rules.tolerance) && advance(near, far) <= STUB * rules.tolerance;
      if (isStub || isWedge(workspace, ladder) || !this.isGuest(ladder)) return undefined;
    }
    if (!runsTogether(workspace.space, ladder, rules.tolerance)) return undefined;
    const doublings = run.map(({ ladder: each }) => {
      const isWhole = mergeableParts(workspace, each, rules)[0]?.rungs.length === each.rungs.length;
      return isWhole ? doublingOf(workspace, each, rules) : undefined;
    });
    return doublings.every((doubling) => !!doubling) ? doublings : undefined;
  }

  /** No connected node may have to move there. */
  private isEndOfCopy(far: Rung): boolean {
    if (isClosed(far, this.rules.tolerance)) return true;
    const host = far.a.path.endAt(far.a);
    if (far.b.path.endAt(far.b)) return this.isLoose(far.b);
    return !!host && this.workspace.degree(host.node) === 1 && !this.rules.kept.has(host.node);
  }

  private nextAfter({ near, far }: Following): Following | undefined {
    const { workspace, rules } = this;
    if (!far.a.path.endAt(far.a) || far.b.path.endAt(far.b)) return undefined;
    const heading = far.b.mark - near.b.mark;
    return findLadders(workspace, this.paths, [far.a.at], rules.tolerance)
      .flatMap(followingsOf)
      .filter((next) => next.near.b.path === far.b.path && next.near.b.mark === far.b.mark)
      .filter(
        (next) => samePlace(workspace.space, next.near.a.at, far.a.at) && (next.far.b.mark - far.b.mark) * heading > 0,
      )
      .sort((p, q) => extentOf(q.ladder) - extentOf(p.ladder))[0];
  }
}

/** Each of its paths, from each of its ends. */
function followingsOf(given: Ladder): Following[] {
  return [given, flipped(given)].flatMap((ladder) => {
    const [first, last] = [ladder.rungs[0], ladder.rungs[ladder.rungs.length - 1]];
    return [
      { ladder, near: first, far: last },
      { ladder, near: last, far: first },
    ];
  });
}
