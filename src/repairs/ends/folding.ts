import type { Position } from 'geojson';
import { cosineAt, cosineBetween, inclusive } from '../../geometry/positions.js';
import type { Space } from '../../geometry/space.js';
import { inFrom } from '../../network/locations.js';
import type { End, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { pointBehind } from './rays.js';

/** The cosine of 30 degrees. Lines at a smaller angle run the same way, and a sharper corner has turned back. */
export const SHALLOW = Math.sqrt(3) / 2;
/** Cosines and shares of a length this small are zero, so that rounding does not decide at a right angle. */
const NEGLIGIBLE = 1e-4;
/** A move by less than this share of the last segment turns it too little to make a fold. */
const SLIGHT = 0.13;

function vertexIn(space: Space, end: End, steps: number): Position | undefined {
  const line = end.edge.coordinates;
  const index = inFrom(space, end, steps);
  return index >= 0 && index < line.length ? line[index] : undefined;
}

/**
 * Whether moving an end would collapse its line or turn it back on itself.
 * `otherEnd` is where the line's other end will be, if that moves too.
 */
export function wouldFold(space: Space, end: End, to: Position, otherEnd?: Position): boolean {
  const line = end.edge.coordinates;
  const pivot = line[inFrom(space, end)];
  const before = vertexIn(space, end, 2);
  const room = space.distance(pivot, end.at);
  const shift = space.distance(end.at, to);
  const collapsesOn = (vertex: Position): boolean => space.distance(vertex, to) <= NEGLIGIBLE * room;
  if (!before) {
    const from = otherEnd ?? pivot;
    if (shift + space.distance(pivot, from) < SLIGHT * room) return false;
    const shifted = [pivot[0] + to[0] - space.besideX(from[0], to[0]), pivot[1] + to[1] - from[1]];
    return collapsesOn(from) || cosineAt(space, pivot, end.at, shifted) <= NEGLIGIBLE;
  }
  const previous = otherEnd && !vertexIn(space, end, 3) ? otherEnd : before;
  if (collapsesOn(pivot) || collapsesOn(previous)) return true;
  if (shift < SLIGHT * room) return false;
  const corner = cosineAt(space, pivot, previous, to);
  const sharper = corner > cosineAt(space, pivot, previous, end.at) + NEGLIGIBLE;
  if (cosineAt(space, pivot, end.at, to) > NEGLIGIBLE) return sharper && corner > SHALLOW;
  // The last segment turns round, which is right only where that straightens the line.
  return sharper || corner >= -NEGLIGIBLE;
}

/**
 * Whether the courses of two free ends are in line to within `maxAngle`: their headings, and also their offset to the
 * side, which is what tells parallel rows apart. A connected node is refused where one of its lines is the next row.
 */
export function suitsMaxAngle(
  workspace: Workspace,
  end: End,
  node: NodeId,
  maxAngle: number,
  tolerance: number,
): boolean {
  const { space } = workspace;
  const behind = pointBehind(space, end, tolerance);
  const cosineTo = (other: End): number =>
    cosineBetween(space, end.at, behind, other.at, pointBehind(space, other, tolerance));
  const other = workspace.freeEnd(node);
  if (!other) return maxAngle >= 180 || workspace.endsAt(node).every((arm) => cosineTo(arm) < SHALLOW);
  const angle = (Math.min(maxAngle, 180) * Math.PI) / 180;
  if (-cosineTo(other) < Math.cos(angle) - 1e-9) return false;
  const gap = space.distance(end.at, other.at);
  const offsetFrom = (own: End, to: End): number =>
    gap * Math.sqrt(Math.max(0, 1 - cosineAt(space, own.at, pointBehind(space, own, tolerance), to.at) ** 2));
  const most = inclusive(space, tolerance * Math.sin(Math.min(angle, Math.PI / 2)), end.at) + 1e-7 * gap;
  return offsetFrom(end, other) <= most && offsetFrom(other, end) <= most;
}
