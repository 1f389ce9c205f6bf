import type { Position } from 'geojson';
import type { Space } from './space.js';

export function samePlace(space: Space, a: Position, b: Position): boolean {
  return a[1] === b[1] && (a[0] === b[0] || space.canonicalX(a[0]) === space.canonicalX(b[0]));
}

/** Orders by x, then y. Ties are broken with it, so that the order of the features never decides. */
export function comparePositions(a: Position, b: Position): number {
  return a[0] - b[0] || a[1] - b[1];
}

/** Orders distances, taking those that differ only in their last bits as equal. */
export function compareDistances(a: number, b: number): number {
  return Math.fround(a) - Math.fround(b);
}

/** Tolerances are inclusive, also where the coordinates round: 2.1 - 2 is a little more than 0.1. */
export function inclusive(space: Space, tolerance: number, at: Position): number {
  const magnitude = Math.max(Math.abs(at[0]), Math.abs(at[1]));
  return tolerance && tolerance + 4 * Number.EPSILON * (magnitude * space.scaleY + tolerance);
}

export function plan(position: Position): Position {
  return [position[0], position[1]];
}

/** `position` as it is written on the same side of the globe's seam as `reference`. */
export function beside(space: Space, position: Position, reference: Position): Position {
  const x = space.besideX(position[0], reference[0]);
  return x === position[0] ? position : [x, position[1]];
}

/** A copy of `vertex` at the place of `to`. It keeps its own Z and M, and its side of the seam. */
export function relocate(space: Space, vertex: Position, to: Position): Position {
  const moved = vertex.slice();
  moved[0] = space.besideX(to[0], vertex[0]);
  moved[1] = to[1];
  return moved;
}

/** The position at the fraction `t` of a segment, with the Z and M that both ends have. */
export function interpolate(a: Position, b: Position, t: number): Position {
  return a.slice(0, b.length).map((value, axis) => value + (b[axis] - value) * t);
}

/** The distance at the scale that holds at `from`. Unlike the true one, it grows evenly along a segment. */
export function localDistance(space: Space, from: Position, to: Position): number {
  const dx = (space.besideX(to[0], from[0]) - from[0]) * space.scaleX(from[1]);
  const dy = (to[1] - from[1]) * space.scaleY;
  return Math.sqrt(dx * dx + dy * dy);
}

/** The cosine of the angle at `corner`: 1 where `a` and `b` lie in one direction, -1 where they are opposite. */
export function cosineAt(space: Space, corner: Position, a: Position, b: Position): number {
  const acrossA = space.besideX(a[0], corner[0]) - corner[0];
  const acrossB = space.besideX(b[0], corner[0]) - corner[0];
  const dot =
    acrossA * acrossB * space.scaleX(corner[1]) ** 2 + (a[1] - corner[1]) * (b[1] - corner[1]) * space.scaleY ** 2;
  return dot / (localDistance(space, corner, a) * localDistance(space, corner, b));
}

/** The cosine of the angle between the ways from `a` to `b` and from `p` to `q`, which lie near each other. */
export function cosineBetween(space: Space, a: Position, b: Position, p: Position, q: Position): number {
  const stretch = space.scaleX((a[1] + p[1]) / 2) / space.scaleY;
  const ux = (space.besideX(b[0], a[0]) - a[0]) * stretch;
  const uy = b[1] - a[1];
  const vx = (space.besideX(q[0], p[0]) - p[0]) * stretch;
  const vy = q[1] - p[1];
  return (ux * vx + uy * vy) / Math.sqrt((ux * ux + uy * uy) * (vx * vx + vy * vy));
}

/** The mean place. Positions on both sides of the seam meet on it, where both sides can write the place exactly. */
export function centroid(space: Space, positions: Position[]): Position {
  const sorted = positions.toSorted(comparePositions);
  const first = sorted[0];
  let dx = 0;
  let dy = 0;
  let seam: number | undefined;
  for (let i = 1; i < sorted.length; i++) {
    const x = sorted[i][0];
    const near = space.besideX(x, first[0]);
    if (near !== x) {
      const half = space.period / 2;
      const meridian = half * Math.round(first[0] / half);
      if ((near - meridian) * (first[0] - meridian) <= 0) seam = meridian + 0;
    }
    dx += near - first[0];
    dy += sorted[i][1] - first[1];
  }
  return [seam ?? first[0] + dx / sorted.length, first[1] + dy / sorted.length];
}

export function lengthOf(space: Space, line: Position[]): number {
  let length = 0;
  for (let i = 1; i < line.length; i++) length += space.distance(line[i - 1], line[i]);
  return length;
}

/** Whether a line leaves its starting place, seen from above. */
export function hasExtent(space: Space, line: Position[]): boolean {
  for (let i = 1; i < line.length; i++) if (!samePlace(space, line[0], line[i])) return true;
  return false;
}

/** The index of the next vertex from `index`, in the direction `step`, that is somewhere else; it may be past the end. */
export function nextDistinct(space: Space, line: Position[], index: number, step: 1 | -1): number {
  let next = index + step;
  while (next >= 0 && next < line.length && samePlace(space, line[index], line[next])) next += step;
  return next;
}
