// The Parquet type of each written column: of those that suit it, in order, the first that holds all its values.

import { parquetSchema, type SchemaElement } from 'hyparquet';
import type { ColumnType } from '../../geojson/schema.js';
import { isBlank, own } from '../../properties/values.js';
import { quote } from '../../support/errors.js';
import type { AnyFeature } from '../batches.js';
import { cellOf, type FittedColumn } from '../table/columns.js';
import type { Table } from '../table/table.js';
import { leafTypeOf, type Stored } from './leaf-types.js';
import { fieldWriter, isWritable } from './nesting.js';

type Type = Omit<SchemaElement, 'name'>;

export interface StoredColumn {
  name: string;
  /** The column and what is nested in it, as a footer lists them. */
  elements: SchemaElement[];
  /** Undefined for a value that the type cannot hold. */
  store(feature: AnyFeature): unknown;
}

const TEXT: Type = { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
const DOUBLE: Type = { type: 'DOUBLE' };
const MAX_DECIMAL_DIGITS = 38;

const timestamp = (unit: 'MICROS' | 'NANOS', isAdjustedToUTC: boolean): Type => ({
  type: 'INT64',
  logical_type: { type: 'TIMESTAMP', unit, isAdjustedToUTC },
});
const time = (unit: 'MICROS' | 'NANOS'): Type => ({
  type: 'INT64',
  logical_type: { type: 'TIME', unit, isAdjustedToUTC: false },
});

const TYPES: Record<Exclude<ColumnType, 'decimal'>, Type[]> = {
  boolean: [{ type: 'BOOLEAN' }],
  int16: [{ type: 'INT32', converted_type: 'INT_16', logical_type: { type: 'INTEGER', bitWidth: 16, isSigned: true } }],
  int32: [{ type: 'INT32' }],
  int64: [{ type: 'INT64' }],
  float32: [{ type: 'FLOAT' }, DOUBLE],
  float64: [DOUBLE],
  text: [TEXT],
  date: [{ type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } }],
  time: [time('MICROS'), time('NANOS'), TEXT],
  datetime: [
    timestamp('MICROS', true),
    timestamp('MICROS', false),
    timestamp('NANOS', true),
    timestamp('NANOS', false),
    TEXT,
  ],
  json: [{ type: 'BYTE_ARRAY', converted_type: 'JSON', logical_type: { type: 'JSON' } }],
  binary: [{ type: 'BYTE_ARRAY' }],
};

function decimal(precision: number, scale: number): Type {
  const storage: Type = precision <= 18 ? { type: 'INT64' } : { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 };
  return {
    ...storage,
    converted_type: 'DECIMAL',
    precision,
    scale,
    logical_type: { type: 'DECIMAL', precision, scale },
  };
}

function typesFor({ type, width = Infinity, scale = 0 }: FittedColumn): Type[] {
  if (type !== 'decimal') return TYPES[type];
  // A total that was divided has more places than its column had.
  if (width <= MAX_DECIMAL_DIGITS && scale <= width) return [decimal(width, scale), DOUBLE, TEXT];
  return [...[0, 2, 4, 6, 9, 12, 18].map((places) => decimal(MAX_DECIMAL_DIGITS, places)), DOUBLE, TEXT];
}

function valueFor(feature: AnyFeature, column: FittedColumn): unknown {
  if (column.type !== 'json') return cellOf(feature, column);
  const value = column.holdsIds ? feature.id : own(feature.properties, column.name);
  return isBlank(value) ? null : value;
}

function candidate(column: FittedColumn, [first, ...nested]: Type[]): StoredColumn[] {
  const elements = [{ ...first, name: column.name, repetition_type: 'OPTIONAL' }, ...nested] as SchemaElement[];
  const [tree] = parquetSchema({ schema: [{ name: 'root', num_children: 1 }, ...elements] }).children;
  if (first.repetition_type === 'REPEATED' || !isWritable(tree)) return [];
  const write = fieldWriter(tree);
  const typed = column.inferred && column.type === 'datetime' && first !== TEXT ? leafTypeOf(elements[0]) : undefined;
  const store = (feature: AnyFeature): unknown => {
    const value = valueFor(feature, column);
    if (value === null) return null;
    const stored = write(first === TEXT ? String(value) : value);
    // Text that was only guessed to be a time must read back as it is.
    return typed && stored !== undefined && typed.read(stored as Stored) !== value ? undefined : stored;
  };
  return [{ name: column.name, elements, store }];
}

/** Not a type that is outdated, holds only nulls, needs more in the footer, or is newer than this code. */
function isWrittenAgain({ type, logical_type: logical }: SchemaElement): boolean {
  return (
    type !== 'INT96' &&
    (!logical || /^(?:STRING|MAP|LIST|ENUM|DECIMAL|DATE|TIME|TIMESTAMP|INTEGER|JSON|UUID)$/.test(logical.type))
  );
}

function candidates(column: FittedColumn): StoredColumn[] {
  const usual = typesFor(column).flatMap((type) => candidate(column, [type]));
  const native = column.native?.parquet as SchemaElement[] | undefined;
  if (!native?.every(isWrittenAgain)) return usual;
  return [...candidate(column, native), ...usual];
}

const hasOffset = (cell: unknown): boolean => typeof cell === 'string' && /T.*[+-](?!00(?::?00)?$)/.test(cell);

export async function storedColumns(table: Table, output: string): Promise<StoredColumn[]> {
  const columns = [...table.columns, ...(table.idColumn ? [table.idColumn] : [])];
  const choices = columns.map((column) => ({ column, left: candidates(column), offsets: false }));
  const open = choices.filter(({ left }) => left.length > 1);
  for await (const batch of open.length > 0 ? table.batches() : []) {
    for (const choice of open) {
      // The last holds anything.
      const holdsAll = ({ store }: StoredColumn, index: number): boolean =>
        index === choice.left.length - 1 || batch.every((feature) => store(feature) !== undefined);
      choice.left = choice.left.filter(holdsAll);
      if (choice.column.type === 'datetime')
        choice.offsets ||= batch.some((each) => hasOffset(cellOf(each, choice.column)));
    }
  }
  return choices.map(({ column, left: [chosen], offsets }) => {
    const { type } = chosen.elements.length > 1 ? column : leafTypeOf(chosen.elements[0]);
    const subject = `${output} has ${quote(column.name)}`;
    if (type === 'datetime' && offsets) table.warn(`${subject} in UTC, since Parquet keeps no offset of a time zone.`);
    if (!column.inferred && type !== column.type)
      table.warn(
        `${subject} as ${type === 'text' ? 'text' : 'reals'}, since no ${column.type} type of Parquet holds all its values.`,
      );
    return chosen;
  });
}
