// The benchmarks make their networks as plain lines in metres, and place them in a space only to write them.

import { closeSync, openSync, writeSync } from 'node:fs';
import { earthRadius } from '@turf/helpers';
import type { Feature, FeatureCollection, LineString, Position } from 'geojson';

export type Line = Position[];
export type SpaceName = 'planar' | 'geographic';

const METRES_PER_DEGREE = (earthRadius * Math.PI) / 180;
const UTM_ORIGIN = [400_000, 6_400_000];

/** A map between degrees and UTM-sized metres that keeps straight lines straight. */
export function frameAt([lon, lat]: Position): { toMetres(at: Position): Position; toDegrees(at: Position): Position } {
  const east = METRES_PER_DEGREE * Math.cos((lat * Math.PI) / 180);
  return {
    toMetres: ([x, y]) => [UTM_ORIGIN[0] + (x - lon) * east, UTM_ORIGIN[1] + (y - lat) * METRES_PER_DEGREE],
    toDegrees: ([x, y]) => [lon + (x - UTM_ORIGIN[0]) / east, lat + (y - UTM_ORIGIN[1]) / METRES_PER_DEGREE],
  };
}

export const FRAME = frameAt([10, 45]);

export function fromOrigin(x: number, y: number): Position {
  return [UTM_ORIGIN[0] + x, UTM_ORIGIN[1] + y];
}

export function distance(a: Position, b: Position): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

export function between(a: Position, b: Position, t: number): Position {
  return [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t];
}

function featureOf(line: Line, id: number, space: SpaceName): Feature<LineString> {
  const coordinates = space === 'planar' ? line : line.map(FRAME.toDegrees);
  return { type: 'Feature', properties: { id, highway: 'residential' }, geometry: { type: 'LineString', coordinates } };
}

export function collectionOf(lines: Line[], space: SpaceName = 'planar'): FeatureCollection<LineString> {
  return { type: 'FeatureCollection', features: lines.map((line, id) => featureOf(line, id, space)) };
}

export function linesOf({ features }: FeatureCollection): Line[] {
  return features.flatMap(({ geometry }) =>
    geometry?.type === 'LineString'
      ? [geometry.coordinates]
      : geometry?.type === 'MultiLineString'
        ? geometry.coordinates
        : [],
  );
}

/** In batches, because the largest files are too long for one string. */
export function writeLines(path: string, lines: Line[], space: SpaceName = 'planar'): string {
  const file = openSync(path, 'w');
  const crs = space === 'planar' ? '"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::32632"}},' : '';
  writeSync(file, `{"type":"FeatureCollection",${crs}"features":[`);
  for (let first = 0; first < lines.length; first += 10_000) {
    const batch = lines.slice(first, first + 10_000).map((line, i) => featureOf(line, first + i, space));
    writeSync(file, (first === 0 ? '' : ',') + JSON.stringify(batch).slice(1, -1));
  }
  writeSync(file, ']}');
  closeSync(file);
  return path;
}
