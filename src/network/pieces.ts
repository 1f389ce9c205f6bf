import type { Position } from 'geojson';
import { lengthOf, samePlace } from '../geometry/positions.js';
import type { Space } from '../geometry/space.js';
import { type OldEnds, splitProperties } from '../properties/split.js';
import { redrawnAttributes } from './merge.js';
import { semanticsOf } from './space-of.js';
import type { Edge, EdgeAttributes } from './types.js';
import type { Workspace } from './workspace.js';

/** An end that stays a node, while a new piece runs on from it, keeps its name and its level. */
function oldEndsAmong(space: Space, { coordinates }: Edge, courses: Position[][]): OldEnds {
  const bounds = [...courses.map((course) => course[0]), courses[courses.length - 1].at(-1) as Position];
  const first = Math.max(
    0,
    bounds.slice(0, -1).findIndex((at) => samePlace(space, at, coordinates[0])),
  );
  const last = bounds.findLastIndex((at) => samePlace(space, at, coordinates[coordinates.length - 1]));
  return [first, last > first ? last : courses.length];
}

/** The attributes of the pieces that an edge is redrawn as, in order from its source. There may be just one. */
export function piecesOf({ space, network }: Workspace, edge: Edge, courses: Position[][]): EdgeAttributes[] {
  const pieces = courses.map((course) => redrawnAttributes(edge.attributes, course, lengthOf(space, course)));
  const semantics = semanticsOf(network);
  if (!semantics.divides) return pieces;
  const [first, last] = oldEndsAmong(space, edge, courses);
  const { reversed } = edge.attributes;
  const asDrawn = reversed ? pieces.toReversed() : pieces;
  const old: OldEnds = reversed ? [pieces.length - last, pieces.length - first] : [first, last];
  const lengths = asDrawn.map(({ length }) => length);
  splitProperties(semantics, edge.attributes, lengths, old).forEach((properties, n) => {
    asDrawn[n].properties = properties;
  });
  return pieces;
}
