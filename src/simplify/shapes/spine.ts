// The spine of a loop runs up its middle from where it starts. The loop's inside is cut into triangles, which form a
// tree, and the spine passes through the middles of the sides that they share.
//
//            ______________
//           /  |\  |\  |\  \
//     ---- a . | . | . | . b )
//           \__|__\|__\|__\/

import Delaunator from 'delaunator';
import type { Position } from 'geojson';
import { DRAWING } from '../limits.js';
import { type Course, evenStations } from './course.js';
import { encloses, shapeOf } from './rings.js';
import { sizeOf, type Vector } from './ruler.js';
import { smoothed, thinned } from './smoothing.js';

const nextSide = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);
const middle = (a: Vector, b: Vector): Vector => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
const apart = (a: Vector, b: Vector): number => sizeOf([a[0] - b[0], a[1] - b[1]]);

/** From the first of the points to the far end of the ring that they form. */
function longestPath(points: Vector[]): Vector[] {
  const ring = [...points, points[0]];
  const { triangles, halfedges } = Delaunator.from(points);
  const middleOf = (side: number): Vector => middle(points[triangles[side]], points[triangles[nextSide(side)]]);
  const isInside = (side: number): boolean =>
    encloses(ring, middle(middleOf(side), points[triangles[nextSide(nextSide(side))]]));
  type Step = { side: number; at: Vector; length: number; before?: Step };
  const first = triangles.findIndex((point, side) => point === 0 && isInside(side));
  const steps: Step[] = first < 0 ? [] : [{ side: first, at: points[0], length: 0 }];
  const seen = new Set([Math.floor(first / 3)]);
  let last: Step | undefined = steps[0];
  for (const step of steps) {
    if (step.length > (last as Step).length) last = step;
    for (const own of [step.side, nextSide(step.side), nextSide(nextSide(step.side))]) {
      const side = halfedges[own];
      if (side < 0 || seen.has(Math.floor(side / 3)) || !isInside(side)) continue;
      seen.add(Math.floor(side / 3));
      const at = middleOf(side);
      steps.push({ side, at, length: step.length + apart(step.at, at), before: step });
    }
  }
  const path: Vector[] = [];
  for (; last; last = last.before) path.push(last.at);
  return path.reverse();
}

export function spineOf(loop: Course): Position[] {
  const { ruler, start } = loop;
  const { width, diameter, centre } = shapeOf(ruler, loop.points);
  if (diameter < 2.5 * width) return [start, centre];
  const stations = evenStations(0, loop.length, DRAWING.step).slice(0, -1);
  const path = longestPath(stations.map((station) => ruler.offset(start, loop.at(station))));
  // The longest path ends in a corner, so it is cut back to the middle of the far end.
  const tip = path[path.length - 1];
  const trunk = path.slice(0, 1 + path.findLastIndex((point) => apart(point, tip) >= 0.8 * width));
  if (trunk.length < 2) return [start, centre];
  const reach = Math.max(1, width / DRAWING.step);
  const points = trunk.map((point) => ruler.moved(start, point));
  return thinned(
    ruler,
    smoothed(points, () => reach),
  );
}
