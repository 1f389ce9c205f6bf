// CSV as GDAL reads it with no option: a first column named WKT, the types in a .csvt, the coordinate system in a .prj.

import { existsSync } from 'node:fs';
import type { CoordinateSystem } from '../../geojson/schema.js';
import type { AnyFeature } from '../batches.js';
import { wktOf } from '../crs/index.js';
import type { Writer } from '../format.js';
import { writeWkt } from '../geometry/write-wkt.js';
import { cellOf, type FittedColumn } from '../table/columns.js';
import type { Table } from '../table/table.js';
import { cellReader } from './cells.js';
import { csvtName } from './csvt.js';
import { guard } from './formulas.js';

/** Any separator that a reader might guess is quoted, and so are empty text and the spaces that a reader would trim. */
const NEEDS_QUOTES = /[",;\t|\r\n]|^ | $|^$/;

function quoted(text: string): string {
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function cellText(feature: AnyFeature, column: FittedColumn): string {
  const cell = cellOf(feature, column);
  if (cell === null) return '';
  if (typeof cell === 'string') return column.type === 'decimal' ? cell : quoted(guard(cell));
  if (cell === -Infinity) return '-1e999';
  // Without the .csvt, 2.0 still shows that its column holds reals.
  return column.type.startsWith('float') && Number.isSafeInteger(cell) ? `${cell}.0` : String(cell);
}

/** A time that was only guessed to be one is text unless it reads back as it is. */
async function withFaithfulTypes(table: Table, columns: FittedColumn[]): Promise<FittedColumn[]> {
  const read = cellReader('datetime');
  const guessed = columns.filter(({ type, inferred }) => inferred && type === 'datetime');
  const changed = new Set<FittedColumn>();
  for await (const batch of guessed.length > 0 ? table.batches() : []) {
    for (const column of guessed) {
      const cells = batch.map((feature) => cellOf(feature, column));
      if (cells.some((cell) => cell !== null && read(cell as string) !== cell)) changed.add(column);
    }
  }
  return columns.map((column) => (changed.has(column) ? { ...column, type: 'text' } : column));
}

async function* lines(table: Table, columns: FittedColumn[], output: string): AsyncGenerator<string> {
  const separator = /\.tsv(?:\.gz)?$/i.test(output) ? '\t' : ',';
  const names = columns.map(({ name }) => name);
  let geometryName = 'WKT';
  while (names.includes(geometryName)) geometryName = `_${geometryName}`;
  let hasZeros = false;
  // GDAL needs a separator in the first line.
  yield `${geometryName}${separator}${names.map((name) => quoted(guard(name))).join(separator)}\n`;
  for await (const batch of table.batches()) {
    let text = '';
    for (const feature of batch) {
      const cells = columns.map((column) => cellText(feature, column));
      // A row with nothing in it would be skipped.
      const none = feature.geometry || cells.some((cell) => cell !== '' && cell !== '""') ? '' : 'NULL';
      text += `${feature.geometry ? `"${writeWkt(feature.geometry, table)}"` : none}${separator}${cells.join(separator)}\n`;
    }
    hasZeros ||= text.includes('\0');
    yield hasZeros ? text.replaceAll('\0', ' ') : text;
  }
  if (hasZeros) table.warn(`${output} has spaces for the zero bytes in its text, which CSV cannot hold.`);
}

/** Beside a Shapefile, GDAL looks a system up by its definition. Beside a CSV file, it needs to be told the code. */
function prjOf(system: CoordinateSystem): string | undefined {
  const wkt = wktOf(system);
  const code = /^EPSG:(\d+)$/.exec(system.code ?? '')?.[1];
  const lacksCode = code && wkt && /^(?:PROJCS|GEOGCS)\[/.test(wkt) && !/AUTHORITY|VERTCS/.test(wkt);
  return lacksCode ? `${wkt.slice(0, -1)},AUTHORITY["EPSG","${code}"]]` : wkt;
}

export const writeCsv: Writer = async (table, target) => {
  const columns = await withFaithfulTypes(table, [...table.columns, ...(table.idColumn ? [table.idColumn] : [])]);
  await target.write(lines(table, columns, target.name));
  await target.write([`${['WKT', ...columns.map(csvtName)].join(',')}\n`], 'csvt');
  const prj = table.crs && prjOf(table.crs);
  if (prj) return target.write([prj], 'prj');
  // A Shapefile of the same name has its system in that file too.
  if (!existsSync(target.sidePath('shp'))) target.remove('prj');
  if (table.crs)
    table.warn(`${target.name} gets no .prj: no definition of ${table.crs.code ?? 'its system'} is known.`);
};
