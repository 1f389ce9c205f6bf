// Two lines that both miss their corner meet where their courses do, and not halfway between their ends.
//
//     -------- . x            ----------+--
//                .                      |
//                |                      |

import type { Position } from 'geojson';
import { beside, compareDistances, comparePositions, cosineBetween, inclusive } from '../../geometry/positions.js';
import { closestPoint, fractionAlong, side } from '../../geometry/segments.js';
import { NetworkDistances } from '../../network/network-distances.js';
import { tailOf } from '../../network/tails.js';
import type { Edge, End } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import type { RepairRules } from '../rules.js';
import { SHALLOW, wouldFold } from './folding.js';
import type { Gap } from './gaps.js';
import { headingOf } from './rays.js';
import type { Surroundings } from './surroundings.js';

/** In tolerances. */
const WAY_ROUND = 4;

/** The other free end within two tolerances, if there is just one. */
function lonePartner(
  workspace: Workspace,
  end: End,
  { holds, tips }: Surroundings,
  tolerance: number,
): End | undefined {
  const { space } = workspace;
  if (holds === 'crowd') return undefined;
  const reach = 2 * inclusive(space, tolerance, end.at);
  const others = tips.filter((node) => node !== end.node && space.distance(workspace.placeOf(node), end.at) <= reach);
  return others.length === 1 ? workspace.freeEnd(others[0]) : undefined;
}

function meetingOf(workspace: Workspace, a: End, b: End): Position | undefined {
  const { space } = workspace;
  const [ofA, ofB] = [headingOf(workspace, a), headingOf(workspace, b)];
  if (!ofA || !ofB || !(Math.abs(cosineBetween(space, ofA.from, a.at, ofB.from, b.at)) < SHALLOW)) return undefined;
  const [p, q] = [beside(space, ofB.from, a.at), beside(space, b.at, a.at)];
  const [before, after] = [side(p, q, ofA.from), side(p, q, a.at)];
  const past = after / (before - after);
  const at = [a.at[0] + (a.at[0] - ofA.from[0]) * past, a.at[1] + (a.at[1] - ofA.from[1]) * past];
  // Along an axis the answer is known exactly.
  if (p[0] === q[0]) at[0] = q[0];
  if (p[1] === q[1]) at[1] = q[1];
  return past > -1 && fractionAlong(p, q, at) > 0 ? at : undefined;
}

/** Whether any line but the two own is within the tolerance of the corner or of an end. */
function hasCompany(workspace: Workspace, ends: End[], at: Position, tolerance: number): boolean {
  const { space } = workspace;
  const own = new Set<Edge>(ends.flatMap((end) => tailOf(workspace, end, 2 * tolerance).map(({ edge }) => edge)));
  return [at, ...ends.map((end) => end.at)].some((place) =>
    workspace.segments.around(
      place,
      place,
      tolerance,
      (edge, _index, a, b) => !own.has(edge) && space.distance(place, closestPoint(space, a, b, place)) <= tolerance,
    ),
  );
}

export function findCorners(
  workspace: Workspace,
  ends: End[],
  around: (end: End) => Surroundings,
  { tolerance, barrier, kept }: RepairRules,
): Gap[] {
  const { space, levels } = workspace;
  const partners = new Map(ends.map((end) => [end.node, lonePartner(workspace, end, around(end), tolerance)]));
  return ends.flatMap((end): Gap[] => {
    const other = partners.get(end.node);
    if (!other || partners.get(other.node)?.node !== end.node || comparePositions(end.at, other.at) >= 0) return [];
    const at = meetingOf(workspace, end, other);
    if (!at || !levels.agree(levels.ofEnd(end), levels.ofEnd(other)) || !workspace.isOpenTo(at, levels.ofEnd(end)))
      return [];
    const canGo = (each: End): boolean =>
      !kept.has(each.node) &&
      space.distance(each.at, at) <= inclusive(space, tolerance, at) &&
      !wouldFold(space, each, at) &&
      !barrier?.blocksMove(each, at);
    // A short line would be bent from both of its ends at once.
    const isLong = ({ edge }: End): boolean =>
      edge.coordinates.length > 2 || compareDistances(edge.attributes.length, 2 * tolerance) > 0;
    const isJoined =
      new NetworkDistances(workspace, end.node, WAY_ROUND * tolerance, end.edge).toNode(other.node) < Infinity;
    if (isJoined || ![end, other].every((each) => canGo(each) && isLong(each))) return [];
    return hasCompany(workspace, [end, other], at, tolerance)
      ? []
      : [{ ends: [end, other], at, anchor: undefined, isCorner: true }];
  });
}
