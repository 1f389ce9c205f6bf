import type { SQLiteValue } from 'node-sqlite3-wasm';
import type { Column, ColumnType, Schema } from '../../geojson/schema.js';
import { put } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import { type AnyFeature, inBatches } from '../batches.js';
import type { Layer, ReadOptions } from '../format.js';
import { GeometryNotes } from '../geometry/notes.js';
import { conversion } from '../input/conversion.js';
import type { InputFile } from '../input/input-file.js';
import { type Candidate, chooseLayer, kindsOf, type LayerKind } from '../layers.js';
import { ID_COLUMN } from '../table/columns.js';
import { nullRow } from '../table/null-row.js';
import { columnOf, propertyValue } from './columns.js';
import { isSqliteError, type Row } from './database.js';
import { readGeometry } from './geometry.js';
import { readSystem } from './systems.js';
import { type StoredTable, Tables } from './tables.js';

interface Contents extends Candidate {
  row: Row;
}

/** A layer that may hold any geometry is judged by this many features. */
const SAMPLE = 1000;

function damaged(file: InputFile, cause: string): NetmendError {
  return new NetmendError(`${file.name} is cut off or damaged: ${cause}.`);
}

function explained(error: unknown, file: InputFile): unknown {
  return isSqliteError(error) ? damaged(file, `SQLite says ${JSON.stringify(error.message.slice(0, 200))}`) : error;
}

const sameName = (a: unknown, b: unknown): boolean => String(a).toLowerCase() === String(b).toLowerCase();

function sampledKinds({ columns, rows }: StoredTable, column: unknown): LayerKind[] {
  const shape = columns.findIndex(({ name }) => sameName(name, column));
  const types = new Set<string>();
  let count = 0;
  for (const row of rows()) {
    try {
      types.add(readGeometry(row[shape], new GeometryNotes())?.type ?? '');
    } catch {
      // Reading that layer will say what is wrong.
    }
    if (++count === SAMPLE) break;
  }
  return [...types].flatMap(kindsOf);
}

function layersIn(tables: Tables, file: InputFile): Contents[] {
  if (!tables.has('gpkg_contents') || !tables.has('gpkg_spatial_ref_sys')) {
    throw conversion({ name: 'an SQLite database but no GeoPackage', extension: 'sqlite', layered: true }, file.path);
  }
  const listed = new Set(tables.records('gpkg_contents').map((row) => String(row.table_name).toLowerCase()));
  return tables
    .records('gpkg_geometry_columns')
    .filter((row) => listed.has(String(row.table_name).toLowerCase()))
    .map((row) => ({
      row,
      name: String(row.table_name),
      kinds() {
        const kinds = kindsOf(String(row.geometry_type_name));
        const table = kinds.length === 0 && tables.has(this.name) && tables.get(this.name);
        return table ? sampledKinds(table, row.column_name) : kinds;
      },
    }));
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
  const nulls = nullRow(fields);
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
      const properties = { ...nulls };
      for (const { name, type, index } of fields)
        if (row[index] !== null) put(properties, name, propertyValue(row[index], type));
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

async function openLayer(file: InputFile, options: ReadOptions): Promise<Layer> {
  const tables = new Tables(file);
  const { name, row } = await chooseLayer(file.name, layersIn(tables, file), options);
  const table = tables.get(name);
  if (!table) throw damaged(file, `it lists the layer ${quote(name)}, but has no such table`);
  const { columns: declared, key } = table;
  const shape = declared.findIndex((each) => sameName(each.name, row.column_name));
  if (shape < 0) throw damaged(file, `the layer ${quote(name)} lacks its geometry column`);
  const json = tables
    .records('gpkg_data_columns')
    .filter((each) => sameName(each.table_name, name) && each.mime_type === 'application/json')
    .map((each) => each.column_name);
  const columns: Column[] = [];
  const fields = declared.flatMap((each, index) => {
    if (index === shape || index === key) return [];
    const column = columnOf(each.name, each.type, json.includes(each.name));
    if (column) columns.push(column);
    return { name: each.name, type: column?.type, index };
  });
  const type = String(row.geometry_type_name).toUpperCase();
  if (/^(?:CIRCULARSTRING|\w*CURVE\w*|MULTISURFACE)$/.test(type)) {
    file.warn(`${file.name} has curves in ${quote(name)}, a layer of type ${type}. They are read as plain lines.`);
  }
  const schema: Schema = {
    layer: name,
    columns,
    ...(key >= 0 && { idColumn: declared[key].name }),
    geometryColumn: declared[shape].name,
    z: row.z === 1,
    m: row.m === 1,
    crs: readSystem(tables.records('gpkg_spatial_ref_sys').find((each) => each.srs_id === row.srs_id)),
  };
  // Where the ids could not be keys, the key only counts the rows.
  const id = fields.some((field) => field.name === ID_COLUMN && !field.type?.startsWith('int')) ? -1 : key;
  const encodings = options.encoding === undefined ? undefined : await import('../input/encodings.js');
  const stored = table.rows(encodings?.decoderOf(encodings.checkedEncoding(options.encoding as string)));
  function* batches(): Generator<AnyFeature[]> {
    tables.garbled = undefined;
    yield* inBatches(featuresOf(stored, { id, shape, fields }, schema, file));
    if (!tables.garbled) return;
    file.warn(
      `${file.name} has text that is not UTF-8, such as ${quote(tables.garbled)}. Name its encoding with \`encoding\`.`,
    );
  }
  return { schema, batches: batches() };
}

export function readGeoPackage(file: InputFile, options: ReadOptions): Promise<Layer> {
  return openLayer(file, options).catch((error: unknown) => {
    throw explained(error, file);
  });
}
