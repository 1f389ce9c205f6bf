// A position is [x, y], [x, y, z] or [x, y, z, m]. The third number is always a height, so that no repair takes a
// measure for one. M without Z is held as [x, y, 0, m], and the layer's dimensions tell a writer to leave the 0 out.

import type { Geometry, Position } from 'geojson';

export interface Dimensions {
  z: boolean;
  m: boolean;
}

/** NaN, which files give for a Z or M that they lack, is left out. */
export function positionOf(x: number, y: number, z: number, m: number): Position {
  if (!Number.isNaN(m)) return [x, y, Number.isNaN(z) ? 0 : z, m];
  return Number.isNaN(z) ? [x, y] : [x, y, z];
}

function longestPosition(coordinates: unknown[] | null): number {
  if (!coordinates) return 0;
  if (!Array.isArray(coordinates[0])) return coordinates.length;
  let longest = 0;
  for (const item of coordinates) longest = Math.max(longest, longestPosition(item as unknown[]));
  return longest;
}

function longestIn(geometry: Geometry): number {
  if (geometry.type !== 'GeometryCollection') return longestPosition(geometry.coordinates);
  return geometry.geometries.reduce((longest, member) => Math.max(longest, longestIn(member)), 0);
}

/** Those of the layer's dimensions that a geometry uses. An empty one has them all. */
export function dimensionsOf(geometry: Geometry, layer: Dimensions): Dimensions {
  if (!layer.z && !layer.m) return layer;
  const longest = longestIn(geometry);
  return longest === 0 ? layer : { z: layer.z && longest > 2, m: layer.m && longest > 3 };
}
