// Well-known text in ISO's form, with the shortest digits that give each number back.

import type { Geometry, Position } from 'geojson';
import { type Dimensions, dimensionsOf } from './dimensions.js';

/** A Z or M that one position lacks is written as NaN. */
export function writeWkt(geometry: Geometry, layer: Dimensions): string {
  const { z, m } = dimensionsOf(geometry, layer);
  const tag = z || m ? ` ${z ? 'Z' : ''}${m ? 'M' : ''}` : '';

  const position = (values: Position): string =>
    `${values[0]} ${values[1]}${z ? ` ${values[2] ?? NaN}` : ''}${m ? ` ${values[3] ?? NaN}` : ''}`;
  const list = <Item>(items: Item[] | null, write: (item: Item) => string): string =>
    items?.length ? `(${items.map(write).join(',')})` : 'EMPTY';
  const point = (values: Position | null): string => (values?.length ? `(${position(values)})` : 'EMPTY');
  const line = (positions: Position[]): string => list(positions, position);
  const lines = (parts: Position[][]): string => list(parts, line);

  function body(each: Geometry): string {
    switch (each.type) {
      case 'Point':
        return point(each.coordinates);
      case 'LineString':
        return line(each.coordinates);
      case 'MultiPoint':
        return list(each.coordinates, point);
      case 'Polygon':
      case 'MultiLineString':
        return lines(each.coordinates);
      case 'MultiPolygon':
        return list(each.coordinates, lines);
      case 'GeometryCollection':
        return list(each.geometries, write);
    }
  }

  function write(each: Geometry): string {
    return `${each.type.toUpperCase()}${tag} ${body(each)}`;
  }

  return write(geometry);
}
