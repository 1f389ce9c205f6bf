// What reading and writing a .shp and its .shx have in common. Lengths and offsets count words of two bytes, and are
// big-endian; all else is little-endian.
//
//   record:  number, length | type, box, count of parts, count of points, parts, x y ... | Z range, Z ... | M range, M ...

import type { LayerKind } from '../layers.js';

export const FILE_CODE = 9994;
export const VERSION = 1000;
export const HEADER_BYTES = 100;
export const RECORD_HEADER_BYTES = 8;

export const [NULL_SHAPE, POINT, POLYLINE, POLYGON, MULTIPOINT, MULTIPATCH] = [0, 1, 3, 5, 8, 31];
/** Added to a type. One with Z may have M as well. */
export const [WITH_Z, WITH_M] = [10, 20];

/** Any measure below this means that there is none. */
export const NO_MEASURE_BELOW = -1e38;

export function kindsOfShape(type: number): LayerKind[] {
  const base = type === MULTIPATCH ? NULL_SHAPE : type % 10;
  return base === POLYLINE ? ['lines'] : base === POLYGON ? ['polygons'] : base === NULL_SHAPE ? [] : ['points'];
}
