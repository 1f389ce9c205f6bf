// Decides what each free end is. A gap, an undershoot and an overshoot can all look alike, so `repair` weighs them
// together, from the strongest evidence to the weakest:
//
//   1. the end's course runs through a vertex or a node of another line;
//   2. a node is within the tolerance, unless a line that has nothing to do with that node comes before it;
//   3. the nearer of the line ahead and the line just crossed;
//   4. the nearest point of any line.

import { compareDistances } from '../../geometry/positions.js';
import { liesBetween, nodeOf } from '../../network/locations.js';
import { NetworkDistances } from '../../network/network-distances.js';
import { tailOf } from '../../network/tails.js';
import type { End, LineLocation, NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import { Company } from './company.js';
import { findUndershoot, type RayRules } from './extend-lines.js';
import { findGaps, type Gap } from './gaps.js';
import type { Join } from './joins.js';
import { betterHit, touchesLine } from './rays.js';
import { findSnap } from './snap.js';
import { findOvershoot } from './trim-overshoots.js';

const WAY_ROUND = 2;

/** The end's own node stays, and a new piece runs from it. */
function fromFixedEnd(join: Join): Join {
  const { edge, atStart, at } = join.end;
  return { ...join, how: 'extend', cut: { edge, index: atStart ? 0 : edge.coordinates.length - 1, t: 0, at } };
}

export interface EndFaults {
  gaps: Gap[];
  joins: Join[];
  /** The ends that have anything near them. The others need no second look unless a line comes their way. */
  loose: End[];
}

export interface EndRules extends RayRules {
  /** The nodes that must stay. */
  kept: Set<NodeId>;
  /** Whether overshoots are going to be trimmed, and gaps closed. */
  trims: boolean;
  closes: boolean;
}

class Judge {
  private readonly workspace: Workspace;
  private readonly rules: EndRules;
  private readonly direct = new Map<End, Join | undefined>();

  constructor(workspace: Workspace, rules: EndRules) {
    this.workspace = workspace;
    this.rules = { ...rules, aim: true };
  }

  judge(ends: End[]): EndFaults {
    const { workspace, rules } = this;
    const company = new Company(
      workspace,
      rules.tolerance,
      (nodes) => !rules.barrier && nodes.every((node) => takesPart[node] && !rules.kept.has(node)),
    );
    const takesPart = new Uint8Array(workspace.nodeKeys.length);
    for (let i = 0; i < ends.length; i++) takesPart[ends[i].node] = 1;
    const plainGaps: Gap[] = [];
    let loose: End[] = [];
    for (let i = 0; i < ends.length; i++) {
      const end = ends[i];
      const found = takesPart[end.node] ? company.of(end) : 'nothing';
      if (found === 'nothing') continue;
      if (typeof found === 'object') {
        plainGaps.push(found);
        for (const { node } of found.ends) takesPart[node] = 0;
        continue;
      }
      loose.push(end);
      if (found !== 'a crowd') this.directJoin(end);
    }
    loose = loose.filter(({ node }) => takesPart[node]);
    const gaps = findGaps(
      workspace,
      loose.filter(({ node }) => !rules.kept.has(node)),
      {
        ...rules,
        fixed: rules.kept,
        among: company.nodes && [...company.nodes],
        allows: (end, node, distance) => this.allowsGap(end, node, distance),
      },
    ).filter((gap) => !this.isOnLine(gap));
    const inGap = new Set(gaps.flatMap((gap) => gap.ends));
    const joins = loose.flatMap((end) => {
      if (inGap.has(end)) return [];
      const join = this.directJoin(end) ?? findSnap(this.workspace, end, this.rules);
      if (!join || touchesLine(workspace, end)) return [];
      return rules.kept.has(end.node) ? fromFixedEnd(join) : join;
    });
    return { gaps: plainGaps.concat(gaps), joins, loose };
  }

  /** The join along the end's own course, ahead or behind. */
  private directJoin(end: End): Join | undefined {
    if (this.direct.has(end)) return this.direct.get(end);
    const { workspace, rules } = this;
    let ahead = findUndershoot(workspace, end, rules);
    const distances = new NetworkDistances(workspace, end.node, WAY_ROUND * rules.tolerance, end.edge);
    if (ahead && distances.isShortcut(ahead.landing as LineLocation, ahead.distance)) ahead = undefined;
    let behind = findOvershoot(workspace, end, rules);
    // That a stub is an overhang shows only in its sources, which a file does not keep. Left alone, it is a stub.
    if (behind && (this.dropsKeptNode(behind) || (!rules.trims && !behind.landing.edge))) behind = undefined;
    const join = betterHit(behind, ahead);
    this.direct.set(end, join);
    return join;
  }

  private dropsKeptNode({ end, distance }: Join): boolean {
    const { kept } = this.rules;
    return kept.size > 0 && tailOf(this.workspace, end, distance * (1 - 1e-6)).some(({ node }) => kept.has(node));
  }

  private allowsGap(end: End, node: NodeId, distance: number): boolean {
    const { workspace } = this;
    const join = this.direct.get(end);
    if (!join) return true;
    // An overhang past a junction on the end's own line.
    if (!join.landing.edge) return this.rules.closes && compareDistances(distance, join.distance) < 0;
    const landing = join.landing as LineLocation;
    if (join.aimed) {
      const aimedAt = nodeOf(workspace.space, landing);
      return aimedAt === node || (aimedAt !== undefined && workspace.degree(aimedAt) === 1);
    }
    if (compareDistances(distance, join.distance) <= 0) return true;
    const other = workspace.freeEnd(node);
    if (other && workspace.levels.ofEnd(other).level !== workspace.levels.ofEnd(end).level) return false;
    if (other && !liesBetween(workspace.space, landing, end.at, other.at)) return true;
    // The line that was hit may be one of the node's own, or have come loose from it.
    const { x, y } = workspace.nodeAttributes[node];
    const hitEnds = [endOf(landing.edge, true), endOf(landing.edge, false)];
    if (hitEnds.some(({ at }) => workspace.space.distance(at, [x, y]) <= this.rules.tolerance)) return true;
    return new NetworkDistances(workspace, node, WAY_ROUND * this.rules.tolerance).toLocation(landing) < Infinity;
  }

  /** Ends that all lead to a third line belong on it. Joined to each other they would pass it by. */
  private isOnLine({ ends, at, anchor }: Gap): boolean {
    if (anchor !== undefined) return false;
    const joins = ends.map((end) => this.direct.get(end));
    if (!joins.every((join): join is Join => !!join?.landing.edge)) return false;
    const members = new Set(ends.map((end) => end.edge));
    if (joins.some((join) => members.has((join.landing as LineLocation).edge))) return false;
    const spread = ends.reduce((most, end) => Math.max(most, 2 * this.workspace.space.distance(end.at, at)), 0);
    return joins.some((join) => join.distance <= 2 * spread);
  }
}

export function findEndFaults(workspace: Workspace, ends: End[], rules: EndRules): EndFaults {
  return new Judge(workspace, rules).judge(ends);
}
