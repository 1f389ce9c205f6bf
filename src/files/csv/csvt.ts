// GDAL's side file of column types: one line, such as WKT,String(20),Integer64,Real(10.2).

import type { Column, ColumnType } from '../../geojson/schema.js';

export type Declared = Omit<Column, 'name'> | 'geometry';

/** GDAL has no word for three of these. It reads a width of 0 as plain text, and overlooks what follows. */
const NAMES: Record<ColumnType, string> = {
  boolean: 'Integer(Boolean)',
  int16: 'Integer(Int16)',
  int32: 'Integer',
  int64: 'Integer64',
  float32: 'Real(Float32)',
  float64: 'Real',
  decimal: 'String(0 Decimal)',
  text: 'String',
  date: 'Date',
  time: 'Time',
  datetime: 'DateTime',
  json: 'String(0 JSON)',
  binary: 'String(0 Binary)',
};
const TYPES = new Map(
  Object.entries(NAMES).map(([type, name]) => [name.toLowerCase().replace(' ', ''), type as ColumnType]),
);
/** The digits that a double always keeps. */
const DOUBLE_DIGITS = 15;

function declared(word: string): Declared | undefined {
  if (word === 'wkt') return 'geometry';
  if (/^(?:coord[xy]|point\([xy]\))$/.test(word)) return { type: 'float64' };
  if (/^(?:json\w+list|string\(json\))$/.test(word)) return { type: 'json' };
  const [, name, width, scale] = /^(\w+)\((\d{1,9})(?:\.(\d{1,3}))?\)$/.exec(word) ?? [];
  const type = TYPES.get(name ?? word) ?? TYPES.get(word.split('(')[0]);
  return type && { type, ...(Number(width) > 0 && { width: Number(width) }), ...(scale && { scale: Number(scale) }) };
}

/** A type that is not known is undefined. */
export function parseCsvt(bytes: Buffer): (Declared | undefined)[] {
  const words = bytes
    .toString('latin1')
    .replace(/[^\w(),;|.\t]/g, '')
    .toLowerCase()
    .split(/[,;|\t]/);
  if (words.at(-1) === '') words.pop();
  return words.map(declared);
}

export function csvtName({ type, width, scale }: Column): string {
  if (!width) return NAMES[type];
  if (type === 'float64' || (type === 'decimal' && width <= DOUBLE_DIGITS)) return `Real(${width}.${scale ?? 0})`;
  return type === 'text' || type === 'int32' || type === 'int64' ? `${NAMES[type]}(${width})` : NAMES[type];
}
