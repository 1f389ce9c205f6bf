// Coordinate systems, as each format spells them. What a file says is passed on as it is wherever the target takes it.

import { readCrs } from '../../geojson/crs.js';
import type { CoordinateSystem } from '../../geojson/schema.js';
import { datumName, definitionOf, esriWktOf, identify } from './catalogue.js';
import type { Definition } from './definition.js';
import { codeInProjjson, definitionFromProjjson } from './from-projjson.js';
import { codeInWkt, definitionFromWkt } from './from-wkt.js';
import { toProjjson } from './to-projjson.js';
import { toWkt } from './to-wkt.js';
import { parseWktTree } from './wkt-tree.js';

export { WGS84 } from './member.js';

/** One spelling for each code. */
export function usualCode(code: string): string {
  const crs = readCrs(code);
  return crs?.plan ? crs.name : code;
}

export function isWkt(text: string): boolean {
  return parseWktTree(text.trim()) !== undefined;
}

export function systemFromWkt(text: string): CoordinateSystem {
  const wkt = text.trim();
  const root = parseWktTree(wkt);
  const code = root && (codeInWkt(root) ?? identify(root));
  return { ...(code && { code: usualCode(code) }), wkt };
}

export function systemFromProjjson(projjson: Record<string, unknown>): CoordinateSystem {
  const code = codeInProjjson(projjson);
  const definition = definitionFromProjjson(projjson);
  const wkt = definition && !(code && readCrs(code)?.inDegrees !== undefined) ? toWkt(definition) : undefined;
  return { ...(code && { code: usualCode(code) }), ...(wkt && { wkt }), projjson };
}

function ownDefinition({ wkt, projjson }: CoordinateSystem): Definition | undefined {
  const root = wkt === undefined ? undefined : parseWktTree(wkt);
  return root ? definitionFromWkt(root) : projjson && definitionFromProjjson(projjson);
}

/** The first version of well-known text where it can be had, or else what the file gave. */
export function wktOf(system: CoordinateSystem): string | undefined {
  const { code, wkt } = system;
  if (wkt && /^(?:PROJCS|GEOGCS|COMPD_CS|LOCAL_CS)\b/i.test(wkt)) return wkt;
  const listed = code && esriWktOf(code);
  if (listed) return listed;
  const definition = ownDefinition(system);
  return (definition && toWkt(definition)) ?? (wkt && isWkt(wkt) ? wkt : undefined);
}

/** The text of a .prj file, or undefined where no definition is known. ArcGIS knows a system best in its own words. */
export function prjOf(system: CoordinateSystem): string | undefined {
  const isEsris = system.wkt?.includes('DATUM["D_');
  return (system.code && !isEsris ? esriWktOf(system.code) : undefined) ?? wktOf(system);
}

/** Undefined where no definition is known. */
export function projjsonOf(system: CoordinateSystem): Record<string, unknown> | undefined {
  if (system.projjson) return system.projjson;
  const listed = system.code && definitionOf(system.code);
  if (listed) return toProjjson(listed, system.code);
  const own = ownDefinition(system);
  return (
    own &&
    toProjjson({ ...own, geographic: { ...own.geographic, datum: datumName(own.geographic.datum) } }, system.code)
  );
}

/** What GDAL writes where a layer has no system. */
export function isPlaceholder(wkt: string): boolean {
  return /^\w+\["(?:GCS_)?Undefined[ _](?:\w+[ _])?SRS/i.test(wkt);
}
