// GeoParquet 1.1 with WKB, packed with Snappy, a row group at a time.

import type { SchemaElement } from 'hyparquet';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { positionLists } from '../../geojson/features.js';
import { emptyBox, extendBox } from '../../geometry/box.js';
import { projjsonOf, WGS84 } from '../crs/index.js';
import type { Writer } from '../format.js';
import { dimensionsOf } from '../geometry/dimensions.js';
import { writeWkb } from '../geometry/write-wkb.js';
import type { Table } from '../table/table.js';
import type { Carried } from './geo.js';
import { type StoredColumn, storedColumns } from './stored-columns.js';

/** hyparquet-writer has the types of its own copy of hyparquet. */
type Elements = ParquetWriter['schema'];

/** A row group ends at the first of these, which bound the memory of the writer. */
const GROUP_ROWS = 65_536;
const GROUP_CELLS = 2 ** 21;
const GROUP_BYTES = 2 ** 25;
const SIDES = ['xmin', 'ymin', 'xmax', 'ymax'];

function freeName(wanted: string, columns: StoredColumn[]): string {
  const taken = new Set(columns.map(({ name }) => name.toLowerCase()));
  let name = wanted;
  while (taken.has(name.toLowerCase())) name = `_${name}`;
  return name;
}

function boxColumn(name: string): StoredColumn {
  const sides = SIDES.map((side): SchemaElement => ({ name: side, type: 'DOUBLE', repetition_type: 'REQUIRED' }));
  return {
    name,
    elements: [{ name, repetition_type: 'OPTIONAL', num_children: sides.length }, ...sides],
    store({ geometry }) {
      const box = emptyBox();
      for (const positions of positionLists(geometry)) extendBox(box, positions);
      return box[0] <= box[2] ? { xmin: box[0], ymin: box[1], xmax: box[2], ymax: box[3] } : null;
    },
  };
}

/** An absent `crs` says longitude and latitude, and null says unknown. */
function crsOf({ crs, warn }: Table, output: string): Record<string, unknown> | null | undefined {
  if (!crs) return null;
  if (crs.code === WGS84.code) return crs.projjson;
  const projjson = projjsonOf(crs);
  if (!projjson)
    warn(`${output} gets an unknown coordinate system: no PROJJSON is known for ${crs.code ?? 'its own'}.`);
  return projjson ?? null;
}

/** It notes the types that it has stored. Version 1.1 has no word for M, and an empty list leaves them unstated. */
function geometryColumn(name: string, table: Table): StoredColumn & { typeNames(): string[] } {
  const seen = new Set<string>();
  return {
    name,
    elements: [{ name, type: 'BYTE_ARRAY', repetition_type: 'OPTIONAL' }],
    store({ geometry }) {
      if (!geometry) return null;
      seen.add(dimensionsOf(geometry, table).z ? `${geometry.type} Z` : geometry.type);
      return writeWkb(geometry, table);
    },
    typeNames: () => (table.m ? [] : [...seen].sort()),
  };
}

/** The values are converted already. With their annotations, hyparquet-writer would convert them again. */
function asStored({ logical_type: logical, converted_type: converted, ...element }: SchemaElement): SchemaElement {
  if (element.num_children) return { ...element, converted_type: converted };
  const isText = /^(?:STRING|UTF8|ENUM|JSON)$/.test(logical?.type ?? converted ?? '');
  return isText ? { ...element, converted_type: 'UTF8' } : element;
}

async function* fileBytes(
  table: Table,
  columns: StoredColumn[],
  { shapes, box }: { shapes: StoredColumn; box: StoredColumn | undefined },
  geo: () => object,
): AsyncGenerator<Uint8Array> {
  const schema = [{ name: 'root', num_children: columns.length }, ...columns.flatMap(({ elements }) => elements)];
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    schema: schema.map(asStored) as Elements,
    createdBy: 'netmend',
  });
  const drain = (): Uint8Array => {
    const written = bytes.getBytes().slice();
    bytes.index = 0;
    return written;
  };
  let values: unknown[][] = columns.map(() => []);
  let size = 0;

  function endGroup(): Uint8Array {
    const columnData = columns.map((column, index) => ({
      name: column.name,
      data: values[index],
      offsetIndex: false,
      // Readers skip row groups by the extremes of their boxes.
      statistics: column === box,
      ...(column === shapes && { encoding: 'PLAIN' as const }),
    }));
    writer.write({ columnData, rowGroupSize: GROUP_ROWS });
    values = columns.map(() => []);
    size = 0;
    return drain();
  }

  for await (const batch of table.batches()) {
    for (const feature of batch) {
      for (let index = 0; index < columns.length; index++) {
        const value = columns[index].store(feature);
        if (value === undefined) throw new Error(`The type of ${columns[index].name} was chosen for other values.`);
        size += (value as { length?: number } | null)?.length ?? 0;
        values[index].push(value);
      }
      const rows = values[0].length;
      if (rows === GROUP_ROWS || rows * columns.length >= GROUP_CELLS || size >= GROUP_BYTES) yield endGroup();
    }
  }
  yield endGroup();
  writer.schema = schema as Elements;
  writer.kvMetadata = [{ key: 'geo', value: JSON.stringify(geo()) }];
  writer.finish();
  yield drain();
}

export const writeParquet: Writer = async (table, target) => {
  const columns = await storedColumns(table, target.name);
  const carried = table.schema.native?.parquet as Carried | undefined;
  const name = freeName((carried && table.schema.geometryColumn) || 'geometry', columns);
  const shapes = geometryColumn(name, table);
  columns.push(shapes);
  const box = carried?.boxColumn === undefined ? undefined : boxColumn(freeName(carried.boxColumn, columns));
  if (box) columns.push(box);
  const description = {
    encoding: 'WKB',
    crs: crsOf(table, target.name),
    edges: carried?.edges,
    epoch: carried?.epoch,
    bbox: table.box,
    covering: box && { bbox: Object.fromEntries(SIDES.map((side) => [side, [box.name, side]])) },
  };
  const geo = (): object => ({
    version: '1.1.0',
    primary_column: name,
    columns: { [name]: { ...description, geometry_types: shapes.typeNames() } },
  });
  await target.write(fileBytes(table, columns, { shapes, box }, geo));
};
