import type { Position } from 'geojson';
import { beside, nextDistinct, plan } from '../geometry/positions.js';
import { fractionAlong, straddles, within } from '../geometry/segments.js';
import type { Space } from '../geometry/space.js';

import type { End, LineLocation, NodeId } from './types.js';

/** The location of a point on the segment a-b. Within `slack` of a vertex it is that vertex, so no sliver is cut. */
export function locationOn<Line>(
  edge: Line,
  index: number,
  a: Position,
  b: Position,
  at: Position,
  slack: number,
): LineLocation<Line> {
  if (within(a, at, slack)) return { edge, index, t: 0, at: plan(a) };
  if (within(b, at, slack)) return { edge, index: index + 1, t: 0, at: plan(b) };
  return { edge, index, t: fractionAlong(a, b, at), at };
}

/** The node at a location, if the location is an end of its edge. */
export function nodeOf(space: Space, { edge, index, t }: LineLocation): NodeId | undefined {
  if (t !== 0) return undefined;
  if (nextDistinct(space, edge.coordinates, index, -1) < 0) return edge.source;
  return nextDistinct(space, edge.coordinates, index, 1) === edge.coordinates.length ? edge.target : undefined;
}

/** Whether the segment that a location is on crosses the way from `p` to `q`. */
export function liesBetween(space: Space, { edge, index, at }: LineLocation, p: Position, q: Position): boolean {
  const a = beside(space, edge.coordinates[index], p);
  const b = beside(space, edge.coordinates[index + 1] ?? at, p);
  const to = beside(space, q, p);
  return straddles(a, b, p, to) && straddles(p, to, a, b);
}

/** The index of the vertex that is `steps` distinct vertices in from an end. It is out of range past the other end. */
export function inFrom(space: Space, { edge, atStart }: End, steps = 1): number {
  const line = edge.coordinates;
  let index = atStart ? 0 : line.length - 1;
  for (let n = 0; n < steps && index >= 0 && index < line.length; n++)
    index = nextDistinct(space, line, index, atStart ? 1 : -1);
  return index;
}
