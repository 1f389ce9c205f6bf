// The tables in which a GeoPackage lists its layers, as version 1.2 of the standard defines them.

import { NetmendError, quote } from '../../support/errors.js';
import { WGS84 } from '../crs/index.js';
import { listNames } from '../table/names.js';
import { type Database, hasTable, identifier, type Row, rows } from './database.js';
import { dropSpatialIndex } from './rtree.js';
import { addSystem } from './systems.js';

const APPLICATION_ID = 0x47504b47;
const VERSION = 10200;
const EXTENSIONS = 'http://www.geopackage.org/spec120/#extension';

const TABLES = `
  CREATE TABLE IF NOT EXISTS gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
    organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  CREATE TABLE IF NOT EXISTS gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,
    identifier TEXT UNIQUE, description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
  CREATE TABLE IF NOT EXISTS gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
    srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
    PRIMARY KEY (table_name, column_name));
  CREATE TABLE IF NOT EXISTS gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL,
    definition TEXT NOT NULL, scope TEXT NOT NULL, UNIQUE (table_name, column_name, extension_name));
  INSERT OR IGNORE INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition)
    VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined'), ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined')`;

const COLUMN_TABLES = `
  CREATE TABLE gpkg_data_columns (table_name TEXT NOT NULL, column_name TEXT NOT NULL, name TEXT, title TEXT,
    description TEXT, mime_type TEXT, constraint_name TEXT, PRIMARY KEY (table_name, column_name), UNIQUE (table_name, name));
  CREATE TABLE IF NOT EXISTS gpkg_data_column_constraints (constraint_name TEXT NOT NULL, constraint_type TEXT NOT NULL,
    value TEXT, min NUMERIC, min_is_inclusive BOOLEAN, max NUMERIC, max_is_inclusive BOOLEAN, description TEXT,
    UNIQUE (constraint_name, constraint_type, value));
  INSERT INTO gpkg_extensions SELECT name, NULL, 'gpkg_schema', '${EXTENSIONS}_schema', 'read-write'
    FROM sqlite_master WHERE name IN ('gpkg_data_columns', 'gpkg_data_column_constraints')`;

