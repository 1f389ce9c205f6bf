// The join along a free end's own course, ahead of it or behind, and when that join outweighs a gap.

import { compareDistances } from '../../geometry/positions.js';
import { liesBetween, nodeOf } from '../../network/locations.js';
import { NetworkDistances } from '../../network/network-distances.js';
import type { End, LineLocation, NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import type { RepairRules } from '../rules.js';
import { findUndershoot } from './extend-lines.js';
import type { Gap } from './gaps.js';
import type { Join } from './joins.js';
import { betterHit } from './rays.js';
import { dropsKeptNode, findOvershoot } from './trim-overshoots.js';

/** A way round of up to this many tolerances shows that two places are already joined. */
const WAY_ROUND = 2;

export class CourseJoins {
  private readonly workspace: Workspace;
  private readonly rules: RepairRules & { aim: true };
  private readonly allows: (join: Join) => boolean;
  private readonly known = new Map<End, Join | undefined>();

  constructor(workspace: Workspace, rules: RepairRules, allows: (join: Join) => boolean) {
    this.workspace = workspace;
    this.rules = { ...rules, aim: true };
    this.allows = allows;
  }

  of(end: End): Join | undefined {
    if (!this.known.has(end)) {
      const [behind, ahead] = [this.behind(end), this.ahead(end)].map((join) =>
        join && this.allows(join) ? join : undefined,
      );
      this.known.set(end, betterHit(behind, ahead));
    }
    return this.known.get(end);
  }

  /** Whether the end may go to `node` and not along its course. Only a course that `of` has looked at can object. */
  givesWayTo(end: End, node: NodeId, distance: number): boolean {
    const join = this.known.get(end);
    if (!join) return true;
    const isOverhang = !join.landing.edge;
    if (isOverhang) return this.rules.closeGaps && compareDistances(distance, join.distance) < 0;
    const landing = join.landing as LineLocation;
    const other = this.workspace.freeEnd(node);
    const isNearer = compareDistances(distance, join.distance) <= 0;
    // A vertex just behind the other end is in line with any end that continues it.
    if (join.aimed) return this.isAimedAtGap(landing, node) || (isNearer && other?.edge === landing.edge);
    if (isNearer) return true;
    if (other && !this.isOnLevelOf(end, other)) return false;
    return (!!other && !liesBetween(this.workspace.space, landing, end.at, other.at)) || this.isArmOf(node, landing);
  }

  /**
   * Ends that all lead to a third line belong on it. Joined to each other they would pass it by.
   *
   *       \   /
   *        a b
   *     ---------
   */
  leadToThirdLine({ ends, at, anchor }: Gap): boolean {
    if (anchor !== undefined) return false;
    const joins = ends.map((end) => this.known.get(end));
    if (!joins.every((join): join is Join => !!join?.landing.edge)) return false;
    const members = new Set(ends.map((end) => end.edge));
    if (joins.some((join) => members.has((join.landing as LineLocation).edge))) return false;
    const spread = ends.reduce((most, end) => Math.max(most, 2 * this.workspace.space.distance(end.at, at)), 0);
    return joins.some((join) => join.distance <= 2 * spread);
  }

  private ahead(end: End): Join | undefined {
    const { workspace, rules } = this;
    const join = findUndershoot(workspace, end, rules);
    const distances = new NetworkDistances(workspace, end.node, WAY_ROUND * rules.tolerance, end.edge);
    return join && distances.isShortcut(join.landing as LineLocation, join.distance) ? undefined : join;
  }

  private behind(end: End): Join | undefined {
    const { workspace, rules } = this;
    const join = findOvershoot(workspace, end, rules);
    // That a stub is an overhang shows only in its sources, which a file does not keep. Left alone, it is a stub.
    if (!join || (!rules.trimOvershoots && !join.landing.edge)) return undefined;
    return dropsKeptNode(workspace, join, rules.kept) ? undefined : join;
  }

  /**
   * A course through a vertex v says that the junction was there, so a node beside v does not get the end. Where v is
   * itself a free end, the junction has come apart, and any node near it will do.
   *
   *            | end
   *     --n----v------
   */
  private isAimedAtGap(landing: LineLocation, node: NodeId): boolean {
    const aimedAt = nodeOf(this.workspace.space, landing);
    return aimedAt === node || (aimedAt !== undefined && this.workspace.degree(aimedAt) === 1);
  }

  private isOnLevelOf(end: End, other: End): boolean {
    const { levels } = this.workspace;
    return levels.ofEnd(other).level === levels.ofEnd(end).level;
  }

  /**
   * A line that comes before the node stops the end, unless it is one of the node's own, or has come loose from it.
   *
   *          | end            | end
   *     --n--+----       -----+-----
   *       |                 --n--          left: the end goes to n. right: it goes to the line.
   */
  private isArmOf(node: NodeId, landing: LineLocation): boolean {
    const { workspace, rules } = this;
    const place = workspace.placeOf(node);
    const endsNear = (atStart: boolean): boolean =>
      workspace.space.distance(endOf(landing.edge, atStart).at, place) <= rules.tolerance;
    if (endsNear(true) || endsNear(false)) return true;
    return new NetworkDistances(workspace, node, WAY_ROUND * rules.tolerance).toLocation(landing) < Infinity;
  }
}
