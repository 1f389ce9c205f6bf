// A shortlist is a few places that are sure to include the nearest one to a position, and all that tie with it.
// The caller measures and chooses, so an index's own rounding and order never decide.

import type { Position } from 'geojson';
import { around } from 'geokdbush';
import KDBush from 'kdbush';
import type { Space } from '../geometry/space.js';

/** Gives indices into the list of places. */
export type Shortlist = (from: Position) => Iterable<number>;

const LEAF_SIZE = 16;

function treeOf(places: Position[], xOf: (x: number) => number): KDBush {
  const tree = new KDBush(places.length, LEAF_SIZE);
  for (const [x, y] of places) tree.add(xOf(x), y);
  return tree.finish();
}

export function shortlistOnSphere(space: Space, places: Position[]): Shortlist {
  // geokdbush takes its tree to span the longitudes -180 to 180.
  const tree = treeOf(places, space.canonicalX);
  return (from) => {
    for (let count = 2; ; count *= 4) {
      const found: number[] = around(tree, space.canonicalX(from[0]), from[1], count);
      if (found.length < count) return found;
      // geokdbush rounds differently: by nanometres close by, and by decimetres at the far side of the globe.
      const tie = space.distance(from, places[found[0]]) * (1 + 1e-7) + 1e-6;
      if (space.distance(from, places[found[count - 1]]) > tie) return found;
    }
  };
}

/** kdbush has no query for the nearest point, so this walks its sorted arrays, the nearer half first. */
export function shortlistInPlane(places: Position[]): Shortlist {
  const { ids, coords } = treeOf(places, (x) => x);
  const lowest = places.reduce((low, [x, y]) => [Math.min(low[0], x), Math.min(low[1], y)]);
  const highest = places.reduce((high, [x, y]) => [Math.max(high[0], x), Math.max(high[1], y)]);
  return (from) => {
    const found: number[] = [];
    let least = Infinity;
    const consider = (i: number): void => {
      const distance = Math.sqrt((coords[2 * i] - from[0]) ** 2 + (coords[2 * i + 1] - from[1]) ** 2);
      if (distance > least) return;
      least = distance;
      found.push(ids[i]);
    };
    // The gaps are those from the position to the box of the part. The depth is the tree's, at most 30.
    const descend = (left: number, right: number, axis: number, gapAlong: number, gapAcross: number): void => {
      if (Math.sqrt(gapAlong ** 2 + gapAcross ** 2) > least) return;
      if (right - left <= LEAF_SIZE) {
        for (let i = left; i <= right; i++) consider(i);
        return;
      }
      const middle = (left + right) >> 1;
      const past = from[axis] - coords[2 * middle + axis];
      if (past >= 0) descend(middle + 1, right, 1 - axis, gapAcross, gapAlong);
      descend(left, middle - 1, 1 - axis, gapAcross, past >= 0 ? past : gapAlong);
      if (past < 0) descend(middle + 1, right, 1 - axis, gapAcross, -past);
      consider(middle);
    };
    const [gapX, gapY] = [0, 1].map((axis) => Math.max(0, lowest[axis] - from[axis], from[axis] - highest[axis]));
    descend(0, ids.length - 1, 0, gapX, gapY);
    return found;
  };
}
