// Decides what each free end is. Faults can look alike, so `repair` weighs them together, from the strongest evidence to
// the weakest:
//
//   1. a copy: its line runs beside another for all its length, or past that line's own end;
//   2. a corner, with `thorough`: the courses of two lone ends meet;
//   3. an aimed join: the end's course runs through a vertex or a node of another line;
//   4. a gap: a node is within the tolerance, and no line that has nothing to do with it comes before it;
//   5. an undershoot or an overshoot: the nearer of the line ahead and the line just crossed;
//   6. a snap: the nearest point of any line.

import { cosineBetween } from '../../geometry/positions.js';
import { rootOfStub } from '../../network/tails.js';
import type { Edge, End, LineLocation, NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import { countArms } from '../alongside/arms.js';
import { endsOf, findLadders, followingsOf } from '../alongside/ladders.js';
import { Paths } from '../alongside/paths.js';
import { findCopies } from '../duplicates/copies.js';
import type { Doubling } from '../duplicates/near-duplicates.js';
import type { RepairRules } from '../rules.js';
import { findCorners } from './corners.js';
import { CourseJoins } from './course-joins.js';
import { SHALLOW } from './folding.js';
import { findGaps, type Gap } from './gaps.js';
import { HeldEnds } from './held-ends.js';
import { fromFixedEnd, type Join } from './joins.js';
import { pointBehind, touchesLine } from './rays.js';
import { findSnap } from './snap.js';
import { type Surroundings, surroundingsOf } from './surroundings.js';

export interface EndFaults {
  /** They go last, since a host may yet move with its own loose end. Whatever would join a copy waits for that. */
  copies: Doubling[];
  gaps: Gap[];
  joins: Join[];
  /** The ends that have anything near them. The others need no second look unless a line comes their way. */
  loose: End[];
}

/** With `maxAngle`, no other rule makes the join that it refused: to a free end, or across to the next row. */
function evadesMaxAngle(workspace: Workspace, join: Join, { tolerance, maxAngle }: RepairRules): boolean {
  const { space } = workspace;
  const { edge, index, at } = join.landing as LineLocation;
  if (maxAngle === undefined || !edge) return false;
  const isFreeNear = (atStart: boolean): boolean => {
    const other = endOf(edge, atStart);
    return workspace.degree(other.node) === 1 && space.distance(other.at, at) <= tolerance;
  };
  const line = edge.coordinates;
  const segment = Math.min(index, line.length - 2);
  const behind = pointBehind(space, join.end, tolerance);
  const cosine = cosineBetween(space, join.end.at, behind, line[segment], line[segment + 1]);
  return isFreeNear(true) || isFreeNear(false) || (join.kind === 'snap' && Math.abs(cosine) > SHALLOW);
}

/** With `thorough`, a spur goes. It points anywhere, so the line before it may as well be a bridge. */
function extendsSpur(workspace: Workspace, { kind, end }: Join, rules: RepairRules): boolean {
  if (!rules.removeSpurs || kind === 'overshoot' || rules.kept.has(end.node)) return false;
  const root = rootOfStub(workspace, end, rules.tolerance);
  return !!root && countArms(workspace, root.node) > 2;
}

export function findEndFaults(workspace: Workspace, ends: End[], rules: RepairRules): EndFaults {
  const near = new Map<NodeId, Surroundings>();
  const loose = ends.filter((end) => {
    const surroundings = surroundingsOf(workspace, end, rules.tolerance);
    near.set(end.node, surroundings);
    return surroundings.holds !== 'nothing';
  });
  const around = (end: End): Surroundings => near.get(end.node) as Surroundings;

  const paths = new Paths(workspace, rules.kept);
  const alongside = loose.filter((end) => around(end).hasParallel).map((end) => end.at);
  const followings = findLadders(workspace, paths, alongside, rules.tolerance)
    .flatMap(followingsOf)
    .filter(({ near: { b } }) => near.has(b.path.endAt(b)?.node ?? -1));
  const { doublings: copies, doubled } = findCopies(
    workspace,
    paths,
    followings,
    rules,
    (node) => near.get(node)?.nodes,
  );
  const rungs = doubled.flatMap(endsOf);
  const guests = new Set(rungs.map(({ b }) => b.path));
  const waiting = new Set(rungs.flatMap(({ a, b }) => [a.path.endAt(a)?.node, b.path.endAt(b)?.node]));
  const single = loose.filter((end) => !waiting.has(end.node) && !around(end).nodes.some((node) => waiting.has(node)));
  const isCopy = (edge: Edge | undefined): boolean => !!edge && guests.size > 0 && guests.has(paths.of(edge));

  const uncrowded = single.filter((end) => around(end).holds !== 'crowd');
  const held = new HeldEnds(workspace, paths, rules.tolerance, uncrowded, followings);

  const corners =
    rules.thorough && rules.closeGaps && rules.maxAngle === undefined
      ? findCorners(workspace, single, around, rules)
      : [];
  const taken = new Set(corners.flatMap((corner) => corner.ends.map((end) => end.node)));
  const open = single.filter((end) => !taken.has(end.node));

  const allows = (join: Join): boolean =>
    !(join.landing.edge && held.fromLine(join.end, join.landing as LineLocation)) &&
    !evadesMaxAngle(workspace, join, rules) &&
    !extendsSpur(workspace, join, rules);
  const courses = new CourseJoins(workspace, rules, allows);
  for (const end of open) if (around(end).holds === 'lines') courses.of(end);
  const isCrowded = open.some((end) => around(end).holds === 'crowd');
  const gaps = findGaps(
    workspace,
    open.filter(({ node }) => !rules.kept.has(node)),
    {
      ...rules,
      among: isCrowded ? undefined : [...new Set(open.flatMap((end) => around(end).nodes))],
      allows: (end, node, distance) => courses.givesWayTo(end, node, distance),
      bars: (end, node) => held.fromNode(end, node),
    },
  ).filter((gap) => !courses.leadToThirdLine(gap));

  for (const gap of gaps) for (const { node } of gap.ends) taken.add(node);
  const joins = open.flatMap((end) => {
    const join = taken.has(end.node) ? undefined : (courses.of(end) ?? findSnap(workspace, end, rules));
    if (!join || (join.kind === 'snap' && !allows(join)) || touchesLine(workspace, end)) return [];
    return rules.kept.has(end.node) ? fromFixedEnd(join) : join;
  });

  for (const { end } of joins) taken.add(end.node);
  const leavesNoSpur = (end: End): boolean => {
    const other = held.otherEndOfSpeck(end);
    return !other || taken.has(other.node) || rules.kept.has(other.node);
  };
  const withoutSpurs = gaps.flatMap((gap) => {
    if (gap.anchor === undefined) return gap;
    if (guests.size > 0 && workspace.edgesAt(gap.anchor).some(isCopy)) return [];
    const ends = gap.ends.filter(leavesNoSpur);
    return ends.length > 0 ? { ...gap, ends } : [];
  });
  const due = joins.filter(({ end, landing }) => leavesNoSpur(end) && !isCopy(landing.edge));
  return { copies, gaps: corners.concat(withoutSpurs), joins: due, loose };
}
