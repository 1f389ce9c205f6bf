// Quick passes over the network that pick out the few places worth examining for a junction.

import type { Position } from 'geojson';
import { boxOf } from '../geometry/box.js';
import { PointTable } from '../geometry/point-table.js';
import { beside, comparePositions } from '../geometry/positions.js';
import { crossingPoint, overlaps, straddles, touches, within } from '../geometry/segments.js';
import { PointIndex } from '../network/point-index.js';
import type { Edge } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';

/** The vertices that lie on another line or on another stretch of their own, and those where a line turns back. */
export function touchingVertices(workspace: Workspace): Position[] {
  const { space, segments } = workspace;
  const edges = workspace.edgesSince(0);
  const nodesSeen = new PointTable(workspace.network.order);
  const sites: Position[] = [];
  let edge: Edge;
  let vertex = 0;
  let site: Position;
  let slack = 0;
  const isExactly = (at: Position): boolean => at[0] === site[0] && at[1] === site[1];
  const touchesEnd = (other: Edge, index: number, a: Position, b: Position): boolean =>
    !(index === 0 && isExactly(a)) &&
    !(index === other.coordinates.length - 2 && isExactly(b)) &&
    touches(a, b, site, slack);
  const touchesInner = (other: Edge, index: number, a: Position, b: Position): boolean =>
    !(other === edge && (index === vertex || index === vertex - 1)) && touches(a, b, site, slack);
  for (edge of edges) {
    const line = edge.coordinates;
    for (vertex = 0; vertex < line.length; vertex++) {
      site = line[vertex];
      const isInner = vertex > 0 && vertex < line.length - 1;
      const seen = nodesSeen.size;
      if (!isInner && nodesSeen.add(site[0], site[1]) < seen) continue;
      slack = workspace.rounding(site);
      const found =
        segments.search(boxOf(site, site, slack), isInner ? touchesInner : touchesEnd) ||
        (isInner &&
          overlaps(site, beside(space, line[vertex - 1], site), beside(space, line[vertex + 1], site), slack));
      if (found) sites.push(site);
    }
  }
  return sites;
}

/**
 * Visits the segments near those that edits have drawn since `mark`.
 * Gives up, with false, once a pass over the whole network would be cheaper.
 */
export function nearRedrawn(
  workspace: Workspace,
  mark: number,
  boxFor: (from: Position, to: Position) => ReturnType<typeof boxOf>,
  visit: (edge: Edge, a: Position, b: Position, from: Position, to: Position) => void,
): boolean {
  let budget = 1000 + 8 * workspace.edges.length;
  return workspace.redrawn.slice(mark).every(([from, end]) => {
    const to = beside(workspace.space, end, from);
    return !workspace.segments.search(boxFor(from, to), (edge, _index, a, b) => {
      visit(edge, a, b, from, to);
      return budget-- === 0;
    });
  });
}

/** The vertices on the segments that edits have drawn since `mark`. */
export function verticesOnRedrawn(workspace: Workspace, mark: number): Position[] {
  const sites: Position[] = [];
  const finished = nearRedrawn(
    workspace,
    mark,
    (from, to) => boxOf(from, to, workspace.rounding(from)),
    (_edge, a, b, from, to) => {
      if (touches(from, to, a, workspace.rounding(a))) sites.push(a);
      if (touches(from, to, b, workspace.rounding(b))) sites.push(b);
    },
  );
  return finished ? sites : touchingVertices(workspace);
}

/** Points that differ only by rounding, as where three lines cross, become the lowest of them. */
function distinctPoints(workspace: Workspace, points: Position[]): Position[] {
  const index = new PointIndex<Position>(workspace.space);
  index.add(points, (point) => point);
  return points.filter((point) => {
    const slack = workspace.rounding(point);
    const accepts = (other: Position): boolean => comparePositions(other, point) < 0 && within(other, point, slack);
    return index.nearest(point, { radius: 2 * slack * workspace.space.scaleY, count: 1, accepts }).length === 0;
  });
}

/** Where the given edges cross a line of their level, away from the vertices of both. */
export function crossingPoints(workspace: Workspace, edges: Edge[]): Position[] {
  const { space, segments } = workspace;
  const seen = new PointTable();
  const points: Position[] = [];
  for (const edge of edges) {
    const line = edge.coordinates;
    for (let i = 1; i < line.length; i++) {
      const p = line[i - 1];
      const q = beside(space, line[i], p);
      const slack = workspace.rounding(p);
      segments.search(boxOf(p, q, 0), (other, _index, a, b) => {
        if (other.attributes.level !== edge.attributes.level || !straddles(p, q, a, b) || !straddles(a, b, p, q))
          return;
        if (touches(p, q, a, slack) || touches(p, q, b, slack) || touches(a, b, p, slack) || touches(a, b, q, slack))
          return;
        // Each crossing is met from both of its segments, and must get the same bits from either.
        const [own, theirs] = [[p, q].sort(comparePositions), [a, b].sort(comparePositions)];
        const lower = (comparePositions(own[0], theirs[0]) || comparePositions(own[1], theirs[1])) < 0;
        const point = lower ? crossingPoint(p, q, a, b) : crossingPoint(a, b, p, q);
        if (seen.add(point[0], point[1]) === points.length) points.push(point);
      });
    }
  }
  return distinctPoints(workspace, points);
}
