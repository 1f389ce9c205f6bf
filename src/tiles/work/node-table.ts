import { PointTable } from '../../geometry/point-table.js';
import type { Space } from '../../geometry/space.js';

/** Numbers nodes 0, 1, 2, ... by what every tile knows of them: their place, and their `storey` where nodes share one. */
export class NodeTable {
  private readonly space: Space;
  private readonly places = new PointTable();
  private readonly nodes = new PointTable();

  constructor(space: Space) {
    this.space = space;
  }

  get size(): number {
    return this.nodes.size;
  }

  add(x: number, y: number, storey: number): number {
    return this.nodes.add(this.places.add(this.space.canonicalX(x), y), storey);
  }

  has(x: number, y: number, storey: number): boolean {
    const place = this.places.find(this.space.canonicalX(x), y);
    return place >= 0 && this.nodes.find(place, storey) >= 0;
  }
}
