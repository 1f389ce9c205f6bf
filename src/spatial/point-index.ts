// Finds the few points that are nearest to a place. Like the segment index it grows by whole trees.
// kdbush's own queries return all that is in range, which is the whole network when the tolerance is far too
// large, so this walks its sorted arrays, as geokdbush does, and stops at a count. kdbush does not document their
// order, so package.json pins its exact version; test/spatial compares the search with a plain scan.

import type { Position } from 'geojson';
import KDBush from 'kdbush';
import { compareDistances, comparePositions } from '../geometry/positions.js';
import type { Space } from '../geometry/space.js';

export interface Neighbour {
  /** Points are numbered from 0 as they are added. */
  id: number;
  at: Position;
  distance: number;
}

const LEAF_SIZE = 16;

export class PointIndex {
  size = 0;
  private readonly space: Space;
  private readonly trees: { points: KDBush; firstId: number }[] = [];

  // The search under way.
  private from: Position = [];
  private found: Neighbour[] = [];
  private count = 0;
  private radius = 0.5;
  private accepts: ((id: number) => boolean) | undefined;
  private readonly centre = new Float64Array(2);
  private readonly reach = new Float64Array(2);

  static of(space: Space, positions: Position[]): PointIndex {
    const index = new PointIndex(space);
    index.add(positions.length, (points, i) => points.add(positions[i][0], positions[i][1]));
    return index;
  }

  constructor(space: Space) {
    this.space = space;
  }

  add(count: number, addPoint: (points: KDBush, id: number) => void): void {
    if (count === 0) return;
    const points = new KDBush(count, LEAF_SIZE);
    for (let i = 0; i < count; i++) addPoint(points, this.size + i);
    this.trees.push({ points: points.finish(), firstId: this.size });
    this.size += count;
  }

  /** At most `count` accepted points within the radius, nearest first. */
  nearest(from: Position, radius: number, count: number, accepts?: (id: number) => boolean): Neighbour[] {
    const { period } = this.space;
    const { centre, reach, trees } = this;
    this.from = from;
    this.found = [];
    this.count = count;
    this.radius = radius;
    this.accepts = accepts;
    this.narrowTo(radius);
    for (let turn = 0; turn < (period ? 3 : 1); turn++) {
      centre[0] = from[0] + (turn === 2 ? -period : turn * period);
      centre[1] = from[1];
      if (turn > 0 && (centre[0] + reach[0] < -181 || centre[0] - reach[0] > 361)) continue;
      for (let n = 0; n < trees.length; n++)
        this.descend(trees[n].points, trees[n].firstId, 0, trees[n].points.ids.length - 1, 0);
    }
    return this.found;
  }

  /** The margin keeps points that tie with the last one in reach. */
  private narrowTo(distance: number): void {
    this.reach[0] = this.space.reachX(this.from[1], distance * 1.000001);
    this.reach[1] = (distance * 1.000001) / this.space.scaleY;
  }

  /** The depth is the tree's, at most 30. */
  private descend(points: KDBush, firstId: number, left: number, right: number, axis: number): void {
    const { centre, reach } = this;
    const { coords, ids } = points;
    let first = left;
    let last = right;
    let past = 0;
    if (right - left > LEAF_SIZE) {
      first = last = (left + right) >> 1;
      past = centre[axis] - coords[2 * first + axis];
      if (past < 0) this.descend(points, firstId, left, first - 1, 1 - axis);
      else this.descend(points, firstId, first + 1, right, 1 - axis);
      if (Math.abs(past) > reach[axis]) return;
    }
    for (let i = first; i <= last; i++) {
      if (Math.abs(coords[2 * i] - centre[0]) > reach[0] || Math.abs(coords[2 * i + 1] - centre[1]) > reach[1])
        continue;
      if (!this.accepts || this.accepts(firstId + ids[i]))
        this.consider(firstId + ids[i], [coords[2 * i], coords[2 * i + 1]]);
    }
    if (right - left <= LEAF_SIZE) return;
    if (past < 0) this.descend(points, firstId, first + 1, right, 1 - axis);
    else this.descend(points, firstId, left, first - 1, 1 - axis);
  }

  private consider(id: number, at: Position): void {
    const { found, count } = this;
    const distance = this.space.distance(this.from, at);
    if (distance > this.radius) return;
    let place = found.length;
    for (; place > 0; place--) {
      const before = found[place - 1];
      if ((compareDistances(before.distance, distance) || comparePositions(before.at, at)) <= 0) break;
      if (place < count) found[place] = before;
    }
    if (place < count) found[place] = { id, at, distance };
    // Where the last is at no distance at all, nothing can be nearer.
    if (found.length === count) this.narrowTo(found[count - 1].distance || -1);
  }
}
