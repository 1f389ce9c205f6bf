// What the tests of enclosures share: small inputs, and the checks that every result must pass.

import type { Feature, FeatureCollection, LineString, Polygon, Position } from 'geojson';
import Orientation from 'jsts/org/locationtech/jts/algorithm/Orientation.js';
import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import GeoJSONReader from 'jsts/org/locationtech/jts/io/GeoJSONReader.js';
import IsValidOp from 'jsts/org/locationtech/jts/operation/valid/IsValidOp.js';
import { expect } from 'vitest';
import { type EnclosureProperties, type EnclosuresOptions, enclosures, type Network } from '../../src/index.js';

export type Blocks = FeatureCollection<Polygon, EnclosureProperties>;

/** '0 0, 2 1' is [[0, 0], [2, 1]]. */
export function path(text: string): Position[] {
  return text.split(',').map((pair) => pair.trim().split(' ').map(Number));
}

export function box(minX: number, minY: number, maxX: number, maxY: number): Position[] {
  return path(`${minX} ${minY}, ${maxX} ${minY}, ${maxX} ${maxY}, ${minX} ${maxY}, ${minX} ${minY}`);
}

export function lineStrings(lines: Position[][]): LineString[] {
  return lines.map((coordinates) => ({ type: 'LineString', coordinates }));
}

export function polygonOf(...coordinates: Position[][]): Polygon {
  return { type: 'Polygon', coordinates };
}

export function totalArea({ features }: Blocks): number {
  return features.reduce((sum, { properties }) => sum + properties.area, 0);
}

const reader = new GeoJSONReader(new GeometryFactory());

function faultOf({ geometry, properties }: Feature<Polygon, EnclosureProperties>): string | undefined {
  const shape = reader.read(geometry);
  const error = new IsValidOp(shape).getValidationError();
  if (error) return error.toString();
  if (!(properties.area > 0)) return 'no area';
  for (const [n, ring] of geometry.coordinates.entries()) {
    const line = n === 0 ? shape.getExteriorRing() : shape.getInteriorRingN(n - 1);
    if (Orientation.isCCW(line.getCoordinates()) !== (n === 0)) return 'wrong winding';
    if (new Set(ring.map(String)).size !== ring.length - 1) return 'a repeated point';
  }
  return undefined;
}

/** The blocks, once JSTS has found each valid and wound as RFC 7946 asks. */
export function validBlocks(network: Network, options?: EnclosuresOptions): Blocks {
  const blocks = enclosures(network, options);
  const faults = blocks.features.flatMap((block) => {
    const fault = faultOf(block);
    return fault ? [`${fault}: ${JSON.stringify(block.geometry.coordinates)}`] : [];
  });
  expect(faults).toEqual([]);
  return blocks;
}
