// What a file knows about its features and GeoJSON has no place for. It rides in the collection's member `netmend`,
// as plain JSON, so a graph keeps it like any other member. A written GeoJSON file leaves it out.

import { isObject } from '../support/options.js';

/**
 * Integers are numbers, or bigints beyond 2^53. A decimal is a number, or text where a double would change its digits.
 * Dates and times are ISO 8601 text, binary is hexadecimal text, and json is any value.
 */
export type ColumnType =
  | 'boolean'
  | 'int16'
  | 'int32'
  | 'int64'
  | 'float32'
  | 'float64'
  | 'decimal'
  | 'text'
  | 'date'
  | 'time'
  | 'datetime'
  | 'json'
  | 'binary';

export interface Column {
  name: string;
  type: ColumnType;
  /** The declared characters of a text, or digits of a number. */
  width?: number;
  /** The declared digits after the decimal point. */
  scale?: number;
  /** A format's own account of the type, under the format's name, for its writer. It goes when the type must widen. */
  native?: Record<string, unknown>;
}

/** Whatever the file says about its coordinate system. */
export interface CoordinateSystem {
  /** Such as `EPSG:5221`. */
  code?: string;
  wkt?: string;
  projjson?: Record<string, unknown>;
}

export interface Schema {
  /** The layer's name, in a format that names layers. */
  layer?: string;
  /** In the file's order. A property that is not listed gets its type from its values. */
  columns?: Column[];
  /** Properties that a GeoJSON file writes as 2.0, and that are therefore no integers. */
  reals?: string[];
  idColumn?: string;
  geometryColumn?: string;
  /** Positions are [x, y, z, m]. With `z: false` the third number only holds the place of a height, and is 0. */
  z?: boolean;
  m?: boolean;
  /** Null where the file has none. The collection's `crs` member, which is made from this, wins if it is changed. */
  crs?: CoordinateSystem | null;
  /** The profile that the format implies, unless one is given. */
  profile?: 'osm';
  /** What else a format knows of the layer, under the format's name, for its writer. */
  native?: Record<string, unknown>;
}

export const SCHEMA_MEMBER = 'netmend';

/** The schema among the members of a collection; empty if it has none. */
export function schemaOf(members: Record<string, unknown> | undefined): Schema {
  const schema = members?.[SCHEMA_MEMBER];
  return isObject(schema) ? schema : {};
}

/** The member may have come from any GeoJSON file, so what is no column is passed over. */
export function columnsOf(members: Record<string, unknown>): Column[] {
  const { columns } = schemaOf(members);
  const isColumn = (column: Column): boolean => typeof column?.name === 'string' && typeof column.type === 'string';
  return Array.isArray(columns) ? columns.filter(isColumn) : [];
}

export function measuresAlone(members: Record<string, unknown> | undefined): boolean {
  const { z, m } = schemaOf(members);
  return m === true && z === false;
}

/** The members that a layer derived from a collection needs, so as to be written in the same system and dimensions. */
export function systemMembers(members: Record<string, unknown> | undefined): Record<string, unknown> {
  const { crs } = schemaOf(members);
  return {
    ...(members?.crs !== undefined && { crs: members.crs }),
    ...(crs !== undefined && { [SCHEMA_MEMBER]: { crs, ...(measuresAlone(members) && { z: false }) } }),
  };
}
