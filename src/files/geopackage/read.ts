import type { SQLiteValue } from 'node-sqlite3-wasm';
import type { Column, ColumnType, Schema } from '../../geojson/schema.js';
import { put } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import { type AnyFeature, inBatches } from '../batches.js';
import type { Layer, ReadOptions } from '../format.js';
import { GeometryNotes } from '../geometry/notes.js';
import type { InputFile } from '../input/input-file.js';
import { conversion } from '../input/other-formats.js';
import { type Candidate, chooseLayer, kindsOf, type LayerKind } from '../layers.js';
import { Scratch } from '../output/scratch.js';
import { ID_COLUMN } from '../table/columns.js';
import { columnOf, propertyValue } from './columns.js';
import { type Database, hasTable, identifier, isSqliteError, openToRead, type Row, rows } from './database.js';
import { readGeometry } from './geometry.js';
import { checkLayer, rowsOf, type Source } from './rows.js';
import { readSystem } from './systems.js';

interface Contents extends Candidate {
  row: Row;
}

/** A layer that may hold any geometry is judged by this many features. */
const SAMPLE = 1000;
const SMALLEST_PAGE = 512;

function damaged(file: InputFile, cause: string): NetmendError {
  return new NetmendError(`${file.name} is cut off or damaged: ${cause}.`);
}

function explained(error: unknown, file: InputFile): unknown {
  return isSqliteError(error) ? damaged(file, `SQLite says ${JSON.stringify(error.message.slice(0, 200))}`) : error;
}

function sampledKinds(database: Database, row: Row): LayerKind[] {
  const [table, column] = [row.table_name, row.column_name].map((name) => identifier(String(name)));
  const types = rows(database, `SELECT ${column} AS shape FROM ${table} LIMIT ${SAMPLE}`).map(({ shape }) => {
    try {
      return readGeometry(shape, new GeometryNotes())?.type ?? '';
    } catch {
      // Reading that layer will say what is wrong.
      return '';
    }
  });
  return [...new Set(types)].flatMap(kindsOf);
}

function layersIn(database: Database, file: InputFile): Contents[] {
  if (!hasTable(database, 'gpkg_contents') || !hasTable(database, 'gpkg_spatial_ref_sys')) {
    throw conversion({ name: 'an SQLite database but no GeoPackage', extension: 'sqlite', layered: true }, file.path);
  }
  if (!hasTable(database, 'gpkg_geometry_columns')) return [];
  const listed =
    'SELECT * FROM gpkg_geometry_columns WHERE lower(table_name) IN (SELECT lower(table_name) FROM gpkg_contents)';
  return rows(database, listed).map((row) => ({
    row,
    name: String(row.table_name),
    kinds() {
      const kinds = kindsOf(String(row.geometry_type_name));
      return kinds.length > 0 || !hasTable(database, this.name) ? kinds : sampledKinds(database, row);
    },
  }));
}

function jsonColumns(database: Database, table: string): unknown[] {
  if (!hasTable(database, 'gpkg_data_columns')) return [];
  const sql = "SELECT column_name FROM gpkg_data_columns WHERE table_name = ? AND mime_type = 'application/json'";
  return rows(database, sql, table).map((row) => row.column_name);
}

/** Where each part of a feature is in a row. Without a key that holds the ids, `id` is -1. */
interface Layout {
  id: number;
  shape: number;
  fields: { name: string; type: ColumnType | undefined; index: number }[];
}

function* featuresOf(
  stored: Iterable<SQLiteValue[]>,
  { id, shape, fields }: Layout,
  schema: Schema,
  file: InputFile,
): Generator<AnyFeature> {
  const notes = new GeometryNotes();
  let count = 0;
  function geometryOf(row: SQLiteValue[]): AnyFeature['geometry'] {
    try {
      return readGeometry(row[shape], notes);
    } catch (error) {
      if (!(error instanceof NetmendError)) throw error;
      throw new NetmendError(`${file.name}: feature ${count}${id < 0 ? '' : ` (id ${row[id]})`} ${error.message}.`);
    }
  }
  try {
    for (const row of stored) {
      const properties: Record<string, unknown> = {};
      for (const { name, type, index } of fields) put(properties, name, propertyValue(row[index], type));
      const geometry = geometryOf(row);
      yield id < 0
        ? { type: 'Feature', properties, geometry }
        : { type: 'Feature', id: row[id] as number, properties, geometry };
      count++;
    }
  } catch (error) {
    throw explained(error, file);
  }
  if (count > 0) notes.record(schema);
  for (const warning of notes.warnings()) file.warn(`${file.name} ${warning}`);
}

async function openLayer(source: Source, options: ReadOptions): Promise<Layer> {
  const { database, file } = source;
  const { name, row } = await chooseLayer(file.name, layersIn(database, file), options);
  checkLayer(source, name);
  const declared = rows(database, 'SELECT * FROM pragma_table_xinfo(?)', name);
  const shape = declared.findIndex((each) => String(each.name).toLowerCase() === String(row.column_name).toLowerCase());
  if (shape < 0) throw damaged(file, `the layer ${quote(name)} lacks its geometry column`);
  const keys = declared.filter(({ pk }) => pk);
  const key = keys.length === 1 && /^integer$/i.test(String(keys[0].type)) ? declared.indexOf(keys[0]) : -1;
  const json = jsonColumns(database, name);
  const columns: Column[] = [];
  const fields = declared.flatMap((each, index) => {
    if (index === shape || index === key) return [];
    const column = columnOf(String(each.name), String(each.type), json.includes(each.name));
    if (column) columns.push(column);
    return { name: String(each.name), type: column?.type, index };
  });
  const type = String(row.geometry_type_name).toUpperCase();
  if (/^(?:CIRCULARSTRING|\w*CURVE\w*|MULTISURFACE)$/.test(type)) {
    file.warn(`${file.name} has curves in ${quote(name)}, a layer of type ${type}. They are read as plain lines.`);
  }
  const schema: Schema = {
    layer: name,
    columns,
    ...(key >= 0 && { idColumn: String(declared[key].name) }),
    geometryColumn: String(declared[shape].name),
    z: row.z === 1,
    m: row.m === 1,
    crs: readSystem(database, Number(row.srs_id)),
  };
  // Where the ids could not be keys, the key only counts the rows.
  const id = fields.some((field) => field.name === ID_COLUMN && !field.type?.startsWith('int')) ? -1 : key;
  return {
    schema,
    batches: inBatches(featuresOf(rowsOf(source, name, declared, key), { id, shape, fields }, schema, file)),
  };
}

export async function readGeoPackage(file: InputFile, options: ReadOptions): Promise<Layer> {
  // SQLite would fill a last page that is cut off with zeros.
  const pageBytes = file.size < SMALLEST_PAGE ? 0 : file.read(16, 2).readUInt16BE();
  if (file.size % (pageBytes === 1 ? 65_536 : pageBytes) !== 0) throw damaged(file, 'it ends in the middle of a page');
  const scratch = new Scratch();
  file.onClose(scratch.remove);
  try {
    const location = scratch.path('input.gpkg');
    const database = openToRead(file.location, location);
    file.onClose(() => database.close());
    const encodings = options.encoding === undefined ? undefined : await import('../input/encodings.js');
    const decode = encodings?.decoderOf(encodings.checkedEncoding(options.encoding as string));
    return await openLayer({ database, location, file, decode }, options);
  } catch (error) {
    throw explained(error, file);
  }
}
