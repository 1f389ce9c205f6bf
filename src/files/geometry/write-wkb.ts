// Well-known binary in ISO's form, little-endian.

import type { Geometry, Position } from 'geojson';
import { type Dimensions, dimensionsOf } from './dimensions.js';

const CODES: Record<Geometry['type'], number> = {
  Point: 1,
  LineString: 2,
  Polygon: 3,
  MultiPoint: 4,
  MultiLineString: 5,
  MultiPolygon: 6,
  GeometryCollection: 7,
};

function membersOf(geometry: Geometry): Geometry[] {
  if (geometry.type === 'GeometryCollection') return geometry.geometries;
  const type = geometry.type.slice('Multi'.length);
  return (geometry.coordinates ?? []).map((coordinates) => ({ type, coordinates }) as Geometry);
}

function sizeOf(geometry: Geometry, positionBytes: number): number {
  if (geometry.type === 'Point') return 5 + positionBytes;
  if (geometry.type === 'LineString') return 9 + (geometry.coordinates?.length ?? 0) * positionBytes;
  if (geometry.type === 'Polygon')
    return (geometry.coordinates ?? []).reduce((size, ring) => size + 4 + ring.length * positionBytes, 9);
  return membersOf(geometry).reduce((size, member) => size + sizeOf(member, positionBytes), 9);
}

/** `headroom` bytes are left unset in front, for a header. A Z or M that one position lacks is written as NaN. */
export function writeWkb(geometry: Geometry, layer: Dimensions, headroom = 0): Buffer {
  const { z, m } = dimensionsOf(geometry, layer);
  const bytes = Buffer.allocUnsafe(headroom + sizeOf(geometry, 16 + (z ? 8 : 0) + (m ? 8 : 0)));
  let at = headroom;

  function position(values: Position): void {
    at = bytes.writeDoubleLE(values[0] ?? NaN, at);
    at = bytes.writeDoubleLE(values[1] ?? NaN, at);
    if (z) at = bytes.writeDoubleLE(values[2] ?? NaN, at);
    if (m) at = bytes.writeDoubleLE(values[3] ?? NaN, at);
  }

  function list<Item>(items: Item[] | null, write: (item: Item) => void): void {
    at = bytes.writeUInt32LE(items?.length ?? 0, at);
    for (const item of items ?? []) write(item);
  }

  function write(each: Geometry): void {
    bytes[at] = 1;
    at = bytes.writeUInt32LE(CODES[each.type] + (z ? 1000 : 0) + (m ? 2000 : 0), at + 1);
    if (each.type === 'Point') position(each.coordinates ?? []);
    else if (each.type === 'LineString') list(each.coordinates, position);
    else if (each.type === 'Polygon') list(each.coordinates, (ring) => list(ring, position));
    else list(membersOf(each), write);
  }

  write(geometry);
  return bytes;
}
