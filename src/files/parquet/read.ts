import type { ColumnMetaData, RowGroup, SchemaTree } from 'hyparquet';
import type { Column, Schema } from '../../geojson/schema.js';
import { put } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import { type AnyFeature, BATCH_FEATURES } from '../batches.js';
import type { Layer, Reader, ReadOptions } from '../format.js';
import { chooseColumn } from '../geometry/choose-column.js';
import { GeometryNotes } from '../geometry/notes.js';
import type { InputFile } from '../input/input-file.js';
import { UnpackBudget, type Unpacker, unpackerOf } from '../input/unpack-block.js';
import { nullRow } from '../table/null-row.js';
import { elementsOf, readFooter } from './footer.js';
import { geoColumns, geometryReader } from './geo.js';
import { LeafCursor } from './leaf-cursor.js';
import { leafTypeOf } from './leaf-types.js';
import { FieldReaders } from './nesting.js';

/** What a row counts as against the limit on unpacking. A few bytes can describe any number of equal rows. */
const ROW_BYTES = 64;

function columnOf(tree: SchemaTree): Column {
  const { name, repetition_type: repetition } = tree.element;
  // Through JSON, which drops the members that are undefined.
  const native = { parquet: JSON.parse(JSON.stringify(elementsOf(tree))) };
  if (tree.children.length > 0 || repetition === 'REPEATED') return { name, type: 'json', native };
  const { type, width, scale } = leafTypeOf(tree.element);
  return { name, type, ...(type === 'decimal' && { width, scale }), native };
}

async function unpackerFor({ codec }: ColumnMetaData, file: InputFile): Promise<Unpacker | undefined> {
  if (codec === 'UNCOMPRESSED') return undefined;
  if (codec && codec !== 'LZO') return unpackerOf(codec);
  throw new NetmendError(`${file.name} is damaged, or packed with ${codec ?? 'an unknown method'}, which is not read.`);
}

function openLayer(file: InputFile, options: ReadOptions): Layer {
  const { metadata, fields, leaves } = readFooter(file);
  const shapes = chooseColumn(geoColumns(metadata, fields), options, (clause) => file.warn(`${file.name} ${clause}`));
  const others = fields.filter((tree) => tree !== shapes.tree && tree.element.name !== shapes.carried.boxColumn);
  const columns = others.map(columnOf);
  if (new Set(columns.map(({ name }) => name)).size < columns.length)
    throw new NetmendError('has two columns of one name');
  const schema: Schema = {
    columns,
    geometryColumn: shapes.name,
    crs: shapes.crs,
    native: { parquet: JSON.parse(JSON.stringify(shapes.carried)) },
  };

  const budget = new UnpackBudget(file);
  const chunkIndexes = new Map(leaves.map(({ path }, index) => [path, index]));
  const readers = new FieldReaders(
    ({ path, element }, highest, convert) => new LeafCursor(file, budget, path, element, highest, convert),
  );
  const readShape = readers.column(shapes.tree, true);
  const readCells = others.map((tree) => readers.column(tree));
  const listed = readers.cursors.filter(({ path }) => path.length > 1);
  const notes = new GeometryNotes();
  const toGeometry = geometryReader(shapes, notes);
  const nulls = nullRow(columns);
  let row = 0;

  function readRow(): AnyFeature {
    row++;
    for (const cursor of listed) if (cursor.repetition() !== 0) cursor.fail('a list runs into the next row');
    const properties = { ...nulls };
    for (let i = 0; i < columns.length; i++) {
      const value = readCells[i]();
      if (value !== null) put(properties, columns[i].name, value);
    }
    const shape = readShape();
    budget.spend(ROW_BYTES + ((shape as { length?: number } | null)?.length ?? 0));
    try {
      return { type: 'Feature', properties, geometry: shape === null ? null : toGeometry(shape) };
    } catch (error) {
      throw error instanceof NetmendError ? new NetmendError(`${file.name}, row ${row}, ${error.message}.`) : error;
    }
  }

  async function* readGroup(group: RowGroup): AsyncGenerator<AnyFeature[]> {
    for (const cursor of readers.cursors) {
      const { meta_data: chunk, file_path: elsewhere } = group.columns[chunkIndexes.get(cursor.path) as number];
      if (elsewhere) throw new NetmendError(`${file.name} only lists other files, such as ${quote(elsewhere)}.`);
      cursor.open(chunk as ColumnMetaData, await unpackerFor(chunk as ColumnMetaData, file));
    }
    for (let left = Number(group.num_rows); left > 0; left -= BATCH_FEATURES) {
      const batch: AnyFeature[] = [];
      while (batch.length < Math.min(left, BATCH_FEATURES)) batch.push(readRow());
      notes.record(schema);
      yield batch;
    }
    for (const cursor of readers.cursors) if (!cursor.finished) cursor.fail('it has more values than there are rows');
  }

  async function* batches(): AsyncGenerator<AnyFeature[]> {
    for (const group of metadata.row_groups) if (group.num_rows > 0) yield* readGroup(group);
    for (const warning of notes.warnings()) file.warn(`${file.name} ${warning}`);
  }

  return { schema, batches: batches() };
}

export const readParquet: Reader = async (file, options) => {
  try {
    return openLayer(file, options);
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof NetmendError)
      throw /^(?:has|is) /.test(message) ? new NetmendError(`${file.name} ${message}.`) : error;
    throw new NetmendError(`${file.name} is damaged in its footer: ${message}.`);
  }
};
