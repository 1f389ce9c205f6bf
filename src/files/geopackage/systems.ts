// The table of a GeoPackage's coordinate systems.

import type { CoordinateSystem } from '../../geojson/schema.js';
import { isPlaceholder, isWkt, systemFromWkt, usualCode, wktOf } from '../crs/index.js';
import { type Database, type Row, rows } from './database.js';

export const UNDEFINED_SYSTEM = -1;
const FIRST_OWN_NUMBER = 100_000;

/** From a row of that table. */
export function readSystem(row: Row | undefined): CoordinateSystem | null {
  if (!row) return null;
  // An extension adds a column for what only the second version of well-known text can say.
  const wkt = [row.definition_12_063, row.definition].map(String).findLast(isWkt);
  if (wkt && isPlaceholder(wkt)) return null;
  const authority = String(row.organization).toUpperCase();
  const code = Number(row.organization_coordsys_id);
  if (!/^(?:EPSG|ESRI)$/.test(authority) || !(code > 0)) return wkt ? systemFromWkt(wkt) : null;
  return { code: usualCode(`${authority}:${code}`), ...(wkt && { wkt }) };
}

/** The system's number in this file, where it is added if need be. Undefined if there is nothing to know it by. */
export function addSystem(database: Database, system: CoordinateSystem): number | undefined {
  const [, authority, digits] = /^([A-Z]+):(\d+)$/.exec(system.code ?? '') ?? [];
  const definition = wktOf(system);
  if (!authority && !definition) return undefined;
  const select = (where: string, ...values: (string | number)[]): number | undefined =>
    rows(database, `SELECT srs_id FROM gpkg_spatial_ref_sys WHERE ${where}`, ...values)[0]?.srs_id as
      | number
      | undefined;
  const known = authority
    ? select('organization = ? COLLATE NOCASE AND organization_coordsys_id = ?', authority, Number(digits))
    : select('definition = ?', definition as string);
  if (known !== undefined) return known;
  let number = authority ? Number(digits) : FIRST_OWN_NUMBER;
  while (select('srs_id = ?', number) !== undefined) number = Math.max(number + 1, FIRST_OWN_NUMBER);
  database.run(
    `INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition${
      hasSecondDefinition(database)
        ? ", definition_12_063) VALUES (?, ?, ?, ?, ?, 'undefined')"
        : ') VALUES (?, ?, ?, ?, ?)'
    }`,
    [
      /"([^"]*)"/.exec(definition ?? '')?.[1] ?? String(system.code),
      number,
      authority ?? 'NONE',
      authority ? Number(digits) : number,
      definition ?? 'undefined',
    ],
  );
  return number;
}

function hasSecondDefinition(database: Database): boolean {
  return rows(database, 'PRAGMA table_info(gpkg_spatial_ref_sys)').some(({ name }) => name === 'definition_12_063');
}
