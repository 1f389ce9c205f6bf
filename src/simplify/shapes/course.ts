// A course is a line that can be asked for its places by their stations: their distances along it from its start.

import type { Position } from 'geojson';
import { comparePositions } from '../../geometry/positions.js';
import { crossingPoint, straddles } from '../../geometry/segments.js';
import { clamp, dot, partWay, type Ruler, type Vector } from './ruler.js';

/** Stations this near to each other are one place. */
export const HAIR = 1e-3;

/** The last index whose value is at most `value`, in a rising list, but never the list's last. */
export function indexBefore(values: number[], value: number): number {
  let low = 0;
  for (let high = values.length - 1; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** Reads the value that goes with `key` off a table whose keys rise. Beyond the table it is the first or the last. */
export function readOff(keys: number[], values: number[], key: number): number {
  if (keys.length === 1) return values[0];
  const i = indexBefore(keys, key);
  return values[i] + (values[i + 1] - values[i]) * clamp((key - keys[i]) / (keys[i + 1] - keys[i]) || 0, 0, 1);
}

/** Stations from `from` to `to`, both included, at even steps of at most `step`. */
export function evenStations(from: number, to: number, step: number): number[] {
  const count = Math.max(1, Math.ceil((to - from) / step - HAIR));
  const stations: number[] = [];
  for (let n = 0; n < count; n++) stations.push(from + ((to - from) * n) / count);
  stations.push(to);
  return stations;
}

function unrolled(ruler: Ruler, points: Position[]): Position[] {
  let previous = points[0];
  return points.map((point) => {
    previous = ruler.beside(point, previous);
    return previous;
  });
}

export class Course {
  readonly ruler: Ruler;
  /** They run on past the globe's seam, and never jump. */
  readonly points: Position[];
  readonly stations: number[];
  readonly length: number;

  constructor(ruler: Ruler, points: Position[]) {
    this.ruler = ruler;
    const jumps = (point: Position, i: number): boolean => i > 0 && ruler.beside(point, points[i - 1]) !== point;
    this.points = ruler.space.period && points.some(jumps) ? unrolled(ruler, points) : points;
    let length = 0;
    this.stations = points.map((point, i) => {
      if (i > 0) length += ruler.distance(points[i - 1], point);
      return length;
    });
    this.length = length;
  }

  get start(): Position {
    return this.points[0];
  }

  get end(): Position {
    return this.points[this.points.length - 1];
  }

  at(station: number): Position {
    if (station <= 0) return this.start;
    if (station >= this.length) return this.end;
    const { points, stations } = this;
    const i = indexBefore(stations, station);
    return partWay(points[i], points[i + 1], (station - stations[i]) / (stations[i + 1] - stations[i]));
  }

  heading(from: number, to: number): Vector {
    return this.ruler.heading(this.at(from), this.at(to));
  }

  /** With `to` before `from`, it runs backwards. */
  slice(from: number, to: number): Position[] {
    if (to < from) return this.slice(to, from).reverse();
    const { points, stations } = this;
    const slice = [this.at(from)];
    for (let i = indexBefore(stations, from + HAIR) + 1; i < points.length && stations[i] < to - HAIR; i++)
      slice.push(points[i]);
    slice.push(this.at(to));
    return slice;
  }

  /** The station of the place that is nearest to `at`. */
  nearest(at: Position): number {
    const { points, stations, ruler } = this;
    let [best, least] = [0, Infinity];
    for (let i = 1; i < points.length; i++) {
      const along = ruler.offset(points[i - 1], points[i]);
      const toward = ruler.offset(points[i - 1], at);
      const t = clamp(dot(along, toward) / dot(along, along) || 0, 0, 1);
      const square = (toward[0] - t * along[0]) ** 2 + (toward[1] - t * along[1]) ** 2;
      if (square < least) [best, least] = [stations[i - 1] + t * (stations[i] - stations[i - 1]), square];
    }
    return best;
  }

  /** The stations, on this course and the other, of the first place at which this passes through the other. */
  crossing(other: Course): [own: number, others: number] | undefined {
    const { points, stations, ruler } = this;
    for (let i = 1; i < points.length; i++) {
      const [p, q] = [points[i - 1], points[i]];
      for (let j = 1; j < other.points.length; j++) {
        if (Math.max(p[1], q[1]) < Math.min(other.points[j - 1][1], other.points[j][1])) continue;
        if (Math.min(p[1], q[1]) > Math.max(other.points[j - 1][1], other.points[j][1])) continue;
        const a = ruler.beside(other.points[j - 1], p);
        const b = ruler.beside(other.points[j], a);
        if (!straddles(p, q, a, b) || !straddles(a, b, p, q)) continue;
        const at = crossingPoint(p, q, a, b);
        return [stations[i - 1] + ruler.distance(p, at), other.stations[j - 1] + ruler.distance(a, at)];
      }
    }
    return undefined;
  }
}

/** An order that owes nothing to the order of the features. */
export function compareLines(a: Position[], b: Position[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = comparePositions(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
