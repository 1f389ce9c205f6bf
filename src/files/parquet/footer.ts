// The end of a Parquet file, which describes its columns and says where they lie.

import { type FileMetaData, parquetMetadata, parquetSchema, type SchemaElement, type SchemaTree } from 'hyparquet';
import { NetmendError } from '../../support/errors.js';
import type { InputFile } from '../input/input-file.js';
import { MIB } from '../input/limits.js';

const MAX_FOOTER_BYTES = 256 * MIB;
/** A level must fit a byte. */
const MAX_NESTING = 100;

export interface Footer {
  metadata: FileMetaData;
  /** The columns as users see them. A nested one has several leaves. */
  fields: SchemaTree[];
  leaves: SchemaTree[];
}

export const leavesOf = (tree: SchemaTree): SchemaTree[] =>
  tree.children.length > 0 ? tree.children.flatMap(leavesOf) : [tree];

/** As a footer lists them. */
export const elementsOf = ({ element, children }: SchemaTree): SchemaElement[] => [
  element,
  ...children.flatMap(elementsOf),
];

/** Much is said twice in a footer, and damage shows where the two differ. */
function isConsistent({ metadata, fields, leaves }: Footer): boolean {
  const groups = metadata.row_groups;
  return (
    fields.flatMap(elementsOf).length === metadata.schema.length - 1 &&
    metadata.schema.slice(1).every(({ name, repetition_type: repetition }) => typeof name === 'string' && repetition) &&
    leaves.every(({ path }) => path.length <= MAX_NESTING) &&
    groups.reduce((rows, group) => rows + group.num_rows, 0n) === metadata.num_rows &&
    groups.every(
      ({ columns, num_rows: rows }) =>
        rows >= 0 &&
        columns.length === leaves.length &&
        columns.every(({ meta_data: chunk }, index) => {
          const { element, path } = leaves[index];
          return chunk && chunk.type === element.type && chunk.path_in_schema.join() === path.join();
        }),
    )
  );
}

/** Its errors are clauses that follow the name of the file. */
export function readFooter(file: InputFile): Footer {
  const tail = file.size >= 12 ? file.read(file.size - 8, 8) : Buffer.alloc(8);
  const mark = tail.toString('latin1', 4);
  if (mark === 'PARE') throw new NetmendError('is encrypted');
  if (mark !== 'PAR1') throw new NetmendError('is cut off: it does not end as a Parquet file does');
  const length = tail.readUInt32LE();
  if (length > file.size - 12) throw new NetmendError('is damaged: the length of its footer is wrong');
  if (length > MAX_FOOTER_BYTES) throw new NetmendError('has a footer larger than the limit of 256 MiB');
  const { buffer } = file.read(file.size - 8 - length, length + 8);
  try {
    const metadata = parquetMetadata(buffer as ArrayBuffer, { geoparquet: false });
    const fields = parquetSchema(metadata).children;
    const footer = { metadata, fields, leaves: fields.flatMap(leavesOf) };
    if (isConsistent(footer)) return footer;
  } catch {
    // The parser's own words would not help.
  }
  throw new NetmendError('is damaged: its footer cannot be read');
}
