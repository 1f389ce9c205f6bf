import type { Geometry, LineString, Position } from 'geojson';
import { simpleGeometries } from './features.js';

export interface Parts {
  lines: LineString[];
  /** What is left of the geometry without those lines. */
  rest: Geometry[];
}

/** Takes a MultiLineString or a GeometryCollection apart. Its foreign members go with each of its lines. */
export function partsOf(geometry: Geometry, isLine: (line: Position[]) => boolean): Parts {
  const lines: LineString[] = [];
  const rest: Geometry[] = [];
  const { geometries: _, ...shared } = geometry as Geometry & { geometries?: unknown };
  for (const member of simpleGeometries(geometry)) {
    if (!member.coordinates?.length || (member.type !== 'LineString' && member.type !== 'MultiLineString')) {
      rest.push(member);
      continue;
    }
    for (const coordinates of member.type === 'LineString' ? [member.coordinates] : member.coordinates) {
      if (isLine(coordinates)) lines.push({ ...shared, ...member, type: 'LineString', coordinates });
      else rest.push({ type: 'LineString', coordinates });
    }
  }
  return { lines, rest };
}
