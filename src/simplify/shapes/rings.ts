// Rings are closed: the last position repeats the first.

import type { Position } from 'geojson';
import { cross, type Ruler, type Vector } from './ruler.js';

export interface RingShape {
  area: number;
  perimeter: number;
  /** The distance between its two furthest points, or nearly. */
  diameter: number;
  /** That of a strip with its area: a straight one as long as its diameter, or a bent one with its perimeter. */
  width: number;
  /** Its area over that of a circle with its perimeter. */
  roundness: number;
  centre: Position;
}

function furthestFrom(points: Vector[], from: Vector): [Vector, number] {
  let [furthest, most] = [from, 0];
  for (const point of points) {
    const square = (point[0] - from[0]) ** 2 + (point[1] - from[1]) ** 2;
    if (square > most) [furthest, most] = [point, square];
  }
  return [furthest, Math.sqrt(most)];
}

export function shapeOf(ruler: Ruler, ring: Position[]): RingShape {
  const points = ring.map((point) => ruler.offset(ring[0], point));
  const moment: Vector = [0, 0];
  let [twice, perimeter] = [0, 0];
  for (let i = 1; i < points.length; i++) {
    const a = points[i - 1];
    const b = points[i];
    const part = cross(a, b);
    twice += part;
    moment[0] += (a[0] + b[0]) * part;
    moment[1] += (a[1] + b[1]) * part;
    perimeter += Math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);
  }
  const area = Math.abs(twice) / 2;
  const [, diameter] = furthestFrom(points, furthestFrom(points, points[0])[0]);
  const bentWidth = perimeter / 4 - Math.sqrt(Math.max(0, perimeter ** 2 / 16 - area));
  return {
    area,
    perimeter,
    diameter,
    width: Math.min(area / diameter, bentWidth),
    roundness: (4 * Math.PI * area) / perimeter ** 2,
    centre: ruler.moved(ring[0], moment, twice && 1 / (3 * twice)),
  };
}

/** Both are on one side of the globe's seam. */
export function encloses(ring: Position[], [x, y]: Position): boolean {
  let inside = false;
  for (let i = 1; i < ring.length; i++) {
    const a = ring[i - 1];
    const b = ring[i];
    if (a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}
