import type { Position } from 'geojson';
import { plan } from '../../geometry/positions.js';
import { DRAWING } from '../limits.js';
import { angleBetween, clamp, type Ruler, type Vector } from './ruler.js';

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

/** Evenly spaced points, of which the first `count` are put in line if they only swerve onto a straight stretch. */
export function unhooked(ruler: Ruler, points: Position[], count: number): Position[] {
  if (count < 4 || points.length <= 2 * count) return points;
  const heading = (from: number, to: number): Vector =>
    ruler.heading(points[Math.round(from * count)], points[Math.round(to * count)]);
  const onward = heading(0.5, 1);
  const isHook = angleBetween(heading(0, 0.25), onward) > DRAWING.bend;
  if (!isHook || angleBetween(onward, heading(1, 1.5)) > DRAWING.bend / 3) return points;
  return points.map((point, i) =>
    i < count ? point.toSpliced(0, 2, ...plan(ruler.between(points[0], points[count], i / count))) : point,
  );
}

/** The indices of the points that shape a line, in plan or in height, by Douglas and Peucker's rule. */
export function shapingIndices(ruler: Ruler, points: Position[], precision: number): number[] {
  const indices = [0];
  const ends = [points.length - 1];
  while (ends.length > 0) {
    const first = indices[indices.length - 1];
    const last = ends[ends.length - 1];
    const a = points[first];
    const b = points[last];
    const scale = ruler.scale(a[1]);
    const east = ruler.space.scaleX(a[1]) * scale;
    const north = ruler.space.scaleY * scale;
    const alongX = (ruler.space.besideX(b[0], a[0]) - a[0]) * east;
    const alongY = (b[1] - a[1]) * north;
    let furthest = -1;
    let most = precision ** 2;
    for (let i = first + 1; i < last; i++) {
      const x = (ruler.space.besideX(points[i][0], a[0]) - a[0]) * east;
      const y = (points[i][1] - a[1]) * north;
      const t = clamp((x * alongX + y * alongY) / (alongX ** 2 + alongY ** 2) || 0, 0, 1);
      const rise = a.length > 2 ? points[i][2] - a[2] - t * (b[2] - a[2]) || 0 : 0;
      // Rounded, so that rounding does not choose among points that are equally far.
      const square = Math.fround((x - t * alongX) ** 2 + (y - t * alongY) ** 2 + rise ** 2);
      if (square <= most) continue;
      furthest = i;
      most = square;
    }
    if (furthest >= 0) ends.push(furthest);
    else indices.push(ends.pop() as number);
  }
  return indices;
}

export function thinned(ruler: Ruler, points: Position[], precision = DRAWING.precision): Position[] {
  return shapingIndices(ruler, points, precision).map((index) => points[index]);
}
