// Which columns hold geometries, in what form, and in which coordinate system. GeoParquet says so in the `geo` entry of
// the footer, and Parquet itself in the logical types GEOMETRY and GEOGRAPHY. Exports of databases say nothing.

import type { Geometry, Position } from 'geojson';
import type { FileMetaData, SchemaTree } from 'hyparquet';
import type { CoordinateSystem } from '../../geojson/schema.js';
import { own } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import { isObject } from '../../support/options.js';
import { systemFromProjjson, systemFromWkt, WGS84 } from '../crs/index.js';
import { type GeometryColumn, isGeometryName } from '../geometry/choose-column.js';
import { positionOf } from '../geometry/dimensions.js';
import type { GeometryNotes } from '../geometry/notes.js';
import { readGeometryText } from '../geometry/read-text.js';
import { readWkb } from '../geometry/read-wkb.js';

/** What a written file says again of its geometry. */
export interface Carried {
  edges?: unknown;
  epoch?: unknown;
  /** The column of each row's bounding box. It would be false after a repair, so it is no property but is made anew. */
  boxColumn?: string;
}

export interface GeoColumn extends GeometryColumn {
  tree: SchemaTree;
  encoding: string;
  crs: CoordinateSystem | null;
  carried: Carried;
}

type Point = { x: number; y: number; z?: number | null; m?: number | null };

/** GeoArrow's encodings: points in lists of this depth. */
const NATIVE = new Map<string, [type: Geometry['type'], depth: number]>([
  ['point', ['Point', 0]],
  ['linestring', ['LineString', 1]],
  ['multipoint', ['MultiPoint', 1]],
  ['polygon', ['Polygon', 2]],
  ['multilinestring', ['MultiLineString', 2]],
  ['multipolygon', ['MultiPolygon', 3]],
]);

const entryOf = (metadata: FileMetaData, name: string): string | undefined =>
  metadata.key_value_metadata?.find(({ key }) => key === name)?.value;

function parse(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    if (isObject(value)) return value;
  } catch {
    // As for JSON that is no object.
  }
  throw new NetmendError('is damaged: its description of the geometry is not a JSON object');
}

/** No `crs` means longitude and latitude, and null means that it is unknown. Early versions gave WKT. */
function systemOf(crs: unknown, metadata: FileMetaData): CoordinateSystem | null {
  if (crs === undefined || crs === 'OGC:CRS84') return WGS84;
  if (isObject(crs)) return systemFromProjjson(crs);
  if (typeof crs !== 'string' || /^(?:srid:0)?$/i.test(crs)) return null;
  const text = crs.startsWith('projjson:') ? (entryOf(metadata, crs.slice('projjson:'.length)) ?? '') : crs;
  if (text !== crs || text.trimStart().startsWith('{')) return systemFromProjjson(parse(text));
  return /^\w+:\w+$/.test(text) ? { code: text.replace(/^srid:/i, 'EPSG:') } : systemFromWkt(text);
}

function boxColumnOf(description: Record<string, unknown>, fields: SchemaTree[]): string | undefined {
  const declared = (description.covering as { bbox?: { xmin?: unknown[] } } | null | undefined)?.bbox?.xmin?.[0];
  // Overture had such a column before GeoParquet had a word for it.
  const isBox = ({ element, children }: SchemaTree): boolean =>
    element.name === (declared ?? 'bbox') &&
    children.length >= 4 &&
    children.every((child) => /^(?:[xyz]m(?:in|ax)|m(?:in|ax)[xyz])$/.test(child.element.name));
  return fields.find(isBox)?.element.name;
}

/** The primary column comes first. Its errors are clauses that follow the name of the file. */
export function geoColumns(metadata: FileMetaData, fields: SchemaTree[]): GeoColumn[] {
  const geo = parse(entryOf(metadata, 'geo') ?? '{}');
  const columnOf = (tree: SchemaTree, description: Record<string, unknown>): GeoColumn => ({
    name: tree.element.name,
    tree,
    encoding: String(description.encoding ?? 'WKB')
      .toLowerCase()
      .replace('geoarrow.', ''),
    types: Array.isArray(description.geometry_types) ? description.geometry_types.map(String) : [],
    crs: systemOf(description.crs, metadata),
    carried: { edges: description.edges, epoch: description.epoch, boxColumn: boxColumnOf(description, fields) },
  });
  const described = fields.flatMap((tree) => {
    const { name, logical_type: logical } = tree.element;
    const description = isObject(geo.columns) ? own(geo.columns, name) : undefined;
    if (isObject(description)) return [columnOf(tree, description)];
    if (logical?.type !== 'GEOMETRY' && logical?.type !== 'GEOGRAPHY') return [];
    return [columnOf(tree, { crs: logical.crs, edges: logical.type === 'GEOGRAPHY' ? 'spherical' : undefined })];
  });
  if (geo.primary_column !== undefined && !described.some(({ name }) => name === geo.primary_column))
    throw new NetmendError(`is damaged: it lacks its geometry column ${quote(geo.primary_column)}`);
  if (described.length > 0)
    return described.sort((a, b) => Number(b.name === geo.primary_column) - Number(a.name === geo.primary_column));
  const named = fields.filter(({ element }) => element.type === 'BYTE_ARRAY' && isGeometryName(element.name));
  if (named.length > 0) return named.map((tree) => columnOf(tree, { crs: null }));
  const names = fields.slice(0, 12).map(({ element }) => quote(element.name));
  throw new NetmendError(`is Parquet with no geometry column. It has ${names.join(', ') || 'no columns'}`);
}

function nativeReader([type, depth]: [Geometry['type'], number], notes: GeometryNotes): (value: unknown) => Geometry {
  function position(point: Point | null): Position {
    if (typeof point?.x !== 'number') throw new NetmendError(`has ${quote(point)} where a point belongs`);
    if (point.z === undefined && point.m === undefined) return [point.x, point.y];
    notes.see(point.z !== undefined, point.m !== undefined);
    return positionOf(point.x, point.y, point.z ?? NaN, point.m ?? NaN);
  }
  function nested(value: unknown, left: number): unknown[] {
    if (left === 0) return position(value as Point);
    if (!Array.isArray(value)) throw new NetmendError(`has ${quote(value)} where a list of points belongs`);
    return value.map((item) => nested(item, left - 1));
  }
  return (value) => {
    const coordinates = nested(value, depth);
    return { type, coordinates: depth === 0 && coordinates.every(Number.isNaN) ? [] : coordinates } as Geometry;
  };
}

/** It takes a value that is not null. Its errors are clauses that follow the name of the row. */
export function geometryReader({ encoding }: GeoColumn, notes: GeometryNotes): (value: unknown) => Geometry | null {
  const native = NATIVE.get(encoding);
  if (native) return nativeReader(native, notes);
  if (encoding !== 'wkb' && encoding !== 'wkt')
    throw new NetmendError(`has the unknown geometry encoding ${quote(encoding)}`);
  return (value) => {
    if (value instanceof Uint8Array) return value.length > 0 ? readWkb(value, notes) : null;
    if (typeof value === 'string') return value ? readGeometryText(value, notes) : null;
    throw new NetmendError(`has ${quote(value)} where WKB belongs`);
  };
}
