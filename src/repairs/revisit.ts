// After its first pass, a step of `repair` looks only near the segments that edits have drawn since.

import type { Position } from 'geojson';
import { PointTable } from '../geometry/point-table.js';
import { inclusive } from '../geometry/positions.js';
import { overlaps, touches, within } from '../geometry/segments.js';
import type { Edge, NodeId } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';
import type { Sieve } from '../spatial/segment-index.js';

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
  let pad = 0;
  let innerAtTo = 0;
  let copies = 0;
  const addSite = (at: Position): void => {
    if (seen.size === seen.add(at[0], at[1])) found.sites.push(at);
  };
  // Where all is well, only ends lie at the new end `from`, and at `to` at most the line's own inner vertex.
  const meetVertex = (at: Position, isEnd: boolean): void => {
    if (within(at, from, 0) ? !isEnd : within(at, to, 0) ? !isEnd && ++innerAtTo > 2 : touches(from, to, at, slack)) {
      addSite(at);
    }
  };
  const isOwnPlace = (xy: Float64Array, vertex: number): boolean =>
    (xy[2 * vertex] === from[0] && xy[2 * vertex + 1] === from[1]) ||
    (xy[2 * vertex] === to[0] && xy[2 * vertex + 1] === to[1]);
  const turnsOnto = (far: Position): boolean => (within(far, from, 0) ? ++copies > 1 : overlaps(to, from, far, slack));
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
    return --budget <= 0;
  };
  // Most of what is met is a neighbour that ends at one of the two nodes and heads elsewhere.
  const isNeighbour: Sieve = ({ xy, starts, lineOf }, segment) => {
    const line = lineOf[segment];
    const startsHere = segment === starts[line] && isOwnPlace(xy, segment);
    if (!startsHere && !(segment === starts[line + 1] - 2 && isOwnPlace(xy, segment + 1))) return false;
    const far = startsHere ? segment + 1 : segment;
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const across = dx * (xy[2 * far + 1] - from[1]) - dy * (xy[2 * far] - from[0]);
    const near = startsHere ? segment : segment + 1;
    const ahead = dx * (xy[2 * far] - xy[2 * near]) + dy * (xy[2 * far + 1] - xy[2 * near + 1]);
    const outward = xy[2 * near] === from[0] && xy[2 * near + 1] === from[1] ? -ahead : ahead;
    const clear = (Math.abs(dx) + Math.abs(dy)) * pad;
    // A tiny new segment can lie along a long neighbour whose far end is well clear of it.
    const size = Math.abs(xy[2 * far] - xy[2 * near]) + Math.abs(xy[2 * far + 1] - xy[2 * near + 1]);
    return --budget > 0 && (Math.abs(across) > Math.max(clear, 2 * slack * size) || outward > clear);
  };
  for (let next = mark; next < redrawn.length; next++) {
    ({ from, to } = redrawn[next]);
    slack = Math.max(workspace.rounding(from), workspace.rounding(to));
    innerAtTo = 0;
    copies = 0;
    const reach = Math.max(inclusive(space, tolerance, from), slack * space.scaleY);
    pad = space.reachX(from[1], reach);
    if (workspace.segments.around(from, to, reach, visit, isNeighbour)) return undefined;
  }
  return found;
}
