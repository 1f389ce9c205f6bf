// The first look at a free end, which spares most ends most of the work.

import type { Position } from 'geojson';
import { cosineAt, cosineBetween, inclusive } from '../../geometry/positions.js';
import { lengthOfTail, rootOfStub, tailOf } from '../../network/tails.js';
import type { Edge, End, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { SHALLOW } from './folding.js';
import { pointBehind } from './rays.js';

export interface Surroundings {
  /**
   * With 'nodes', every line nearby stops within the tolerance, so no ray has anything to add to a gap.
   * In a 'crowd', a ray would have to test all the lines, so the nodes are tried before it.
   */
  holds: 'nothing' | 'nodes' | 'lines' | 'crowd';
  /** The nodes within the tolerance. In a crowd the list is cut short. */
  nodes: NodeId[];
  /** The dangles of the segments that were met, which may be further off. */
  tips: NodeId[];
  /** Whether some segment may run beside the end's own line. A stub in a crowd is beside everything, which says nothing. */
  hasParallel: boolean;
}

type SegmentTest = (edge: Edge, index: number, a: Position, b: Position) => boolean;

/** In tolerances: a dead end up to this long says little about where it is going. */
export const STUB = 2;
const CROWD = 200;
/** In tolerances: how far around an end its gap, and all that is near the gap's other ends, can be. */
const RADIUS = 2.1;

/** In tolerances: the ends of a junction that has come apart often pass each other by less than this. */
const LEAST_OVERLAP = 0.7;

/** Whether a segment is one of those that start within `distance` along a tail. */
function isOnTail({ space }: Workspace, tail: End[], distance: number, edge: Edge, index: number): boolean {
  let walked = 0;
  for (const { edge: own, atStart } of tail) {
    const line = own.coordinates;
    for (let n = 0; n < line.length - 1 && walked <= distance; n++) {
      const segment = atStart ? n : line.length - 2 - n;
      if (own === edge && segment === index) return true;
      walked += space.distance(line[segment], line[segment + 1]);
    }
  }
  return false;
}

function parallelTest(workspace: Workspace, end: End, tolerance: number): SegmentTest {
  const { space } = workspace;
  const behind = pointBehind(space, end, tolerance / 2);
  return (edge, index, a, b) => {
    const cosine = cosineBetween(space, end.at, behind, a, b);
    if (!(Math.abs(cosine) > SHALLOW)) return false;
    const rear = cosine > 0 ? b : a;
    const overlap = cosineAt(space, end.at, behind, rear) * space.distance(end.at, rear);
    if (!(overlap > 0)) return false;
    const distance = (RADIUS + 1) * tolerance;
    const tail = tailOf(workspace, end, distance);
    const length = lengthOfTail(tail);
    return (
      overlap > LEAST_OVERLAP * Math.min(tolerance, length / 2) && !isOnTail(workspace, tail, distance, edge, index)
    );
  };
}

export function surroundingsOf(workspace: Workspace, end: End, tolerance: number): Surroundings {
  const { space, levels } = workspace;
  const reach = inclusive(space, tolerance, end.at);
  const runsBeside = parallelTest(workspace, end, tolerance);
  const found: Surroundings = { holds: 'nodes', nodes: [], tips: [], hasParallel: false };
  let count = 0;
  const meet = (edge: Edge, index: number, a: Position, b: Position): boolean => {
    const isFirst = index === 0;
    const isLast = index === edge.coordinates.length - 2;
    if (isFirst && workspace.degree(edge.source) === 1) found.tips.push(edge.source);
    if (isLast && workspace.degree(edge.target) === 1) found.tips.push(edge.target);
    const startsHere = isFirst && space.distance(end.at, a) <= reach;
    const endsHere = isLast && space.distance(end.at, b) <= reach;
    if (startsHere) found.nodes.push(edge.source);
    if (endsHere) found.nodes.push(edge.target);
    const isLongArm = startsHere !== endsHere && space.distance(end.at, startsHere ? b : a) > (RADIUS + 1) * reach;
    if (!isLongArm || levels.stacksNodes || edge.attributes.level !== end.edge.attributes.level) found.holds = 'lines';
    if (edge !== end.edge || !(end.atStart ? startsHere : endsHere))
      found.hasParallel ||= runsBeside(edge, index, a, b);
    return ++count === CROWD;
  };
  if (workspace.segments.around(end.at, end.at, RADIUS * reach, meet))
    return { ...found, holds: 'crowd', hasParallel: !rootOfStub(workspace, end, STUB * tolerance) };
  return count <= 1 ? { ...found, holds: 'nothing' } : found;
}
