import { NetmendError, quote } from '../../support/errors.js';
import { isObject } from '../../support/options.js';
import { prjOf } from '../crs/index.js';
import type { Chunks } from '../output/chunks.js';
import type { Target } from '../output/target.js';
import type { Table } from '../table/table.js';
import { DbfWriter, type Encoder, UTF8 } from './write-dbf.js';
import { ShapeWriter } from './write-shapes.js';

/** Many programs take offsets as signed numbers of 32 bits. */
const MOST_BYTES = 2 ** 31 - 1;

/** Indexes and definitions that other programs put beside a Shapefile, which would be wrong for a new one. */
export const DERIVED_PARTS = [
  'prj',
  'qpj',
  'qix',
  'sbn',
  'sbx',
  'fbn',
  'fbx',
  'ain',
  'aih',
  'idm',
  'ind',
  'ixs',
  'mxs',
];

/** The code page that the features were read from. */
async function sourceEncoder({ schema }: Table): Promise<Encoder | undefined> {
  const native = schema.native?.shapefile;
  const { encoderOf, encodingOf } = await import('../input/encodings.js');
  const name = isObject(native) ? encodingOf(String(native.encoding)) : undefined;
  return name === undefined ? undefined : { label: name.replace(/^cp/, '').toUpperCase(), encode: encoderOf(name) };
}

/** In UTF-8, unless that would cut names or text that fitted the code page that they came in. */
async function measured(table: Table, shapes: ShapeWriter): Promise<DbfWriter> {
  const unicode = new DbfWriter(table, UTF8);
  for await (const batch of table.batches()) {
    for (const feature of batch) {
      shapes.measure(feature);
      unicode.measure(feature);
    }
  }
  const encoder = unicode.losses > 0 ? await sourceEncoder(table) : undefined;
  if (!encoder) return unicode;
  const paged = new DbfWriter(table, encoder);
  for await (const batch of table.batches()) for (const feature of batch) paged.measure(feature);
  return !paged.unfit && paged.losses < unicode.losses ? paged : unicode;
}

/** The content of each file, by its extension. */
export async function partsOf(table: Table, name: string): Promise<Map<string, Chunks>> {
  const shapes = new ShapeWriter(table);
  const rows = await measured(table, shapes);
  for (const [extension, bytes] of Object.entries({ shp: shapes.bytes, dbf: rows.bytes })) {
    if (bytes <= MOST_BYTES) continue;
    throw new NetmendError(
      `${name} cannot be written: its .${extension} would have ${(bytes / 2 ** 30).toFixed(1)} GB, and a Shapefile ends at 2 GB. Name a .gpkg or .parquet file.`,
    );
  }
  for (const warning of [...shapes.warnings(), ...rows.warnings()]) table.warn(`${name} ${warning}`);
  const prj = table.crs ? prjOf(table.crs) : undefined;
  if (table.crs && !prj)
    table.warn(`${name} has no .prj, as no definition of ${quote(table.crs.code ?? table.crs.wkt)} is known.`);
  const parts = new Map<string, Chunks>([
    ['shp', shapes.shp(table.batches())],
    ['shx', shapes.shx()],
    ['dbf', rows.dbf(table.batches())],
    ['cpg', [rows.encoder.label]],
  ]);
  return prj ? parts.set('prj', [prj]) : parts;
}

export async function writeShapefile(table: Table, target: Target): Promise<void> {
  if (target.destination.kind !== 'file') {
    throw new NetmendError(
      `${target.name} cannot be written: a Shapefile is several files, and this is a pipe or a device.`,
    );
  }
  for (const [extension, chunks] of await partsOf(table, target.name)) {
    await target.write(chunks, extension === 'shp' ? undefined : extension);
  }
  for (const extension of DERIVED_PARTS) target.remove(extension);
}
