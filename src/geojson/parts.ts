import type { Geometry, LineString } from 'geojson';
import { hasExtent } from '../geometry/positions.js';
import type { Space } from '../geometry/space.js';
import { simpleGeometries } from './features.js';

export interface Parts {
  lines: LineString[];
  /** What is left of the geometry without those lines. */
  rest: Geometry[];
}

/** Takes a MultiLineString or a GeometryCollection apart. Its foreign members go with each of its lines. */
export function partsOf(space: Space, geometry: Geometry): Parts {
  const lines: LineString[] = [];
  const rest: Geometry[] = [];
  const { geometries: _, ...shared } = geometry as Geometry & { geometries?: unknown };
  for (const member of simpleGeometries(geometry)) {
    if (!member.coordinates?.length || (member.type !== 'LineString' && member.type !== 'MultiLineString')) {
      rest.push(member);
      continue;
    }
    for (const coordinates of member.type === 'LineString' ? [member.coordinates] : member.coordinates) {
      if (hasExtent(space, coordinates)) lines.push({ ...shared, ...member, type: 'LineString', coordinates });
      else rest.push({ type: 'LineString', coordinates });
    }
  }
  return { lines, rest };
}
