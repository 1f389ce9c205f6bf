// A file's coordinate system as GeoJSON's `crs` member, and back.

import { readCrs } from '../../geojson/crs.js';
import { type CoordinateSystem, schemaOf } from '../../geojson/schema.js';
import { isObject } from '../../support/options.js';

export const WGS84: CoordinateSystem = { code: 'EPSG:4326' };

/** By its code where it has one. GDAL takes a whole definition as a name too. */
export function crsMember(system: CoordinateSystem | null | undefined): Record<string, unknown> | undefined {
  if (!system || system.code === WGS84.code) return undefined;
  const name = system.code
    ? `urn:ogc:def:crs:${system.code.replace(':', '::')}`
    : (system.wkt ?? JSON.stringify(system.projjson));
  return { type: 'name', properties: { name } };
}

/** The system of a collection, or null where it is unknown. Without a `crs`, GeoJSON in degrees is on WGS 84. */
export function systemOf(members: Record<string, unknown>, fitsDegrees: boolean): CoordinateSystem | null {
  const { crs } = schemaOf(members);
  if (crs !== undefined && JSON.stringify(crsMember(crs)) === JSON.stringify(members.crs)) return crs;
  const name = readCrs(members.crs)?.name;
  if (name === undefined) return fitsDegrees && !isObject(members.crs) ? WGS84 : null;
  return /^\w+:\w+$/.test(name) ? { code: name } : { wkt: name };
}
