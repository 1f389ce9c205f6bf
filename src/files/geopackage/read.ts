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
import {
  type Database,
  finalize,
  hasTable,
  identifier,
  isSqliteError,
  openToRead,
  type Row,
  rows,
} from './database.js';
import { readGeometry } from './geometry.js';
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

/** SQLite reads past some faults without a word, and would then give a part of the layer. */
function checkTable(database: Database, name: string, file: InputFile): void {
  if (hasTable(database, name)) {
    const [fault] = Object.values(rows(database, `PRAGMA quick_check('${name.replaceAll("'", "''")}')`)[0]);
    if (fault !== 'ok' && !/^NULL value/.test(String(fault)))
      throw damaged(file, `the pages of ${quote(name)} do not add up`);
    return;
  }
  const views = rows(database, "SELECT name, sql FROM sqlite_master WHERE type = 'view'");
  if (!views.some((view) => String(view.name).toLowerCase() === name.toLowerCase())) {
    throw damaged(file, `it lists the layer ${quote(name)}, but has no such table`);
  }
  // A recursive query may never end, and cannot be interrupted.
  if (views.some(({ sql }) => /\bwith\b/i.test(String(sql)))) {
    throw conversion({ name: 'a GeoPackage with views that may recurse', extension: 'gpkg', layered: true }, file.path);
  }
}

function jsonColumns(database: Database, table: string): unknown[] {
  if (!hasTable(database, 'gpkg_data_columns')) return [];
  const sql = "SELECT column_name FROM gpkg_data_columns WHERE table_name = ? AND mime_type = 'application/json'";
  return rows(database, sql, table).map((row) => row.column_name);
}

interface Field {
  name: string;
  type: ColumnType | undefined;
  /** Its name in a row of the query, as the user's own may be `__proto__`. */
  alias: string;
}

function* featuresOf(
  database: Database,
  sql: string,
  fields: Field[],
  schema: Schema,
  file: InputFile,
  decode?: (bytes: Buffer) => string,
): Generator<AnyFeature> {
  const notes = new GeometryNotes();
  // Where the ids are not numbers, the key only counts the rows.
  const keyIsId = !fields.some(({ name, type }) => name === ID_COLUMN && !type?.startsWith('int'));
  const statement = database.prepare(sql);
  file.onClose(() => finalize(statement));
  let index = 0;
  let row: Row | undefined;
  try {
    for (row of statement.iterate() as Iterable<Row>) {
      const properties: Record<string, unknown> = {};
      for (const { name, type, alias } of fields) {
        const stored = row[alias];
        const isText = decode && type === 'text' && stored instanceof Uint8Array;
        put(properties, name, isText ? decode(Buffer.from(stored)) : propertyValue(stored, type));
      }
      const geometry = readGeometry(row.shape, notes);
      yield keyIsId && row.id !== null
        ? { type: 'Feature', id: row.id as number, properties, geometry }
        : { type: 'Feature', properties, geometry };
      index++;
    }
  } catch (error) {
    if (!(error instanceof NetmendError)) throw explained(error, file);
    throw new NetmendError(
      `${file.name}: feature ${index}${row?.id === null ? '' : ` (id ${row?.id})`} ${error.message}.`,
    );
  }
  if (index > 0) notes.record(schema);
  for (const warning of notes.warnings()) file.warn(`${file.name} ${warning}`);
}

async function openLayer(database: Database, file: InputFile, options: ReadOptions): Promise<Layer> {
  const { name, row } = await chooseLayer(file.name, layersIn(database, file), options);
  checkTable(database, name, file);
  const declared = rows(database, 'SELECT name, type, pk FROM pragma_table_xinfo(?)', name);
  const shape = declared.find((each) => String(each.name).toLowerCase() === String(row.column_name).toLowerCase());
  if (!shape) throw damaged(file, `the layer ${quote(name)} lacks its geometry column`);
  const keys = declared.filter(({ pk }) => pk);
  const key = keys.length === 1 && /^integer$/i.test(String(keys[0].type)) ? keys[0] : undefined;
  const json = jsonColumns(database, name);
  const columns: Column[] = [];
  const fields = declared
    .filter((each) => each !== shape && each !== key)
    .map((each, i): Field => {
      const column = columnOf(String(each.name), String(each.type), json.includes(each.name));
      if (column) columns.push(column);
      return { name: String(each.name), type: column?.type, alias: `c${i}` };
    });
  const encodings = options.encoding === undefined ? undefined : await import('../input/encodings.js');
  const decode = encodings?.decoderOf(encodings.checkedEncoding(options.encoding as string));
  const selected = [
    `${key ? identifier(String(key.name)) : 'NULL'} AS id`,
    `${identifier(String(shape.name))} AS shape`,
    ...fields.map(
      ({ name, type, alias }) =>
        `${decode && type === 'text' ? `CAST(${identifier(name)} AS BLOB)` : identifier(name)} AS ${alias}`,
    ),
  ];
  const type = String(row.geometry_type_name).toUpperCase();
  if (/^(?:CIRCULARSTRING|\w*CURVE\w*|MULTISURFACE)$/.test(type)) {
    file.warn(`${file.name} has curves in ${quote(name)}, a layer of type ${type}. They are read as plain lines.`);
  }
  const schema: Schema = {
    layer: name,
    columns,
    ...(key && { idColumn: String(key.name) }),
    geometryColumn: String(shape.name),
    z: row.z === 1,
    m: row.m === 1,
    crs: readSystem(database, Number(row.srs_id)),
  };
  const sql = `SELECT ${selected.join(', ')} FROM ${identifier(name)}${key ? ' ORDER BY 1' : ''}`;
  function* features(): Generator<AnyFeature> {
    try {
      yield* featuresOf(database, sql, fields, schema, file, decode);
    } catch (error) {
      throw explained(error, file);
    }
  }
  return { schema, batches: inBatches(features()) };
}

export async function readGeoPackage(file: InputFile, options: ReadOptions): Promise<Layer> {
  // SQLite would fill a last page that is cut off with zeros.
  const pageBytes = file.size < SMALLEST_PAGE ? 0 : file.read(16, 2).readUInt16BE();
  if (file.size % (pageBytes === 1 ? 65_536 : pageBytes) !== 0) throw damaged(file, 'it ends in the middle of a page');
  const scratch = new Scratch();
  file.onClose(scratch.remove);
  try {
    const database = openToRead(file.location, scratch.path('input.gpkg'));
    file.onClose(() => database.close());
    return await openLayer(database, file, options);
  } catch (error) {
    throw explained(error, file);
  }
}
