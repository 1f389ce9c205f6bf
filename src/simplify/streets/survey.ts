// A survey finds the faces among some streets, as `enclosures` does, and tells the islands from the blocks. An island is
// a face that lies within a street: a median, the middle of a roundabout, the triangle beside a slip lane.
//
//         |         block         |
//     ----+-----------------------+----
//         |        island         |
//     ----+-----------------------+----
//         |         block         |

import type { Position } from 'geojson';
import { Drawing } from '../../analysis/enclosures/drawing.js';
import { type Face, findFaces } from '../../analysis/enclosures/faces.js';
import { comparePositions } from '../../geometry/positions.js';
import type { NodeId } from '../../network/types.js';
import { FACES, MAX_WIDTH } from '../limits.js';
import { shapeOf } from '../shapes/rings.js';
import { cross, dot, partWay, type Vector } from '../shapes/ruler.js';
import { shapingIndices } from '../shapes/smoothing.js';
import type { Exclusion } from './exclusion.js';
import { type Island, isRound, isWideMedian, ringOf } from './island.js';
import { smallBlocksAmong } from './small-blocks.js';
import type { Sketch, Street, StreetMap } from './street-map.js';
import { terracesAmong } from './terraces.js';

/** A street that a look to one side meets. */
export interface Sighting {
  street: Street;
  station: number;
  distance: number;
  /** The island that the look has just crossed, if it was one. */
  across: Island | undefined;
}

/** The corners of the blocks that earlier surveys found. One that sees only some of a quarter must know of the rest. */
export interface KnownBlocks {
  small: Set<NodeId>;
  terraces: Set<NodeId>;
}

/** Drawing costs by the vertex, and half of a city's vertices make no difference to its faces. */
function sketchOf(street: Street): Sketch {
  const { ruler, points, stations } = street.course;
  if (points.length === 2) return street.course;
  if (!street.sketch) {
    const indices = shapingIndices(ruler, points, FACES.precision);

    street.sketch = { points: indices.map((i) => points[i]), stations: indices.map((i) => stations[i]) };
  }
  return street.sketch;
}

/** The length of street that a stretch of one segment of its sketch stands for. */
function stretchOf(street: Street, index: number, length: number): number {
  const { points, stations } = sketchOf(street);
  return (
    (length * (stations[index + 1] - stations[index])) / street.course.ruler.distance(points[index], points[index + 1])
  );
}

export class Survey {
  /** From the smallest up. */
  readonly islands: Island[];
  /** The streets round each face that is an island, or that a change beside it could make one. */
  readonly watched: Street[][] = [];
  private readonly map: StreetMap;
  private readonly streets: Street[];
  private readonly drawing: Drawing;
  private readonly islandOfSide: (side: number) => Island | undefined;

  /** It adds to the blocks that are `known`. */
  constructor(map: StreetMap, streets: Street[], exclusion: Exclusion, known: KnownBlocks) {
    this.map = map;
    this.streets = streets;
    const lines = streets.map((street) => sketchOf(street).points);
    this.drawing = new Drawing(map.workspace, [], lines);
    const { faces, faceOfSide } = findFaces(this.drawing);
    const islands = new Map<Face | undefined, Island>();
    for (const face of faces) {
      const shape = shapeOf(map.ruler, face.shell);
      if (shape.width > FACES.widestMedian && !isRound(shape)) continue;
      const narrow = Math.fround(shape.width) <= MAX_WIDTH;
      islands.set(face, Object.assign(shape, { narrow, borders: new Map(), ring: undefined, hasNeighbour: false }));
    }
    this.islandOfSide = (side) => islands.get(faceOfSide(side));
    this.findBorders();
    const terraces = terracesAmong([...islands.values()], known.terraces);
    for (const [face, island] of islands) {
      const isIsland =
        (island.narrow || isWideMedian(island) || isRound(island)) && !exclusion.touches((face as Face).shell);
      if (isIsland || island.width <= FACES.watched) this.watched.push([...island.borders.keys()]);
      if (isIsland) island.ring = ringOf(island.borders);
      else islands.delete(face);
    }
    const blocks = smallBlocksAmong(map, [...islands.values()], known.small);
    for (const [face, island] of islands) if (blocks.has(island) || terraces.has(island)) islands.delete(face);
    this.islands = [...islands.values()].sort(
      (a, b) => Math.fround(a.area) - Math.fround(b.area) || comparePositions(a.centre, b.centre),
    );
  }

  /** What lies within `reach` to the left and to the right of a place on a street, nearest first. */
  lookAcross(own: Street, at: Position, [east, north]: Vector, reach: number): [left: Sighting[], right: Sighting[]] {
    const { ruler } = this.map;
    const left: Vector = [-north, east];
    const sides: [Sighting[], Sighting[]] = [[], []];
    const [from, to] = [ruler.moved(at, left, -reach), ruler.moved(at, left, reach)];
    this.drawing.index.along(from, to, 0, (segment, _index, a, b) => {
      const [toA, toB] = [ruler.offset(at, a), ruler.offset(at, b)];
      const [before, after] = [cross(left, toA), cross(left, toB)];
      if (before > 0 === after > 0) return;
      const t = before / (before - after);
      const distance = dot(left, toA) * (1 - t) + dot(left, toB) * t;
      const street = this.streets[segment.line];
      if (Math.abs(distance) > reach || Math.abs(distance) < (street === own ? 3 * FACES.precision : 0.01)) return;
      const { stations, points } = sketchOf(street);
      const station = stations[segment.index] + ruler.distance(points[segment.index], partWay(a, b, t));
      sides[distance > 0 ? 0 : 1].push({
        street,
        station,
        distance: Math.abs(distance),
        across: this.islandOfSide(2 * segment.id + (cross(toA, toB) > 0 ? 0 : 1)),
      });
    });
    for (const side of sides) side.sort((p, q) => p.distance - q.distance);
    return sides;
  }

  private findBorders(): void {
    for (const { id, line, index, coordinates } of this.drawing.segments) {
      const [left, right] = [this.islandOfSide(2 * id), this.islandOfSide(2 * id + 1)];
      if (left === right) continue;
      const street = this.streets[line];
      const length = stretchOf(street, index, this.map.ruler.distance(coordinates[0], coordinates[1]));
      for (const island of [left, right]) island?.borders.set(street, (island.borders.get(street) ?? 0) + length);
      if (left && right?.narrow) left.hasNeighbour = true;
      if (right && left?.narrow) right.hasNeighbour = true;
    }
  }
}
