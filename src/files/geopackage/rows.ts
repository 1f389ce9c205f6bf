// The rows of a layer, with a value for each of its columns.

import { isUtf8 } from 'node:buffer';
import type { SQLiteValue } from 'node-sqlite3-wasm';
import { NetmendError, quote } from '../../support/errors.js';
import { InputFile } from '../input/input-file.js';
import { conversion } from '../input/other-formats.js';
import { type Database, finalize, identifier, type Row, rows } from './database.js';
import { Pages } from './pages.js';

export interface Source {
  database: Database;
  /** The name under which the database is open. */
  location: string;
  file: InputFile;
  /** For text that is not the UTF-8 that the standard asks for. */
  decode: ((bytes: Buffer) => string) | undefined;
}

function* fromPages(
  { database, location, file, decode }: Source,
  table: Row,
  columns: Row[],
  key: number,
): Generator<SQLiteValue[]> {
  const pages = new InputFile(file.path, file, location);
  file.onClose(() => pages.close());
  let garbled: string | undefined;
  function text(bytes: Buffer, start: number, end: number): string {
    if (decode) return decode(bytes.subarray(start, end));
    const decoded = bytes.toString('utf8', start, end);
    if (!garbled && decoded.includes('\ufffd') && !isUtf8(bytes.subarray(start, end))) garbled = decoded;
    return decoded;
  }
  const defaults: SQLiteValue[] = [];
  for (const leaf of new Pages(pages, text).rows(Number(table.rootpage))) {
    for (const [id, values] of leaf) {
      for (let i = values.length; i < columns.length; i++) {
        // A column that was added later has its default in all the older rows.
        const sql = `SELECT ${identifier(String(columns[i].name))} AS value FROM ${identifier(String(table.name))} WHERE _rowid_ = ?`;
        if (defaults[i] === undefined) defaults[i] = rows(database, sql, id)[0]?.value ?? null;
        values.push(defaults[i]);
      }
      if (key >= 0) values[key] = id;
      yield values;
    }
  }
  if (garbled)
    file.warn(
      `${file.name} has text that is not UTF-8, such as ${quote(garbled)}. Name its encoding with \`encoding\`.`,
    );
}

function* fromQuery({ database, file }: Source, name: string, columns: Row[]): Generator<SQLiteValue[]> {
  // Under other names, as the user's own may be `__proto__`.
  const selected = columns.map((column, i) => `${identifier(String(column.name))} AS c${i}`);
  const statement = database.prepare(`SELECT ${selected} FROM ${identifier(name)}`);
  file.onClose(() => finalize(statement));
  for (const row of statement.iterate()) yield Object.values(row);
}

/** `key` is the index of the INTEGER PRIMARY KEY among the columns, or -1. */
export function rowsOf(source: Source, name: string, columns: Row[], key: number): Iterable<SQLiteValue[]> {
  const { database } = source;
  const [table] = rows(database, "SELECT * FROM sqlite_master WHERE type = 'table' AND name = ? COLLATE NOCASE", name);
  const isOrdinary =
    table?.rootpage &&
    !columns.some(({ hidden }) => hidden) &&
    !/\bwithout\s+rowid\b|\bkey\s+desc\b/i.test(String(table.sql));
  return isOrdinary ? fromPages(source, table, columns, key) : fromQuery(source, name, columns);
}

/** To be called before anything is asked of a layer. */
export function checkLayer({ database, file }: Source, name: string): void {
  const objects = rows(database, "SELECT name, type, sql FROM sqlite_master WHERE type IN ('table', 'view')");
  const own = objects.find((object) => String(object.name).toLowerCase() === name.toLowerCase());
  if (!own)
    throw new NetmendError(`${file.name} is damaged: it lists the layer ${quote(name)}, but has no such table.`);
  // A recursive query may never end, and cannot be interrupted.
  if (own.type === 'view' && objects.some(({ type, sql }) => type === 'view' && /\bwith\b/i.test(String(sql)))) {
    throw conversion({ name: 'a GeoPackage with views that may recurse', extension: 'gpkg', layered: true }, file.path);
  }
}
