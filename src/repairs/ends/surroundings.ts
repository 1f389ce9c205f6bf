// The first look at a free end, which spares most ends most of the work. It decides nothing.

import type { Position } from 'geojson';
import { cosineAt, cosineBetween, inclusive } from '../../geometry/positions.js';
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
  /** Whether some segment may run beside the end's own line. */
  hasParallel: boolean;
}

const CROWD = 200;
/** In tolerances: how far around an end its gap, and all that is near the gap's other ends, can be. */
const RADIUS = 2.1;

export function surroundingsOf(workspace: Workspace, end: End, tolerance: number): Surroundings {
  const { space, levels } = workspace;
  const reach = inclusive(space, tolerance, end.at);
  const behind = pointBehind(space, end, tolerance / 2);
  const found: Surroundings = { holds: 'nodes', nodes: [], hasParallel: false };
  let count = 0;
  const runsBeside = (a: Position, b: Position): boolean => {
    const cosine = cosineBetween(space, end.at, behind, a, b);
    return Math.abs(cosine) > SHALLOW && cosineAt(space, end.at, behind, cosine > 0 ? b : a) > 0;
  };
  const meet = (edge: Edge, index: number, a: Position, b: Position): boolean => {
    const startsHere = index === 0 && space.distance(end.at, a) <= reach;
    const endsHere = index === edge.coordinates.length - 2 && space.distance(end.at, b) <= reach;
    if (startsHere) found.nodes.push(edge.source);
    if (endsHere) found.nodes.push(edge.target);
    const isLongArm = startsHere !== endsHere && space.distance(end.at, startsHere ? b : a) > (RADIUS + 1) * reach;
    if (!isLongArm || levels.stacksNodes || edge.attributes.level !== end.edge.attributes.level) found.holds = 'lines';
    if (edge !== end.edge || !(end.atStart ? startsHere : endsHere)) found.hasParallel ||= runsBeside(a, b);
    return ++count === CROWD;
  };
  if (workspace.segments.around(end.at, end.at, RADIUS * reach, meet))
    return { ...found, holds: 'crowd', hasParallel: true };
  return count <= 1 ? { ...found, holds: 'nothing' } : found;
}
