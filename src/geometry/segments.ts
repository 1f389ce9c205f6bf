// Tests on single segments. `t` is a fraction of the segment a-b: 0 at a, 1 at b. `slack` is in units of the
// coordinates. All positions of one call are on the same side of the globe's seam.

import type { Position } from 'geojson';
import { orient2d } from 'robust-predicates';
import { comparePositions } from './positions.js';
import type { Space } from './space.js';

/** Twice the signed area of a triangle, with an exact sign: positive where `p` is to the left of a-b. */
export function side(a: Position, b: Position, p: Position): number {
  return -orient2d(a[0], a[1], b[0], b[1], p[0], p[1]);
}

export function within(a: Position, b: Position, slack: number): boolean {
  return Math.abs(a[0] - b[0]) <= slack && Math.abs(a[1] - b[1]) <= slack;
}

/** Where `p` falls along the endless line a-b, with x weighed by `stretch`. */
export function fractionAlong(a: Position, b: Position, p: Position, stretch = 1): number {
  const dx = (b[0] - a[0]) * stretch;
  const dy = b[1] - a[1];
  return ((p[0] - a[0]) * stretch * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy) || 0;
}

/** Whether `p` is within `slack` of the endless line a-b. */
export function inLine(a: Position, b: Position, p: Position, slack: number): boolean {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  return Math.abs(dx * (p[1] - a[1]) - dy * (p[0] - a[0])) <= slack * Math.sqrt(dx * dx + dy * dy);
}

/** Whether `p` lies on the segment, ends included. */
export function touches(a: Position, b: Position, p: Position, slack: number): boolean {
  if (within(a, p, slack) || within(b, p, slack)) return true;
  if (!inLine(a, b, p, slack)) return false;
  const t = fractionAlong(a, b, p);
  return t > 0 && t < 1;
}

/** The point at `t`, in plan. Its bits do not depend on which way the segment was drawn. */
function pointAt(a: Position, b: Position, fraction: (from: Position, to: Position) => number): Position {
  const from = comparePositions(a, b) <= 0 ? a : b;
  const to = from === a ? b : a;
  const t = fraction(from, to);
  if (t <= 0) return [from[0], from[1]];
  if (t >= 1) return [to[0], to[1]];
  return [from[0] + (to[0] - from[0]) * t, from[1] + (to[1] - from[1]) * t];
}

export function closestPoint(space: Space, a: Position, b: Position, p: Position): Position {
  const stretch = space.scaleX(p[1]) / space.scaleY;
  return pointAt(a, b, (from, to) => fractionAlong(from, to, p, stretch));
}

/** Whether `a` and `b` are on opposite sides of the endless line p-q. */
export function straddles(p: Position, q: Position, a: Position, b: Position): boolean {
  return Math.sign(side(p, q, a)) * Math.sign(side(p, q, b)) < 0;
}

/** Where the segment a-b passes through the endless line p-q, which it must straddle. */
export function crossingPoint(p: Position, q: Position, a: Position, b: Position): Position {
  const first = comparePositions(p, q) <= 0 ? p : q;
  const second = first === p ? q : p;
  const point = pointAt(a, b, (from, to) => {
    const before = side(first, second, from);
    return before / (before - side(first, second, to));
  });
  // Along an axis the answer is known exactly.
  if (p[0] === q[0]) point[0] = p[0];
  if (p[1] === q[1]) point[1] = p[1];
  return point;
}

/** Whether two segments have any point in common. */
export function intersects(p: Position, q: Position, a: Position, b: Position, slack: number): boolean {
  if (straddles(p, q, a, b) && straddles(a, b, p, q)) return true;
  return touches(a, b, p, slack) || touches(a, b, q, slack) || touches(p, q, a, slack) || touches(p, q, b, slack);
}

/** Whether the segments from `corner` to `a` and to `b` set out along each other. */
export function overlaps(corner: Position, a: Position, b: Position, slack: number): boolean {
  return touches(corner, a, b, slack) || touches(corner, b, a, slack);
}
