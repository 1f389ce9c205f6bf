import Flatbush from 'flatbush';
import type { Position } from 'geojson';
import { type Outline, readOutlines } from '../../geojson/outlines.js';
import { emptyBox, extendBox } from '../../geometry/box.js';
import { intersects } from '../../geometry/segments.js';
import type { Network } from '../../network/types.js';
import { Course } from '../shapes/course.js';
import { encloses } from '../shapes/rings.js';
import type { Ruler } from '../shapes/ruler.js';

function meet(ring: Position[], line: Position[]): boolean {
  for (let i = 1; i < ring.length; i++)
    for (let j = 1; j < line.length; j++) if (intersects(ring[i - 1], ring[i], line[j - 1], line[j], 0)) return true;
  return encloses(ring, line[0]);
}

/** Buildings, or whatever else shows that a face is a real block. */
export class Exclusion {
  private readonly ruler: Ruler;
  private readonly outlines: Outline[];
  private readonly index: Flatbush | undefined;

  constructor(network: Network, ruler: Ruler, geojson: unknown) {
    this.ruler = ruler;
    this.outlines = geojson === undefined ? [] : readOutlines(network, 'exclude', geojson);
    if (this.outlines.length === 0) return;
    this.index = new Flatbush(this.outlines.length);
    for (const { coordinates } of this.outlines) this.index.add(...extendBox(emptyBox(), coordinates));
    this.index.finish();
  }

  touches(outline: Position[]): boolean {
    const { index, ruler } = this;
    if (!index) return false;
    const { points } = new Course(ruler, outline);
    const { period } = ruler.space;
    return (period ? [0, -period, period] : [0]).some((shift) => {
      const ring = shift === 0 ? points : points.map(([x, y]) => [x + shift, y]);
      // A ring lies in a polygon if it lies in an odd number of that polygon's rings.
      const around = new Set<number>();
      for (const id of index.search(...extendBox(emptyBox(), ring))) {
        const { coordinates, polygon } = this.outlines[id];
        if (meet(ring, coordinates)) return true;
        if (polygon !== undefined && encloses(coordinates, ring[0]) && !around.delete(polygon)) around.add(polygon);
      }
      return around.size > 0;
    });
  }
}
