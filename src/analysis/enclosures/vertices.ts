// The vertices of the drawing that blocks are cut from. Points that differ only by rounding are welded into one
// vertex, so no two vertices are close enough for rounding to confuse them.

import type { Position } from 'geojson';
import { PointTable } from '../../geometry/point-table.js';
import { beside, comparePositions } from '../../geometry/positions.js';
import { within } from '../../geometry/segments.js';
import type { Space } from '../../geometry/space.js';
import type { Workspace } from '../../network/workspace.js';
import { PointIndex } from '../../spatial/point-index.js';

interface Point {
  at: Position;
  /** The vertex that the point became, or -1 while it waits. */
  vertex: number;
}

/** In slacks. With just one, two vertices could each lie on the segment to the other, and cutting would not end. */
const WELDING_REACH = 2;

export class Vertices {
  readonly space: Space;
  /** By vertex number, in plan, with the space's canonical x. */
  readonly positions: Position[] = [];
  private readonly workspace: Workspace;
  private readonly index: PointIndex;
  private points: Point[] = [];

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.space = workspace.space;
    this.index = new PointIndex(workspace.space);
  }

  /** How far off a segment a point can be from rounding alone. Any longitude may get written as one near 360. */
  slack(at: Position): number {
    return this.workspace.rounding(this.space.period ? [this.space.period, 0] : at);
  }

  /** The vertex of each position. Earlier vertices stay put, and new ones are numbered by place, not by order. */
  weld(positions: Position[]): number[] {
    const { space } = this;
    const table = new PointTable(positions.length);
    const distinct: Point[] = [];
    const points = positions.map((position) => {
      const x = space.canonicalX(position[0]);
      const id = table.add(x, position[1]);
      // Adding zero turns -0 into 0.
      if (id === distinct.length) distinct.push({ at: [x + 0, position[1] + 0], vertex: -1 });
      return distinct[id];
    });
    distinct.sort((a, b) => comparePositions(a.at, b.at));
    this.points = this.points.concat(distinct);
    this.index.add(distinct.length, (tree, id) => tree.add(this.points[id].at[0], this.points[id].at[1]));
    for (const point of distinct) point.vertex = this.vertexNear(point.at) ?? this.positions.push(point.at) - 1;
    return points.map(({ vertex }) => vertex);
  }

  private vertexNear(at: Position): number | undefined {
    const { space, positions, points } = this;
    const reach = WELDING_REACH * this.slack(at);
    const accepts = (id: number): boolean =>
      points[id].vertex >= 0 && within(beside(space, positions[points[id].vertex], at), at, reach);
    const [nearest] = this.index.nearest(at, 2 * reach * space.scaleY, 1, accepts);
    return nearest && points[nearest.id].vertex;
  }
}
