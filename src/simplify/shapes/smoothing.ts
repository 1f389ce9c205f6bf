import type { Position } from 'geojson';
import { DRAWING } from '../limits.js';
import { clamp, dot, type Ruler } from './ruler.js';

/** Averages each of evenly spaced points with `reach` of its neighbours on either side, twice. The ends stay. */
export function smoothed(points: Position[], reach: (index: number) => number): Position[] {
  const averaged = (line: Position[]): Position[] =>
    line.map((point, i) => {
      const count = Math.min(Math.round(reach(i)), i, line.length - 1 - i);
      if (count === 0) return point;
      const mean = point.slice();
      for (let j = i - count; j <= i + count; j++) {
        mean[0] += (line[j][0] - point[0]) / (2 * count + 1);
        mean[1] += (line[j][1] - point[1]) / (2 * count + 1);
      }
      return mean;
    });
  return averaged(averaged(points));
}

/** Leaves out the points that hardly shape a line, in plan or in height, by Douglas and Peucker's rule. */
export function thinned(ruler: Ruler, points: Position[], precision = DRAWING.precision): Position[] {
  const stays = points.map((_point, i) => i === 0 || i === points.length - 1);
  const spans = [[0, points.length - 1]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span;
    const [a, b] = [points[first], points[last]];
    const along = ruler.offset(a, b);
    let [furthest, most] = [-1, precision ** 2];
    for (let i = first + 1; i < last; i++) {
      const toward = ruler.offset(a, points[i]);
      const t = clamp(dot(along, toward) / dot(along, along) || 0, 0, 1);
      const rise = a.length > 2 ? points[i][2] - a[2] - t * (b[2] - a[2]) || 0 : 0;
      // Rounded, so that rounding does not choose among points that are equally far.
      const square = Math.fround((toward[0] - t * along[0]) ** 2 + (toward[1] - t * along[1]) ** 2 + rise ** 2);
      if (square > most) [furthest, most] = [i, square];
    }
    if (furthest < 0) continue;
    stays[furthest] = true;
    spans.push([first, furthest], [furthest, last]);
  }
  return points.filter((_point, i) => stays[i]);
}
