import type { Position } from 'geojson';
import { lengthOf } from '../geometry/positions.js';
import { redrawnAttributes } from './merge.js';
import type { Edge, EdgeAttributes } from './types.js';
import type { Workspace } from './workspace.js';

/** The attributes of the pieces that an edge is redrawn as, in order from its source. There may be just one. */
export function piecesOf({ space }: Workspace, edge: Edge, courses: Position[][]): EdgeAttributes[] {
  return courses.map((course) => redrawnAttributes(edge.attributes, course, lengthOf(space, course)));
}
