// Every form of GeoJSON becomes a checked list of features here.

import type { Feature, Geometry, Position } from 'geojson';
import { NetmendError, quote, suggest } from '../support/errors.js';
import { isObject } from '../support/options.js';

export type InputFeature = Feature<Geometry | null>;

/** How deep in `coordinates` the positions of each geometry are. */
const DEPTHS = new Map([
  ['Point', 0],
  ['MultiPoint', 1],
  ['LineString', 1],
  ['MultiLineString', 2],
  ['Polygon', 2],
  ['MultiPolygon', 3],
]);
const GEOMETRY_TYPES = [...DEPTHS.keys(), 'GeometryCollection'];
const DEEPEST_COLLECTION = 100;
/** The square of a coordinate must still be a number. */
const LARGEST_COORDINATE = 1e150;

/** How messages name a feature: by its index from 0, and by its id if it has one. */
export function nameOf(feature: unknown, index: number): string {
  const id = isObject(feature) ? feature.id : undefined;
  return `Feature ${index}${id === undefined || id === null ? '' : ` (id ${quote(id)})`}`;
}

function positionFault(position: unknown): string | undefined {
  if (!Array.isArray(position) || position.length < 2) return `has ${quote(position)} where a position [x, y] belongs`;
  for (let axis = 0; axis < position.length; axis++) {
    const value = position[axis];
    if (typeof value === 'number' && (axis < 2 ? Math.abs(value) < LARGEST_COORDINATE : Number.isFinite(value)))
      continue;
    if (Array.isArray(value)) return 'has coordinates that are nested deeper than its geometry type allows';
    if (Number.isFinite(value)) return `has a coordinate that is too large to measure with: ${value}`;
    return `has a coordinate that is not a finite number: ${quote(value)}`;
  }
  return undefined;
}

function coordinatesFault(coordinates: unknown, depth: number): string | undefined {
  if (depth === 0) return positionFault(coordinates);
  if (!Array.isArray(coordinates)) return `has ${quote(coordinates)} where a list of coordinates belongs`;
  for (let i = 0; i < coordinates.length; i++) {
    const fault = depth === 1 ? positionFault(coordinates[i]) : coordinatesFault(coordinates[i], depth - 1);
    if (fault) return fault;
  }
  return undefined;
}

function geometryFault(geometry: unknown, nesting: number): string | undefined {
  if (!isObject(geometry)) return `has ${quote(geometry)} where a geometry belongs`;
  const { type, coordinates } = geometry;
  if (type === 'GeometryCollection') {
    if (!Array.isArray(geometry.geometries)) return 'is a GeometryCollection without a list of "geometries"';
    if (nesting === DEEPEST_COLLECTION) return `has GeometryCollections nested more than ${DEEPEST_COLLECTION} deep`;
    for (const member of geometry.geometries) {
      const fault = geometryFault(member, nesting + 1);
      if (fault) return fault;
    }
    return undefined;
  }
  const depth = DEPTHS.get(type as string);
  if (depth === undefined) return `has the unknown geometry type ${quote(type)}`;
  // Both are how writers spell an empty geometry.
  if (coordinates === null || (Array.isArray(coordinates) && coordinates.length === 0)) return undefined;
  return coordinatesFault(coordinates, depth);
}

function featureFault(feature: unknown): string | undefined {
  if (!isObject(feature)) return `is ${quote(feature)}, not a Feature`;
  if (feature.type !== 'Feature') return `has the type ${quote(feature.type)}, not "Feature"`;
  const { properties, geometry } = feature;
  // PHP and some databases write an empty object as [].
  const none = properties === null || properties === undefined || (Array.isArray(properties) && !properties.length);
  if (!none && !isObject(properties)) return `has ${quote(properties)} as its properties, which must be an object`;
  return geometry === null || geometry === undefined ? undefined : geometryFault(geometry, 0);
}

function asFeature(item: unknown): unknown {
  if (!isObject(item) || item.type === 'Feature' || !GEOMETRY_TYPES.includes(item.type as string)) return item;
  return { type: 'Feature', properties: {}, geometry: item };
}

export interface Input {
  features: InputFeature[];
  /** The FeatureCollection, or what stands for it: an object with at most a `crs`. */
  collection: Record<string, unknown>;
}

function unwrap(geojson: unknown): { items: unknown[]; collection: Record<string, unknown> } {
  if (isObject(geojson) && geojson.type === 'FeatureCollection') {
    if (Array.isArray(geojson.features)) return { items: geojson.features, collection: geojson };
    throw new NetmendError(`The FeatureCollection has ${quote(geojson.features)} where a list of "features" belongs.`);
  }
  if (!Array.isArray(geojson) && !isObject(geojson)) {
    const help = typeof geojson === 'string' ? ' Text must be parsed as JSON first.' : '';
    throw new NetmendError(`Expected GeoJSON, not ${quote(geojson)}.${help}`);
  }
  const types = ['FeatureCollection', 'Feature', ...GEOMETRY_TYPES];
  if (isObject(geojson) && !types.includes(geojson.type as string)) {
    if (geojson.type === undefined) throw new NetmendError('This is not GeoJSON: it has no "type".');
    const help = typeof geojson.type === 'string' ? suggest(geojson.type, types) : '';
    throw new NetmendError(`This is not GeoJSON: its type is ${quote(geojson.type)}.${help}`);
  }
  const items: unknown[] = Array.isArray(geojson) ? geojson : [geojson];
  const crs = isObject(items[0]) ? items[0].crs : undefined;
  return { items, collection: crs === undefined ? {} : { crs } };
}

/** Takes a feature or a geometry. `index` is its place in the input, for the message. */
export function checkedFeature(item: unknown, index: number): InputFeature {
  const feature = asFeature(item);
  const fault = featureFault(feature);
  if (fault) throw new NetmendError(`${nameOf(feature, index)} ${fault}.`);
  return feature as InputFeature;
}

/** Takes a FeatureCollection, a Feature, a geometry, or an array of features or geometries. */
export function checkedFeatures(geojson: unknown): Input {
  const { items, collection } = unwrap(geojson);
  return { features: Array.from(items, checkedFeature), collection };
}

/** The geometries in a geometry, with GeometryCollections opened. */
export function simpleGeometries(geometry: Geometry | null | undefined): Exclude<Geometry, { geometries: unknown }>[] {
  if (!geometry) return [];
  return geometry.type === 'GeometryCollection' ? geometry.geometries.flatMap(simpleGeometries) : [geometry];
}

/** Every list of positions in a geometry: its lines, its rings, its points. */
export function positionLists(geometry: Geometry | null | undefined): Position[][] {
  return simpleGeometries(geometry).flatMap(({ type, coordinates }) => {
    if (!coordinates?.length) return [];
    const depth = DEPTHS.get(type) as number;
    return (depth === 0 ? [[coordinates]] : ([coordinates] as unknown[]).flat(depth - 1)) as Position[][];
  });
}
