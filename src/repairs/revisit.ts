// After its first pass, a step of `repair` looks only near the segments that edits have drawn since.

import type { Position } from 'geojson';
import { PointTable } from '../geometry/point-table.js';
import { inclusive } from '../geometry/positions.js';
import { overlaps, touches, within } from '../geometry/segments.js';
import type { Edge, NodeId } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';

export interface Disturbance {
  /** The vertices that may now be at a junction without a node. */
  sites: Position[];
  /** The dangles that may now have a line within the tolerance. */
  dangles: NodeId[];
}

/** What the segments drawn since `mark` have come near. Undefined where a pass over the whole network is cheaper. */
export function disturbanceSince(workspace: Workspace, mark: number, tolerance: number): Disturbance | undefined {
  const { redrawn, space } = workspace;
  const found: Disturbance = { sites: [], dangles: [] };
  const seen = new PointTable();
  let budget = 1000 + 8 * workspace.edges.length;
  let from: Position = [];
  let to: Position = [];
  let slack = 0;
  let innerAtTo = 0;
  const addSite = (at: Position): void => {
    if (seen.size === seen.add(at[0], at[1])) found.sites.push(at);
  };
  // Where all is well, only ends lie at the new end `from`, and at `to` at most the line's own inner vertex.
  const meetVertex = (at: Position, isEnd: boolean): void => {
    if (within(at, from, 0) ? !isEnd : within(at, to, 0) ? !isEnd && ++innerAtTo > 2 : touches(from, to, at, slack)) {
      addSite(at);
    }
  };
  const turnsOnto = (far: Position): boolean => !within(far, from, 0) && overlaps(to, from, far, slack);
  const visit = (edge: Edge, index: number, a: Position, b: Position): boolean => {
    const isFirst = index === 0;
    const isLast = index === edge.coordinates.length - 2;
    if (isFirst && workspace.degree(edge.source) === 1) found.dangles.push(edge.source);
    if (isLast && workspace.degree(edge.target) === 1) found.dangles.push(edge.target);
    meetVertex(a, isFirst);
    meetVertex(b, isLast);
    if (!within(a, from, 0) && !within(b, from, 0) && touches(a, b, from, slack)) addSite(from);
    if (!within(a, to, 0) && !within(b, to, 0) && touches(a, b, to, slack)) addSite(to);
    // The line may now turn back on itself at `to`.
    if (within(a, to, 0) ? turnsOnto(b) : within(b, to, 0) && turnsOnto(a)) addSite(to);
    return budget-- === 0;
  };
  for (let next = mark; next < redrawn.length; next++) {
    ({ from, to } = redrawn[next]);
    slack = Math.max(workspace.rounding(from), workspace.rounding(to));
    innerAtTo = 0;
    const reach = Math.max(inclusive(space, tolerance, from), slack * space.scaleY);
    if (workspace.segments.around(from, to, reach, visit)) return undefined;
  }
  return found;
}
