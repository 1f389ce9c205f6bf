// Coordinate systems, as each format spells them.

import type { CoordinateSystem } from '../../geojson/schema.js';

export { WGS84 } from './member.js';

export function systemFromWkt(wkt: string): CoordinateSystem {
  return { wkt: wkt.trim() };
}

export function systemFromProjjson(projjson: Record<string, unknown>): CoordinateSystem {
  const id = projjson.id as { authority?: string; code?: unknown } | undefined;
  const code = id && `${id.authority}:${id.code}`.replace('OGC:CRS84', 'EPSG:4326');
  return { ...(code && { code }), projjson };
}

/** The text of a .prj file, or undefined where no definition is known. */
export function prjOf(system: CoordinateSystem): string | undefined {
  return system.wkt;
}

/** Undefined where no definition is known. */
export function projjsonOf(system: CoordinateSystem): Record<string, unknown> | undefined {
  return system.projjson;
}
