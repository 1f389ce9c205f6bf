import type { Position } from 'geojson';
import { type Outline, readOutlines } from '../geojson/outlines.js';
import { emptyBox, extendBox } from '../geometry/box.js';
import { beside } from '../geometry/positions.js';
import { intersects, side } from '../geometry/segments.js';
import { inFrom } from '../network/locations.js';
import type { End } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';
import { SegmentIndex } from '../spatial/segment-index.js';

/** Lines that a repair may not cross, and polygons that it may not enter. */
export class Barrier {
  private readonly workspace: Workspace;
  private readonly outlines: SegmentIndex<Outline>;
  private widestPolygon = 0;

  static of(workspace: Workspace, geojson: unknown): Barrier | undefined {
    return geojson === undefined
      ? undefined
      : new Barrier(workspace, readOutlines(workspace.network, 'barrier', geojson));
  }

  private constructor(workspace: Workspace, outlines: Outline[]) {
    this.workspace = workspace;
    this.outlines = new SegmentIndex(workspace.space, outlines);
    for (const { coordinates, polygon } of outlines) {
      if (polygon === undefined) continue;
      const [minX, , maxX] = extendBox(emptyBox(), coordinates);
      this.widestPolygon = Math.max(this.widestPolygon, maxX - minX);
    }
  }

  blocks(from: Position, destination: Position): boolean {
    const to = beside(this.workspace.space, destination, from);
    const slack = this.workspace.rounding(from);
    const touched = this.outlines.along(from, to, slack, (_line, _index, a, b) => intersects(from, to, a, b, slack));
    return touched || this.covers(from);
  }

  /** A moved end swings its last segment too. `otherEnd` is where the line's other end will be, if that moves. */
  blocksMove(end: End, to: Position, otherEnd?: Position): boolean {
    const { space } = this.workspace;
    const line = end.edge.coordinates;
    const pivot = line[inFrom(space, end)];
    const newPivot = otherEnd && !line[inFrom(space, end, 2)] ? otherEnd : pivot;
    return this.blocks(end.at, to) || (this.blocks(to, newPivot) && !this.blocks(end.at, pivot));
  }

  /** A point is in a polygon whose rings pass it an odd number of times on its left, and again on its right. */
  private covers(point: Position): boolean {
    if (this.widestPolygon === 0) return false;
    const [x, y] = point;
    const odd = new Map<number, number>();
    const reach = Math.min(this.widestPolygon, this.workspace.space.period / 2 || Infinity);
    this.outlines.search([x - reach, y, x + reach, y], ({ polygon }, _index, a, b) => {
      if (polygon === undefined || a[1] > y === b[1] > y) return;
      const onRight = side(a, b, point) > 0 === b[1] > y;
      odd.set(polygon, (odd.get(polygon) ?? 0) ^ (onRight ? 1 : 2));
    });
    return [...odd.values()].includes(3);
  }
}
