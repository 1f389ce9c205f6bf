import type { Position } from 'geojson';
import { PointTable } from '../../geometry/point-table.js';
import { beside, comparePositions } from '../../geometry/positions.js';
import { crossingPoint, straddles, touches, within } from '../../geometry/segments.js';
import type { Edge } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { PointIndex } from '../../spatial/point-index.js';

/** Points that differ only by rounding, as where three lines cross, become the lowest of them. */
function distinctPoints(workspace: Workspace, points: Position[]): Position[] {
  const index = PointIndex.of(workspace.space, points);
  return points.filter((point) => {
    const slack = workspace.rounding(point);
    const accepts = (id: number): boolean =>
      comparePositions(points[id], point) < 0 && within(points[id], point, slack);
    return index.nearest(point, 2 * slack * workspace.space.scaleY, 1, accepts).length === 0;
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
      segments.across(p, q, 0, (other, _index, a, b) => {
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
