// The tiles are rectangles that fill the plane and hold about equal numbers of lines. They are the leaves of a k-d
// tree, which is built from a sample, and numbered so that neighbours mostly have near numbers.

import type { Position } from 'geojson';
import type { Box } from '../../geometry/box.js';

/** A tile's number, or a cut at `at` on an axis. What lies on the cut belongs above it. */
export type Layout = number | { axis: 0 | 1; at: number; below: Layout; above: Layout };

/** Leaves out the outer tenths, so that a stray line does not decide. */
function spread(sorted: Float64Array): number {
  const tenth = Math.floor(sorted.length / 10);
  return sorted[sorted.length - 1 - tenth] - sorted[tenth] || Math.sign(sorted[sorted.length - 1] - sorted[0]) * 1e-300;
}

/** There are fewer tiles than `wanted` where many lines start at one point. */
export function layOut(sample: Position[], wanted: number): { layout: Layout; tiles: number } {
  let tiles = 0;
  const divide = (points: Position[], parts: number): Layout => {
    if (parts <= 1 || points.length < 2) return tiles++;
    const values = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]).sort());
    const axis = spread(values[0]) >= spread(values[1]) ? 0 : 1;
    const sorted = values[axis];
    const middle = sorted[Math.floor((sorted.length * (parts >> 1)) / parts)];
    const at = middle > sorted[0] ? middle : sorted.find((value) => value > middle);
    if (at === undefined) return tiles++;
    const below = points.filter((point) => point[axis] < at);
    const above = points.filter((point) => point[axis] >= at);
    const share = Math.min(Math.max(Math.round((parts * below.length) / points.length), 1), parts - 1);
    return { axis, at, below: divide(below, share), above: divide(above, parts - share) };
  };
  const layout = divide(sample, wanted);
  return { layout, tiles };
}

export function tileAt(layout: Layout, x: number, y: number): number {
  let part = layout;
  while (typeof part !== 'number') part = (part.axis === 0 ? x : y) < part.at ? part.below : part.above;
  return part;
}

export function tilesMeeting(layout: Layout, box: Box, tiles: number[] = []): number[] {
  if (typeof layout === 'number') tiles.push(layout);
  else {
    if (box[layout.axis] < layout.at) tilesMeeting(layout.below, box, tiles);
    if (box[layout.axis + 2] >= layout.at) tilesMeeting(layout.above, box, tiles);
  }
  return tiles;
}
