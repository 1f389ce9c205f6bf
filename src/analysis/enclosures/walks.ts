// Each segment of a drawing has two sides, numbered 2 * id (from its `from` vertex, looking left) and 2 * id + 1
// (back again). A walk follows sides, turning as far left as it can, until it is back. Cutting a walk wherever it
// revisits a vertex leaves simple rings:
//
//     d-------------c
//     |   g---f     |          The walk inside is a b c d a e g f e a.
//     |    \ /      |          It leaves the shell a b c d, the hole e g f,
//     |   _-e       |          and a e, which is there and back: no ring.
//     a--'----------b

import type { Position } from 'geojson';
import { beside } from '../../geometry/positions.js';
import { side } from '../../geometry/segments.js';
import type { Drawing } from './drawing.js';

export interface Walk {
  /** Lists of vertex numbers, without the first one repeated at the end. */
  rings: number[][];
  /** Its vertex with the least y. */
  bottom: Position;
}

export interface Walks {
  walks: Walk[];
  walkOfSide: Int32Array;
}

function startOf({ segments }: Drawing, sideId: number): number {
  return sideId & 1 ? segments[sideId >> 1].to : segments[sideId >> 1].from;
}

/** Orders sides that leave `centre` counter-clockwise, from just past south. */
function byBearing(drawing: Drawing, centre: Position): (first: number, second: number) => number {
  const { space, vertices } = drawing;
  const tipOf = (sideId: number): Position => beside(space, vertices.positions[startOf(drawing, sideId ^ 1)], centre);
  const half = (tip: Position): number => ((tip[0] - centre[0] || tip[1] - centre[1]) > 0 ? 0 : 1);
  return (first, second) => {
    const a = tipOf(first);
    const b = tipOf(second);
    return half(a) - half(b) || side(centre, b, a);
  };
}

/** For each side, the one that a walk takes next. */
function linkSides(drawing: Drawing): Int32Array {
  const { positions } = drawing.vertices;
  const next = new Int32Array(2 * drawing.segments.length);
  const leaving = positions.map((): number[] => []);
  for (let sideId = 0; sideId < next.length; sideId++) leaving[startOf(drawing, sideId)].push(sideId);
  for (const [vertex, sides] of leaving.entries()) {
    if (sides.length > 2) sides.sort(byBearing(drawing, positions[vertex]));
    for (let i = 0; i < sides.length; i++) next[sides[(i + 1) % sides.length] ^ 1] = sides[i];
  }
  return next;
}

export function traceWalks(drawing: Drawing): Walks {
  const { positions } = drawing.vertices;
  const next = linkSides(drawing);
  const walks: Walk[] = [];
  const walkOfSide = new Int32Array(next.length).fill(-1);
  const placeInPath = new Int32Array(positions.length).fill(-1);
  for (let first = 0; first < next.length; first++) {
    if (walkOfSide[first] >= 0) continue;
    const origin = startOf(drawing, first);
    const walk: Walk = { rings: [], bottom: positions[origin] };
    const path = [origin];
    placeInPath[origin] = 0;
    for (let sideId = first; walkOfSide[sideId] < 0; sideId = next[sideId]) {
      walkOfSide[sideId] = walks.length;
      const vertex = startOf(drawing, sideId ^ 1);
      if (positions[vertex][1] < walk.bottom[1]) walk.bottom = positions[vertex];
      if (placeInPath[vertex] < 0) {
        placeInPath[vertex] = path.push(vertex) - 1;
        continue;
      }
      const loop = path.splice(placeInPath[vertex] + 1);
      for (const passed of loop) placeInPath[passed] = -1;
      if (loop.push(vertex) > 2) walk.rings.push(loop);
    }
    placeInPath[origin] = -1;
    walks.push(walk);
  }
  return { walks, walkOfSide };
}
