// The tables of a file that is being read. Ordinary ones come straight from its pages. SQLite is started only for what
// needs it, such as a view or edits that wait in a log: compiling it takes longer than reading a city.

import { isUtf8 } from 'node:buffer';
import type { SQLiteValue } from 'node-sqlite3-wasm';
import { NetmendError, quote } from '../../support/errors.js';
import { conversion } from '../input/conversion.js';
import { InputFile } from '../input/input-file.js';
import { Scratch } from '../output/scratch.js';
import { type Database, finalize, identifier, logsOf, openToRead, type Row, rows } from './database.js';
import { type Declared, declaredColumns } from './declaration.js';
import { Pages } from './pages.js';

export interface StoredTable {
  columns: Declared[];
  /** The index of the INTEGER PRIMARY KEY, or -1. */
  key: number;
  /** `decode` is for text that is not the UTF-8 that the standard asks for. */
  rows(decode?: (bytes: Buffer) => string): Iterable<SQLiteValue[]>;
}

/** A row of `sqlite_master`. */
interface SchemaEntry {
  type: string;
  name: string;
  root: number;
  sql: string;
}

export class Tables {
  private readonly entries: SchemaEntry[];
  /** The file whose pages hold all edits. */
  private readonly pages: InputFile;
  private opened: { database: Database; location: string } | undefined;
  /** The first text that was not UTF-8. */
  garbled: string | undefined;

  constructor(private readonly file: InputFile) {
    this.pages = logsOf(file.location).length > 0 ? new InputFile(file.path, file, this.sqlite().location) : file;
    if (this.pages !== file) file.onClose(() => this.pages.close());
    this.entries = [...new Pages(this.pages, this.text).rows(1)]
      .flat()
      .map(([, [type, name, , root, sql]]) => ({
        type: String(type),
        name: String(name),
        root: Number(root),
        sql: String(sql),
      }))
      .filter(({ type }) => type === 'table' || type === 'view');
  }

  private sqlite(): { database: Database; location: string } {
    if (!this.opened) {
      const scratch = new Scratch();
      this.file.onClose(scratch.remove);
      const location = scratch.path('input.gpkg');
      const database = openToRead(this.file.location, location);
      this.file.onClose(() => database.close());
      this.opened = { database, location };
    }
    return this.opened;
  }

  private readonly text = (bytes: Buffer, start: number, end: number): string => {
    const text = bytes.toString('utf8', start, end);
    if (!this.garbled && text.includes('\ufffd') && !isUtf8(bytes.subarray(start, end))) this.garbled = text;
    return text;
  };

  private *fromPages(
    { name, root }: SchemaEntry,
    { columns, key }: StoredTable,
    decode?: (bytes: Buffer) => string,
  ): Generator<SQLiteValue[]> {
    const pages = new Pages(this.pages, decode ? (bytes, start, end) => decode(bytes.subarray(start, end)) : this.text);
    const defaults: SQLiteValue[] = [];
    for (const leaf of pages.rows(root)) {
      for (const [id, values] of leaf) {
        if (values.length > columns.length)
          throw new NetmendError(`${this.file.name} is damaged: ${quote(name)} has more values than columns.`);
        for (let i = values.length; i < columns.length; i++) {
          // A column that was added later has its default in all the older rows.
          if (defaults[i] === undefined) {
            const sql = `SELECT ${identifier(columns[i].name)} AS value FROM ${identifier(name)} WHERE _rowid_ = ?`;
            defaults[i] = rows(this.sqlite().database, sql, id)[0]?.value ?? null;
          }
          values.push(defaults[i]);
        }
        if (key >= 0) values[key] = id;
        yield values;
      }
    }
  }

  private *fromQuery({ name }: SchemaEntry, { columns }: StoredTable): Generator<SQLiteValue[]> {
    // Under other names, as the user's own may be `__proto__`.
    const selected = columns.map((column, i) => `${identifier(column.name)} AS c${i}`);
    const statement = this.sqlite().database.prepare(`SELECT ${selected} FROM ${identifier(name)}`);
    this.file.onClose(() => finalize(statement));
    for (const row of statement.iterate()) yield Object.values(row);
  }

  private columnsBySqlite({ name, type }: SchemaEntry): Declared[] {
    // A recursive query may never end, and cannot be interrupted.
    if (type === 'view' && this.entries.some((entry) => entry.type === 'view' && /\bwith\b/i.test(entry.sql))) {
      throw conversion(
        { name: 'a GeoPackage with views that may recurse', extension: 'gpkg', layered: true },
        this.file.path,
      );
    }
    const listed = rows(this.sqlite().database, 'SELECT * FROM pragma_table_xinfo(?)', name);
    return listed.map((row) => ({ name: String(row.name), type: String(row.type), inKey: row.pk !== 0 }));
  }

  private entry(name: string): SchemaEntry | undefined {
    return this.entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  }

  /** Whether there is such a table. A view does not count. */
  has(name: string): boolean {
    return this.entry(name)?.type === 'table';
  }

  get(name: string): StoredTable | undefined {
    const entry = this.entry(name);
    if (!entry) return undefined;
    const ordinary = declaredColumns(entry.sql);
    const columns = ordinary ?? this.columnsBySqlite(entry);
    const keys = columns.filter(({ inKey }) => inKey);
    const table: StoredTable = {
      columns,
      key: keys.length === 1 && /^integer$/i.test(keys[0].type) ? columns.indexOf(keys[0]) : -1,
      rows: (decode) => (ordinary ? this.fromPages(entry, table, decode) : this.fromQuery(entry, table)),
    };
    return table;
  }

  /** All the rows of one of the standard's own tables, or none if it is missing. */
  records(name: string): Row[] {
    const table = this.has(name) ? this.get(name) : undefined;
    if (!table) return [];
    const names = table.columns.map((column) => column.name.toLowerCase());
    return Array.from(table.rows(), (values) => Object.fromEntries(names.map((each, i) => [each, values[i]])));
  }
}
