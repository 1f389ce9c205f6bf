// The doubled lines that give themselves away by a free end. Joined like any other end, they would make a fold or a thin
// loop, so they are kept once, also without `thorough`. No connected node has to move for it.
//
//     a traced copy            a seam
//     ----+===========         ------======
//                                    ======-----

import type { Position } from 'geojson';
import { cosineBetween, samePlace } from '../../geometry/positions.js';
import type { End, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { HUB } from '../alongside/arms.js';
import { extentOf, type Following, findLadders, followingsOf, type Ladder } from '../alongside/ladders.js';
import type { Paths, Station } from '../alongside/paths.js';
import { isClosed, type Rung } from '../alongside/rungs.js';
import { runsTogether } from '../alongside/stretches.js';
import { SHALLOW } from '../ends/folding.js';
import { pointBehind } from '../ends/rays.js';
import type { RepairRules } from '../rules.js';
import { Claims } from './claims.js';
import { type Doubling, doublingOf, isGuest, isWedge, liesAlong, mergeableParts } from './near-duplicates.js';

/** The nodes within the tolerance of a free end, if that end may be changed. */
type NodesNear = (node: NodeId) => NodeId[] | undefined;

class CopyTracer {
  private readonly workspace: Workspace;
  private readonly paths: Paths;
  private readonly rules: RepairRules;
  private readonly nodesNear: NodesNear;
  private readonly breaks = new Map<NodeId, boolean>();

  constructor(workspace: Workspace, paths: Paths, rules: RepairRules, nodesNear: NodesNear) {
    this.workspace = workspace;
    this.paths = paths;
    this.rules = rules;
    this.nodesNear = nodesNear;
  }

  /** The copy that starts here, if it is one to its very end. It may pass junctions of its host on the way. */
  trace(first: Following): Doubling[] | undefined {
    const { workspace, rules } = this;
    if (!this.isLoose(first.near.b, isClosed(first.far, 0)) || this.leadsElsewhere(first.near)) return undefined;
    const run = [first];
    for (let last: Following | undefined = first; !this.isEndOfCopy(last.far); run.push(last)) {
      last = this.nextAfter(last);
      if (!last) return undefined;
    }
    if (
      !(run.length === 1
        ? this.isCopy(first)
        : run.some(({ ladder }) => runsTogether(workspace.space, ladder, rules.tolerance)))
    )
      return undefined;
    const doublings = run.map(({ ladder }) => {
      const isWhole = mergeableParts(workspace, ladder, rules)[0]?.rungs.length === ladder.rungs.length;
      return isWhole ? doublingOf(workspace, ladder, rules) : undefined;
    });
    return doublings.every((doubling) => !!doubling) ? doublings : undefined;
  }

  /** From a junction, even a stub is a copy if it lies along another arm. */
  private isCopy({ ladder, far }: Following): boolean {
    const { workspace } = this;
    const { tolerance } = this.rules;
    const sharesRoot = isClosed(far, 0) && far.a.path !== far.b.path;
    const isDoubled = sharesRoot
      ? liesAlong(workspace, ladder, tolerance)
      : runsTogether(workspace.space, ladder, tolerance);
    return isDoubled && !isWedge(workspace, ladder) && isGuest(workspace, ladder);
  }

  /**
   * A free end that may go. One that has another line's free end before it is a break, and closes that
   * first, unless its line is rooted on the host: then that would only complete a thin loop.
   */
  private isLoose(station: Station, isRooted = false): boolean {
    const { workspace, rules, breaks } = this;
    const end = station.path.endAt(station);
    const near = end && workspace.degree(end.node) === 1 && !rules.kept.has(end.node) && this.nodesNear(end.node);
    if (!near) return false;
    if (isRooted || !rules.closeGaps) return true;
    if (!breaks.has(end.node))
      breaks.set(
        end.node,
        near.some((node) => this.breaksAt(end, node)),
      );
    return !breaks.get(end.node);
  }

  /** An end that is much nearer to a junction of other lines than to the host has a gap there, and its line is a link. */
  private leadsElsewhere({ a, b, distance }: Rung): boolean {
    const { workspace, paths } = this;
    const end = b.path.endAt(b) as End;
    const isStranger = (node: NodeId): boolean =>
      workspace.space.distance(workspace.placeOf(node), b.at) < (distance / 2) * (1 - 1e-6) &&
      (workspace.degree(node) === 1 ? this.breaksAt(end, node) : workspace.degree(node) <= HUB) &&
      !workspace.edgesAt(node).some((edge) => paths.of(edge) === a.path || paths.of(edge) === b.path);
    // Each of a node's lines lists it. A single free end may be the next piece of the same copy.
    return (this.nodesNear(end.node) ?? []).filter(isStranger).length > 1;
  }

  private breaksAt(end: End, node: NodeId): boolean {
    const { workspace, paths } = this;
    const { space } = workspace;
    const other = workspace.freeEnd(node);
    if (!other || paths.of(other.edge) === paths.of(end.edge)) return false;
    const behind = (each: End): Position => pointBehind(space, each, this.rules.tolerance);
    return cosineBetween(space, end.at, behind(end), other.at, behind(other)) < SHALLOW;
  }

  private isEndOfCopy(far: Rung): boolean {
    if (isClosed(far, this.rules.tolerance)) return true;
    const host = far.a.path.endAt(far.a);
    if (far.b.path.endAt(far.b)) return this.isLoose(far.b) && !this.leadsElsewhere(far);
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

export interface Copies {
  /** Those that can be kept once in this round. */
  doublings: Doubling[];
  /** These, and the stretches beside them that must wait for a later round. Path b is the one that may go. */
  doubled: Ladder[];
}

/** From the free ends at which the followings start. */
export function findCopies(
  workspace: Workspace,
  paths: Paths,
  followings: Following[],
  rules: RepairRules,
  nodesNear: NodesNear,
): Copies {
  const found: Copies = { doublings: [], doubled: [] };
  // Whoever gives `maxAngle` has rows that are closer than the tolerance, and are meant.
  if (!rules.removeDuplicates || rules.maxAngle !== undefined) return found;
  const tracer = new CopyTracer(workspace, paths, rules, nodesNear);
  const claims = new Claims();
  for (const following of followings) {
    const { ladder } = following;
    if (!claims.allows(ladder)) {
      if (runsTogether(workspace.space, ladder, rules.tolerance)) found.doubled.push(ladder);
      continue;
    }
    const copy = tracer.trace(following) ?? [];
    found.doubled.push(...copy);
    if (claims.take(copy)) found.doublings.push(...copy);
  }
  return found;
}
