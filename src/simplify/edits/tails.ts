// When a line's end moves from a to j, the line keeps its course up to a pivot p and runs straight from there. The
// pivot is the nearest place at which that makes only a slight bend, so hooks and flares are cut off.
//
//                    ,a
//     -------p-----''   j

import type { Position } from 'geojson';
import { DRAWING } from '../limits.js';
import { type Course, HAIR } from '../shapes/course.js';
import { angleBetween } from '../shapes/ruler.js';

/** In lengths of the move. */
const FURTHEST_PIVOT = 4;
/** A slight move is spread over this length, where the line has no vertex before. */
const SHORTEST_TAIL = 20;

/** The pivot's station on a course whose start moves to `to`. It is within `room` of the start, but not at it. */
export function pivotOf(course: Course, to: Position, room: number): number {
  const { ruler, stations } = course;
  const move = ruler.distance(course.start, to);
  const furthest = Math.min(room, Math.max(SHORTEST_TAIL, FURTHEST_PIVOT * move));
  const candidates = stations.filter((station) => station > HAIR && station < furthest);
  candidates.push(furthest);
  let [best, least] = [furthest, Infinity];
  for (const station of candidates) {
    const onward =
      station < course.length ? course.heading(station, station + SHORTEST_TAIL / 2) : course.heading(0, station);
    const at = course.at(station);
    const bend = ruler.distance(to, at) < 1 ? Math.PI : angleBetween(ruler.heading(to, at), onward);
    if (bend <= DRAWING.bend) return station;
    if (bend < least) [best, least] = [station, bend];
  }
  return best;
}
