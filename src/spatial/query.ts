import type { IntList } from '../support/int-list.js';

/** Everything within `padX` and `padY` of the segment a-b. With a at b it is a box. */
export class Query {
  ax = 0.5;
  ay = 0.5;
  bx = 0.5;
  by = 0.5;
  padX = 0.5;
  padY = 0.5;
  /** Segments that end at a or b, and at once part from the query, may be left out. */
  skipsSpokes = false;

  // What `prepare` works out: the pads with a margin for rounding, and the box of it all.
  reachX = 0.5;
  reachY = 0.5;
  minX = 0.5;
  minY = 0.5;
  maxX = 0.5;
  maxY = 0.5;

  /** The tests round, and must err on the side of a result. `size` is that of an ordinary segment. */
  prepare(size: number): void {
    const { ax, ay, bx, by } = this;
    const margin = 2 ** -46 * (Math.abs(ax) + Math.abs(ay) + Math.abs(bx - ax) + Math.abs(by - ay) + size);
    this.reachX = this.padX + margin;
    this.reachY = this.padY + margin;
    this.minX = Math.min(ax, bx) - this.reachX;
    this.minY = Math.min(ay, by) - this.reachY;
    this.maxX = Math.max(ax, bx) + this.reachX;
    this.maxY = Math.max(ay, by) + this.reachY;
  }

  /** Adds those of the segments from `first` up to `end` that it meets. */
  collect(xy: Float64Array, first: number, end: number, found: IntList): void {
    const { ax, ay, bx, by, minX, minY, maxX, maxY, reachX, reachY } = this;
    for (let segment = first; segment < end; segment++) {
      const px = xy[2 * segment];
      const py = xy[2 * segment + 1];
      const qx = xy[2 * segment + 2];
      const qy = xy[2 * segment + 3];
      if ((px < minX && qx < minX) || (px > maxX && qx > maxX)) continue;
      if ((py < minY && qy < minY) || (py > maxY && qy > maxY)) continue;
      const sideOfA = (qx - px) * (ay - py) - (qy - py) * (ax - px);
      const sideOfB = (qx - px) * (by - py) - (qy - py) * (bx - px);
      const reach =
        Math.abs(qx - px) * reachY + Math.abs(qy - py) * reachX + 2 ** -48 * Math.abs((qx - px) * (qy - py));
      if (Math.min(sideOfA, sideOfB) <= reach && Math.max(sideOfA, sideOfB) >= -reach) found.push(segment);
    }
  }
}