export function prepareContents(database: Database): void {
  if (!hasTable(database, 'gpkg_contents')) {
    database.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${VERSION}`);
  }
  database.exec(TABLES);
  addSystem(database, WGS84);
}

/** What a layer had beside its rows, for the layer that takes its place. */
export interface Earlier {
  contents?: Row;
  indexes: Row[];
  triggers: Row[];
}

/** Whether a file that netmend might have written has nothing to keep, once this layer is replaced. */
export function holdsOnly(database: Database, layer: string): boolean {
  const own = /^(?:gpkg_(?:spatial_ref_sys|contents|geometry_columns|extensions)|sqlite_sequence)$/;
  const isOwn = ({ type, name, tbl_name, sql }: Row): boolean =>
    sql === null ||
    own.test(String(name)) ||
    String(name).startsWith(`rtree_${layer}_`) ||
    (type === 'table' && tbl_name === layer);
  if (!rows(database, 'SELECT * FROM sqlite_master').every(isOwn) || !hasTable(database, 'gpkg_contents')) return false;
  return rows(database, 'SELECT * FROM gpkg_contents').every((row) => row.identifier === layer && !row.description);
}

export function removeLayer(database: Database, layer: string, file: string): Earlier {
  const about = (table: string): Row[] =>
    rows(database, `SELECT * FROM ${table} WHERE table_name = ? COLLATE NOCASE`, layer);
  const [shape] = about('gpkg_geometry_columns');
  const objects = rows(
    database,
    'SELECT * FROM sqlite_master WHERE tbl_name = ? COLLATE NOCASE AND sql NOT NULL',
    layer,
  );
  if (objects.length > 0 && !(shape && hasTable(database, layer))) {
    throw new NetmendError(
      `${file} has a view or a table ${quote(layer)} that cannot be replaced. Name another layer.`,
    );
  }
  const [contents] = about('gpkg_contents');
  database.exec(`DROP TABLE IF EXISTS ${identifier(layer)}`);
  if (shape) dropSpatialIndex(database, `rtree_${shape.table_name}_${shape.column_name}`);
  for (const table of ['gpkg_geometry_columns', 'gpkg_extensions', 'gpkg_ogr_contents', 'gpkg_contents']) {
    if (hasTable(database, table)) database.run(`DELETE FROM ${table} WHERE table_name = ? COLLATE NOCASE`, [layer]);
  }
  const isUsers = ({ name }: Row): boolean =>
    !/^(?:rtree_|trigger_(?:insert|delete)_feature_count_|fg[ts][iu]_)/.test(String(name));
  return {
    contents,
    indexes: objects.filter(({ type }) => type === 'index'),
    triggers: objects.filter((object) => object.type === 'trigger' && isUsers(object)),
  };
}

/** Makes the user's own indexes and triggers again. Returns a warning if some no longer hold, as a unique one after a split. */
export function restore(database: Database, { indexes, triggers }: Earlier): string | undefined {
  // A statement that fails is undone only with a journal.
  database.exec('PRAGMA journal_mode = MEMORY');
  const lost = [...indexes, ...triggers].filter(({ sql }) => {
    try {
      // Unlike `exec`, this runs a single statement.
      database.run(String(sql));
      return false;
    } catch {
      return true;
    }
  });
  const names = lost.map(({ name }) => String(name));
  return lost.length > 0
    ? `loses the indexes or triggers ${listNames(names)}, which the new rows do not allow.`
    : undefined;
}

export interface Listing {
  layer: string;
  column: string;
  type: string;
  system: number;
  /** For Z and M: 0 for none, 1 for all, 2 for some. */
  dimensions: [z: number, m: number];
  box: number[] | undefined;
  columns: string[];
  jsonColumns: string[];
}

export function listLayer(database: Database, listing: Listing, { contents }: Earlier): void {
  const { layer, column, type, system, dimensions, box = [null, null, null, null], columns, jsonColumns } = listing;
  const titleIsFree = rows(database, 'SELECT 1 FROM gpkg_contents WHERE identifier = ?', layer).length === 0;
  // A fixed time, so that the same input gives the same bytes.
  database.run(
    `INSERT INTO gpkg_contents (table_name, data_type, identifier, description, last_change, min_x, min_y, max_x, max_y, srs_id)
      VALUES (?, 'features', ?, ?, '2000-01-01T00:00:00.000Z', ?, ?, ?, ?, ?)`,
    [layer, contents?.identifier ?? (titleIsFree ? layer : null), contents?.description ?? '', ...box, system],
  );
  database.run('INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, ?)', [
    layer,
    column,
    type,
    system,
    ...dimensions,
  ]);
  database.run(`INSERT INTO gpkg_extensions VALUES (?, ?, 'gpkg_rtree_index', '${EXTENSIONS}_rtree', 'write-only')`, [
    layer,
    column,
  ]);

  if (!hasTable(database, 'gpkg_data_columns')) {
    if (jsonColumns.length === 0) return;
    database.exec(COLUMN_TABLES);
  }
  // The titles and domains of the columns that are still there stay.
  const among = 'column_name IN (SELECT value FROM json_each(?))';
  database.run(`DELETE FROM gpkg_data_columns WHERE table_name = ? COLLATE NOCASE AND NOT ${among}`, [
    layer,
    JSON.stringify(columns),
  ]);
  for (const name of jsonColumns) {
    database.run('INSERT OR IGNORE INTO gpkg_data_columns (table_name, column_name) VALUES (?, ?)', [layer, name]);
  }
  database.run(
    `UPDATE gpkg_data_columns SET mime_type = iif(${among}, 'application/json', nullif(mime_type, 'application/json'))
      WHERE table_name = ?`,
    [JSON.stringify(jsonColumns), layer],
  );
}
