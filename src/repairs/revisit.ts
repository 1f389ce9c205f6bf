// After its first pass, a step of `repair` looks only near the segments that edits have drawn since its last one.

import type { Position } from 'geojson';
import { PointTable } from '../geometry/point-table.js';
import { inclusive } from '../geometry/positions.js';
import { touches } from '../geometry/segments.js';
import type { Edge, NodeId } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';
import { mayTouch, touchingVertices } from './touching.js';

/** Past this many segments met, a pass over the whole network is cheaper. */
function budgetOf(workspace: Workspace): number {
  return 1000 + 8 * workspace.edges.length;
}

/** The vertices on the redrawn segments that may be at a junction. */
export function verticesOnRedrawn(workspace: Workspace, mark: number): Position[] {
  const { redrawn, segments } = workspace;
  const seen = new PointTable();
  const sites: Position[] = [];
  let budget = budgetOf(workspace);
  let next = mark;
  let slack = 0;
  const consider = (edge: Edge, index: number, at: Position): void => {
    if (!touches(redrawn[next].from, redrawn[next].to, at, slack) || seen.size !== seen.add(at[0], at[1])) return;
    if (mayTouch(workspace, edge, index)) sites.push(at);
  };
  const visit = (edge: Edge, index: number, a: Position, b: Position): boolean => {
    consider(edge, index, a);
    consider(edge, index + 1, b);
    return budget-- === 0;
  };
  for (; next < redrawn.length; next++) {
    const { from, to } = redrawn[next];
    slack = Math.max(workspace.rounding(from), workspace.rounding(to));
    if (segments.along(from, to, slack, visit)) return touchingVertices(workspace);
  }
  return sites;
}

/** Adds the dangles that may be within the tolerance of a redrawn segment. Gives up, with false, where they are many. */
export function addDanglesNearRedrawn(
  workspace: Workspace,
  mark: number,
  tolerance: number,
  nodes: Set<NodeId>,
): boolean {
  const { redrawn, segments, space } = workspace;
  let budget = budgetOf(workspace);
  const visit = (edge: Edge, index: number): boolean => {
    if (index === 0 && workspace.degree(edge.source) === 1) nodes.add(edge.source);
    if (index === edge.coordinates.length - 2 && workspace.degree(edge.target) === 1) nodes.add(edge.target);
    return budget-- === 0;
  };
  for (let next = mark; next < redrawn.length; next++) {
    const { from, to } = redrawn[next];
    if (segments.around(from, to, inclusive(space, tolerance, from), visit)) return false;
  }
  return true;
}
