// A file's coordinate system as GeoJSON's `crs` member, and back.

import { crsText, readCrs } from '../../geojson/crs.js';
import { type CoordinateSystem, schemaOf } from '../../geojson/schema.js';
import { isObject } from '../../support/options.js';

export const WGS84: CoordinateSystem = { code: 'EPSG:4326' };

function urnOf(code: string): string {
  const [plan, height] = code.replace(':', '::').split('+');
  return height ? `urn:ogc:def:crs,crs:${plan},crs:EPSG::${height}` : `urn:ogc:def:crs:${plan}`;
}

/** By its code where it has one. GDAL takes a whole definition as a name too. */
export function crsMember(system: CoordinateSystem | null | undefined): Record<string, unknown> | undefined {
  if (!system || system.code === WGS84.code) return undefined;
  const name = system.code ? urnOf(system.code) : (system.wkt ?? JSON.stringify(system.projjson));
  return { type: 'name', properties: { name } };
}

function systemNamed(text: string): CoordinateSystem {
  const crs = readCrs(text);
  if (crs?.plan) return { code: crs.name };
  const [, authority, code] = /^(?:urn:ogc:def:crs:)?(\w+):(?:[\d.]*:)?([\w.-]+)$/.exec(text) ?? [];
  if (code) return { code: `${authority}:${code}` };
  try {
    const projjson: unknown = JSON.parse(text);
    if (isObject(projjson)) return { projjson };
  } catch {
    // It is well-known text, or a name that no writer will know.
  }
  return { wkt: text };
}

/** The system of a collection, or null where it is unknown. Without a `crs`, GeoJSON in degrees is on WGS 84. */
export function systemOf(members: Record<string, unknown>, fitsDegrees: boolean): CoordinateSystem | null {
  const { crs } = schemaOf(members);
  if (crs !== undefined && JSON.stringify(crsMember(crs)) === JSON.stringify(members.crs)) return crs;
  const text = crsText(members.crs);
  if (text === undefined) return fitsDegrees && !isObject(members.crs) ? WGS84 : null;
  return systemNamed(text);
}
