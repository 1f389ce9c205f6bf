// Finds the few points that are nearest to a place. Like the segment index it grows by whole trees.
// kdbush's own queries return all that is in range, which is the whole network when the tolerance is far too
// large, so this walks its sorted arrays, as geokdbush does, and stops at a count.

import type { Position } from 'geojson';
import KDBush from 'kdbush';
import { compareDistances, comparePositions } from '../geometry/positions.js';
import type { Space } from '../geometry/space.js';

export interface Neighbour<Item> {
  item: Item;
  at: Position;
  distance: number;
}

export interface PointQuery<Item> {
  radius: number;
  count: number;
  accepts(item: Item): boolean;
}

const LEAF_SIZE = 16;

export class PointIndex<Item> {
  private readonly space: Space;
  private readonly trees: { points: KDBush; items: Item[] }[] = [];

  constructor(space: Space) {
    this.space = space;
  }

  add(items: Item[], positionOf: (item: Item, index: number) => Position): void {
    if (items.length === 0) return;
    const points = new KDBush(items.length, LEAF_SIZE);
    for (let i = 0; i < items.length; i++) {
      const at = positionOf(items[i], i);
      points.add(at[0], at[1]);
    }
    this.trees.push({ points: points.finish(), items });
  }

  /** The accepted points within the radius, nearest first. */
  nearest(from: Position, query: PointQuery<Item>): Neighbour<Item>[] {
    const found: Neighbour<Item>[] = [];
    const { period } = this.space;
    for (const { points, items } of this.trees) {
      this.collect(points, items, from, 0, query, found);
      if (period === 0) continue;
      this.collect(points, items, from, period, query, found);
      this.collect(points, items, from, -period, query, found);
    }
    return found;
  }

  private collect(
    { ids, coords }: KDBush,
    items: Item[],
    from: Position,
    shift: number,
    { radius, count, accepts }: PointQuery<Item>,
    found: Neighbour<Item>[],
  ): void {
    const { space } = this;
    const centre = [from[0] + shift, from[1]];
    const reach = [0, 0];
    const narrow = (): void => {
      // The margin keeps points that tie with the last one in reach.
      const distance = (found.length < count ? radius : Math.min(radius, found[count - 1].distance)) * 1.000001;
      reach[0] = space.reachX(from[1], distance);
      reach[1] = distance / space.scaleY;
    };
    const consider = (i: number): void => {
      if (Math.abs(coords[2 * i] - centre[0]) > reach[0] || Math.abs(coords[2 * i + 1] - centre[1]) > reach[1]) return;
      const at = [coords[2 * i], coords[2 * i + 1]];
      const distance = space.distance(from, at);
      if (distance > radius || !accepts(items[ids[i]])) return;
      let place = found.length;
      for (; place > 0; place--) {
        const before = found[place - 1];
        if ((compareDistances(before.distance, distance) || comparePositions(before.at, at)) <= 0) break;
      }
      found.splice(place, 0, { item: items[ids[i]], at, distance });
      if (found.length > count) found.pop();
      if (found.length === count) narrow();
    };
    // The depth is the tree's, at most 30.
    const descend = (left: number, right: number, axis: number): void => {
      if (right - left <= LEAF_SIZE) {
        for (let i = left; i <= right; i++) consider(i);
        return;
      }
      const middle = (left + right) >> 1;
      const past = centre[axis] - coords[2 * middle + axis];
      if (past < 0) descend(left, middle - 1, 1 - axis);
      else descend(middle + 1, right, 1 - axis);
      if (Math.abs(past) > reach[axis]) return;
      consider(middle);
      if (past < 0) descend(middle + 1, right, 1 - axis);
      else descend(left, middle - 1, 1 - axis);
    };
    narrow();
    if (shift === 0 || (centre[0] + reach[0] >= -181 && centre[0] - reach[0] <= 361)) descend(0, ids.length - 1, 0);
  }
}
