// One layer's table, rows and index.

import type { JSValue } from 'node-sqlite3-wasm';
import { positionLists } from '../../geojson/features.js';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';
import { quote } from '../../support/errors.js';
import type { AnyFeature } from '../batches.js';
import { cellOf, type FittedColumn } from '../table/columns.js';
import { counted, distinctNames, listNames, renamings } from '../table/names.js';
import type { Table } from '../table/table.js';
import { declarationOf, storedValue } from './columns.js';
import { type Earlier, listLayer, removeLayer } from './contents.js';
import { type Database, identifier, withStatement } from './database.js';
import { writeGeometry } from './geometry.js';
import { SpatialIndex } from './rtree.js';
import { addSystem, UNDEFINED_SYSTEM } from './systems.js';

/** Leaves room for the new keys. */
const HIGHEST_KEY = 2 ** 62;

function boxOf({ geometry }: AnyFeature): Box | undefined {
  const box = emptyBox();
  if (geometry?.type === 'LineString') extendBox(box, geometry.coordinates ?? []);
  else for (const list of positionLists(geometry)) extendBox(box, list);
  return box[0] <= box[2] ? box : undefined;
}

/** Gives the keys that no feature has. Undefined where the ids cannot be keys. */
function highestId({ idColumn }: Table): bigint | undefined {
  if (!idColumn) return 0n;
  const [low, high] = idColumn.range ?? [-1, -1];
  return idColumn.type.startsWith('int') && low >= 0 && high < HIGHEST_KEY ? BigInt(high) : undefined;
}

function warnOfTypes(columns: FittedColumn[], warn: (message: string) => void): void {
  const lacking = columns.filter(({ type }) => type === 'time' || type === 'decimal');
  if (lacking.length === 0) return;
  const changes = lacking.map((column) => `${quote(column.name)} is ${declarationOf(column)}`);
  warn(`has no type for decimals or times of day, so ${listNames(changes, String)}.`);
}

export async function writeLayer(database: Database, layer: string, table: Table, file: string): Promise<Earlier> {
  const warn = (message: string): void => table.warn(`${file} ${message}`);
  const earlier = removeLayer(database, layer, file);
  const { schema, idColumn, geometryTypes } = table;
  const highest = highestId(table);
  const columns = idColumn && highest === undefined ? [...table.columns, idColumn] : table.columns;
  // A property keeps its name, so the key gives way to a property that is called "fid".
  const wanted = columns.map(({ name }) => name);
  const names = distinctNames(
    [...wanted, String(schema.idColumn ?? 'fid'), String(schema.geometryColumn ?? 'geom')],
    (name, suffix) => (name.replaceAll('\0', '') || 'field') + suffix,
  );
  const [key, shape] = names.splice(-2);
  const renamed = renamings(wanted, names);
  if (renamed) warn(`cannot tell names apart by their case, so ${renamed}.`);
  warnOfTypes(columns, warn);
  const known = table.crs ? addSystem(database, table.crs) : UNDEFINED_SYSTEM;
  if (known === undefined)
    warn(`has no coordinate system, as ${quote(table.crs?.code ?? table.crs?.wkt)} is not known.`);
  const system = known ?? UNDEFINED_SYSTEM;
  const type = geometryTypes.size === 1 ? [...geometryTypes][0].toUpperCase() : 'GEOMETRY';

  const name = identifier(layer);
  const declarations = columns.map((column, i) => `, ${identifier(names[i])} ${declarationOf(column)}`);
  database.exec(
    `CREATE TABLE ${name} (${identifier(key)} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, ${identifier(shape)} ${type}${declarations.join('')})`,
  );
  const index = new SpatialIndex(database, `rtree_${layer}_${shape}`);
  const listed = [key, shape, ...names].map(identifier);
  let lastKey = highest ?? 0n;
  let repeated = 0;
  let withNul = 0;
  await withStatement(
    database,
    `INSERT OR IGNORE INTO ${name} (${listed}) VALUES (${listed.map(() => '?')})`,
    async (insert) => {
      for await (const batch of table.batches()) {
        for (const feature of batch) {
          const box = boxOf(feature);
          const id = highest === undefined ? null : ((feature.id as number | undefined) ?? null);
          const values: JSValue[] = [
            id ?? ++lastKey,
            feature.geometry ? writeGeometry(feature.geometry, box, system, table) : null,
          ];
          for (const column of columns) {
            const value = storedValue(cellOf(feature, column), column);
            if (typeof value === 'string' && value.includes('\0')) withNul++;
            values.push(value);
          }
          if (insert(values) === 0) {
            // An earlier feature has this id as its key, so this one keeps it in a column.
            values[0] = ++lastKey;
            insert(values);
            const own = identifier((idColumn as FittedColumn).name);
            if (repeated++ === 0) database.exec(`ALTER TABLE ${name} ADD COLUMN ${own} INTEGER`);
            database.run(`UPDATE ${name} SET ${own} = ? WHERE ${identifier(key)} = ?`, [id, lastKey]);
          }
          if (box) index.add(values[0] as number | bigint, box);
        }
        await index.relieve();
      }
    },
  );
  if (repeated > 0)
    warn(
      `has ${counted(repeated, 'repeated id')} in the column "${idColumn?.name}", since each ${quote(key)} must be unique.`,
    );
  if (withNul > 0) warn(`ends ${counted(withNul, 'text')} at a NUL character.`);

  const share = (has: boolean, length: number): number => (!has ? 0 : table.shortest >= length ? 1 : 2);
  const jsonColumns = names.filter((_, i) => columns[i].type === 'json');
  const dimensions: [number, number] = [share(table.z, 3), share(table.m, 4)];
  listLayer(
    database,
    { layer, column: shape, type, system, dimensions, box: table.box, columns: names, jsonColumns },
    earlier,
  );
  await index.finish(layer, key, shape);
  return earlier;
}
