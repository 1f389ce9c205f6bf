import type { NodeId } from '../../network/types.js';
import { ORDINARY } from './classes.js';
import { type Arm, leadsOut, otherArm, rootOf, type Street, type StreetMap, tipOf } from './street-map.js';

/** The shortest way to a node that `isGoal`, along arms that it `takes`, if one is no longer than `limit`. */
export function findRoute(
  map: StreetMap,
  from: NodeId,
  isGoal: (node: NodeId) => boolean,
  limit: number,
  takes: (arm: Arm) => boolean,
): Arm[] | undefined {
  const reached = new Map<NodeId, { length: number; by?: Arm }>([[from, { length: 0 }]]);
  // The searches are short, so a list that is kept in order does for a heap.
  const waiting = [{ node: from, length: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next.length > (reached.get(next.node)?.length as number)) continue;
    if (isGoal(next.node)) {
      const route: Arm[] = [];
      for (let by = reached.get(next.node)?.by; by; by = reached.get(rootOf(by))?.by) route.push(by);
      return route.reverse();
    }
    for (const arm of map.armsAt(next.node)) {
      const [node, length] = [tipOf(arm), next.length + arm.street.length];
      if (length > limit || length >= (reached.get(node)?.length ?? Infinity) || !takes(arm)) continue;
      reached.set(node, { length, by: arm });
      waiting.splice(waiting.findLastIndex((each) => each.length > length) + 1, 0, { node, length });
    }
  }
  return undefined;
}

/** Whether the traffic of a lane that goes may be sent along an arm. */
export function canStandIn(lane: Street, arm: Arm): boolean {
  const { roadClass } = arm.street;
  if (arm.street === lane || roadClass.path) return false;
  if (roadClass.motorway && !lane.roadClass.motorway && !lane.roadClass.link) return false;
  // A link may give way to any street, but a main road not to a side street.
  if (!roadClass.link && roadClass.rank > Math.min(lane.roadClass.rank + 2, Math.max(lane.roadClass.rank, ORDINARY)))
    return false;
  return (!lane.ahead || leadsOut(arm)) && (!lane.back || leadsOut(otherArm(arm)));
}

/** Another way from a lane's first node to its last, which is open in the directions that the lane is. */
export function wayRound(map: StreetMap, lane: Street, limit: number): Arm[] | undefined {
  return findRoute(
    map,
    lane.first,
    (node) => node === lane.last,
    limit,
    (arm) => canStandIn(lane, arm),
  );
}
