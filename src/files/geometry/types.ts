// The geometry types of Simple Features and SQL/MM, which WKB numbers and WKT names, and the GeoJSON for each.

import type { Geometry, LineString, Position } from 'geojson';
import { comparePositions } from '../../geometry/positions.js';
import { NetmendError } from '../../support/errors.js';

export interface GeometryType {
  code: number;
  name: string;
  becomes: Geometry['type'];
  /** What it is made of, for the types that are not one list of positions. */
  member?: 'Point' | 'LineString' | 'Polygon' | 'any';
  /** WKB gives its members as bare lists of positions, with no header. */
  rings?: boolean;
}

export const POINT: GeometryType = { code: 1, name: 'POINT', becomes: 'Point' };
export const LINE: GeometryType = { code: 2, name: 'LINESTRING', becomes: 'LineString' };
export const POLYGON: GeometryType = {
  code: 3,
  name: 'POLYGON',
  becomes: 'Polygon',
  member: 'LineString',
  rings: true,
};
export const CIRCULAR: GeometryType = { code: 8, name: 'CIRCULARSTRING', becomes: 'LineString' };

export const GEOMETRY_TYPES: GeometryType[] = [
  POINT,
  LINE,
  POLYGON,
  { code: 4, name: 'MULTIPOINT', becomes: 'MultiPoint', member: 'Point' },
  { code: 5, name: 'MULTILINESTRING', becomes: 'MultiLineString', member: 'LineString' },
  { code: 6, name: 'MULTIPOLYGON', becomes: 'MultiPolygon', member: 'Polygon' },
  { code: 7, name: 'GEOMETRYCOLLECTION', becomes: 'GeometryCollection', member: 'any' },
  CIRCULAR,
  { code: 9, name: 'COMPOUNDCURVE', becomes: 'LineString', member: 'LineString' },
  { code: 10, name: 'CURVEPOLYGON', becomes: 'Polygon', member: 'LineString' },
  { code: 11, name: 'MULTICURVE', becomes: 'MultiLineString', member: 'LineString' },
  { code: 12, name: 'MULTISURFACE', becomes: 'MultiPolygon', member: 'Polygon' },
  { code: 15, name: 'POLYHEDRALSURFACE', becomes: 'MultiPolygon', member: 'Polygon' },
  { code: 16, name: 'TIN', becomes: 'MultiPolygon', member: 'Polygon' },
  { code: 17, name: 'TRIANGLE', becomes: 'Polygon', member: 'LineString', rings: true },
];

/** Geometries within geometries. Real data has three or four levels. */
export const MAX_NESTING = 32;

/** The sections of a compound curve share their ends. */
function joinSections(sections: Position[][]): Position[] {
  const line: Position[] = [];
  for (const section of sections) {
    const shared = line.length > 0 && section.length > 0 && comparePositions(line[line.length - 1], section[0]) === 0;
    for (let i = shared ? 1 : 0; i < section.length; i++) line.push(section[i]);
  }
  return line;
}

/** The geometry of a type that has members. */
export function assemble({ name, becomes, member }: GeometryType, members: Geometry[]): Geometry {
  if (becomes === 'GeometryCollection') return { type: becomes, geometries: members };
  const stray = members.find(({ type }) => type !== member);
  if (stray) throw new NetmendError(`has a ${stray.type} inside a ${name}`);
  const parts = (members as LineString[]).map(({ coordinates }) => coordinates);
  if (becomes === 'LineString') return { type: becomes, coordinates: joinSections(parts) };
  // GeoJSON has no empty position.
  const coordinates = member === 'Point' ? parts.filter((point) => point.length > 0) : parts;
  return { type: becomes, coordinates } as Geometry;
}
