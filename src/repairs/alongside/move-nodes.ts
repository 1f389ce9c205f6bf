// Moves whole nodes onto others, with all of their lines.

import type { Position } from 'geojson';
import { cosineAt, inclusive, nextDistinct, samePlace } from '../../geometry/positions.js';
import type { Space } from '../../geometry/space.js';
import { Edits } from '../../network/edits.js';
import { inFrom } from '../../network/locations.js';
import { dropSlivers } from '../../network/pieces.js';
import type { Edge, End, NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';

export function liesWithin(space: Space, { coordinates }: Edge, at: Position, tolerance: number): boolean {
  const reach = inclusive(space, tolerance, at);
  return coordinates.every((vertex) => space.distance(vertex, at) <= reach);
}

/**
 * How many inner vertices an end passes on its way, which would be left as a hook.
 *
 *     end---v---w--------      with the end moved to x, the line would run back to v before it sets out
 *              x
 */
function passedVertices(space: Space, end: End, to: Position, tolerance: number): number {
  const line = end.edge.coordinates;
  const step = end.atStart ? 1 : -1;
  const reach = inclusive(space, tolerance, to);
  let passed = 0;
  for (let index = inFrom(space, end); line[index]; ) {
    const next = nextDistinct(space, line, index, step);
    const vertex = line[index];
    if (!line[next] || space.distance(vertex, to) > reach) break;
    if (!samePlace(space, vertex, to) && cosineAt(space, vertex, to, line[next]) <= 1e-4) break;
    passed = end.atStart ? next - 1 : line.length - 2 - next;
    index = next;
  }
  return passed;
}

/** A line goes if both its ends arrive at one node, and none of it is further from there than the tolerance. */
export function moveNodes(workspace: Workspace, moves: Map<NodeId, NodeId>, tolerance: number): void {
  const { space } = workspace;
  const edits = new Edits(workspace);
  const edges = new Set([...moves.keys()].flatMap((node) => workspace.edgesAt(node)));
  const slivers: Edge[] = [];
  for (const edge of edges) {
    const [source, target] = [edge.source, edge.target].map((node) => moves.get(node) ?? node);
    if (source === target && liesWithin(space, edge, workspace.placeOf(source), tolerance * (1 + 1e-6))) {
      slivers.push(edge);
      continue;
    }
    for (const end of [endOf(edge, true), endOf(edge, false)]) {
      if (!moves.has(end.node)) continue;
      const to = workspace.placeOf(end.atStart ? source : target);
      edits.moveEnd(end, to, passedVertices(space, end, to, tolerance));
    }
  }
  dropSlivers(workspace, slivers);
  edits.apply();
}
