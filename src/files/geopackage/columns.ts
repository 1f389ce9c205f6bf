// A GeoPackage's column types, and their values.

import type { JSValue, SQLiteValue } from 'node-sqlite3-wasm';
import type { Column, ColumnType } from '../../geojson/schema.js';
import { type Cell, type FittedColumn, parseJsonCell } from '../table/columns.js';
import { parseJSONText } from '../table/parse-json.js';

/** The first name of each is the one that is written. */
const TYPES: [ColumnType, names: string[]][] = [
  ['boolean', ['BOOLEAN']],
  ['int16', ['SMALLINT', 'TINYINT']],
  ['int32', ['MEDIUMINT']],
  ['int64', ['INTEGER', 'INT', 'BIGINT']],
  ['float32', ['FLOAT']],
  ['float64', ['REAL', 'DOUBLE']],
  ['text', ['TEXT', 'VARCHAR']],
  ['date', ['DATE']],
  ['datetime', ['DATETIME']],
  ['binary', ['BLOB']],
];

/** Undefined for a type that the standard lacks; its values will tell. */
export function columnOf(name: string, declared: string, isJson: boolean): Column | undefined {
  const [, word, width] = /^(\w+)\s*(?:\((\d+)\))?$/.exec(declared.toUpperCase()) ?? [];
  const type = TYPES.find(([, names]) => names.includes(word))?.[0];
  if (type !== 'text') return type && { name, type };
  return isJson ? { name, type: 'json' } : { name, type, ...(Number(width) > 0 && { width: Number(width) }) };
}

/** SQLite lets any column hold any value, so one that is not of the column's type is passed on as it is. */
export function propertyValue(stored: SQLiteValue, type: ColumnType | undefined): unknown {
  if (stored instanceof Uint8Array) return Buffer.from(stored).toString('hex');
  if (type === 'boolean') return stored === 0 || stored === 1 ? stored === 1 : stored;
  if (typeof stored !== 'string') return stored;
  if (type === 'datetime') return stored.replace(/^(\d{4}-\d\d-\d\d) (?=\d\d:)/, '$1T');
  return type === 'json' ? parseJsonCell(stored, parseJSONText) : stored;
}

export function declarationOf({ type, width, range }: FittedColumn): string {
  if (type === 'decimal' && range) return 'REAL';
  if (type === 'text' && Number.isInteger(width)) return `TEXT(${width})`;
  return TYPES.find(([each]) => each === type)?.[1][0] ?? 'TEXT';
}

export function storedValue(cell: Cell, { type, range }: FittedColumn): JSValue {
  if (cell === null) return null;
  if (type === 'binary') return Buffer.from(cell as string, 'hex');
  return type === 'decimal' && !range ? String(cell) : cell;
}
